"""Input past each limit is refused, by a process that may not grow by more than 300 MB."""

import json
import subprocess
import sys

import pytest

from benchmarks.reading import OVERSIZED

READ_UNDER_A_CAP = """
import json, resource, sys
from pathlib import Path
from scoring.findings import UnusableRecording
from scoring.inputs import Hints, SourceFile
from scoring.readers import read_recording

resource.setrlimit(resource.RLIMIT_DATA, (300 * 10**6, 300 * 10**6))
for path in map(Path, sys.argv[1:]):
    try:
        read_recording([SourceFile(path.name, path.read_bytes())], Hints())
    except UnusableRecording as error:
        print(json.dumps([path.name, error.detail]))
"""


@pytest.fixture(scope="module")
def refusals(tmp_path_factory):
    folder = tmp_path_factory.mktemp("oversized")
    for name, (_, write) in OVERSIZED.items():
        (folder / name).write_bytes(write())
    paths = list(folder.iterdir())
    command = [sys.executable, "-c", READ_UNDER_A_CAP, *paths]
    environment = {"OPENBLAS_NUM_THREADS": "1", "PYTHONPATH": ":".join(sys.path)}
    done = subprocess.run(command, capture_output=True, text=True, env=environment, check=False)
    for path in paths:
        path.unlink()
    assert done.stderr == ""
    return dict(map(json.loads, done.stdout.splitlines()))


@pytest.mark.parametrize("name", OVERSIZED)
def test_input_past_a_limit_is_refused_by_naming_it(refusals, name):
    assert OVERSIZED[name][0] in refusals[name]
    assert "limit" in refusals[name]
