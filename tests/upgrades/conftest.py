import json
import tarfile
from types import SimpleNamespace

import pytest

from tests.upgrades.write_release import RELEASES


@pytest.fixture(params=sorted(RELEASES.glob("*.tar.xz")), ids=lambda path: path.name)
def release(request, tmp_path):
    """What a released version stored, unpacked into `folder`, and what was read from it then."""
    folder = tmp_path / "release"
    with tarfile.open(request.param) as archive:
        archive.extractall(folder, filter="data")
    return SimpleNamespace(folder=folder, **json.loads((folder / "expected.json").read_text()))
