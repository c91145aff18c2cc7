import hashlib
import io
import json
import zipfile

import numpy as np
import pytest

from scoring.learning.archive import read_archive, write_archive
from scoring.learning.artifacts import ArtifactError, load_model
from scoring.learning.family import Parameters
from scoring.tasks import TASK_NAMES, get_task

STARTER = get_task("standing").starter()


def load(content):
    return load_model(content, hashlib.sha256(content).hexdigest())


def with_member(name, replacement):
    buffer = io.BytesIO()
    with zipfile.ZipFile(io.BytesIO(STARTER.content)) as old, zipfile.ZipFile(buffer, "w") as new:
        for member in old.namelist():
            new.writestr(member, replacement if member == name else old.read(member))
    return buffer.getvalue()


def test_an_artifact_loads_under_its_digest():
    model = load(STARTER.content)
    assert (model.card, model.sha256) == (STARTER.card, STARTER.sha256)


def test_an_artifact_with_the_wrong_digest_is_never_loaded():
    with pytest.raises(ArtifactError, match="SHA-256"):
        load_model(STARTER.content + b"\0", STARTER.sha256)


@pytest.mark.parametrize(
    ("change", "cause"),
    [
        ({"format_version": 2}, "format version 2"),
        ({"task": "juggling"}, "juggling"),
        ({"family": "oracle"}, "oracle"),
    ],
)
def test_an_artifact_from_a_later_release_is_refused_with_the_cause(change, cause):
    with pytest.raises(ArtifactError, match=cause):
        load(with_member("card.json", json.dumps(STARTER.card | change)))


@pytest.mark.parametrize("content", [b"", b"not a zip", STARTER.content[:200]], ids=len)
def test_other_bytes_are_refused(content):
    with pytest.raises(ArtifactError, match="not a model artifact"):
        load(content)


def test_an_array_that_would_need_pickle_is_refused():
    saved = io.BytesIO()
    np.save(saved, np.array([{}], dtype=object))
    with pytest.raises(ArtifactError, match="not a model artifact"):
        load(with_member("weights.npy", saved.getvalue()))


def test_parameters_come_back_whole_and_their_order_does_not_change_the_bytes():
    arrays = {"a": np.arange(3), "b": np.eye(2, dtype=np.float32)}
    content = write_archive({"x": 1, "y": 2}, Parameters({"k": [1]}, arrays, {"net": b"graph"}))
    reordered = Parameters({"k": [1]}, dict(reversed(arrays.items())), {"net": b"graph"})

    card, parameters = read_archive(content)

    assert content == write_archive({"y": 2, "x": 1}, reordered)
    assert card == {"x": 1, "y": 2, "format_version": 1}
    assert (parameters.settings, parameters.graphs) == ({"k": [1]}, {"net": b"graph"})
    np.testing.assert_array_equal(parameters.arrays["b"], arrays["b"], strict=True)


def test_every_task_is_found_under_its_own_name_and_others_list_the_choices():
    assert tuple(get_task(name).name for name in TASK_NAMES) == TASK_NAMES
    with pytest.raises(LookupError, match="Choose from standing"):
        get_task("juggling")
