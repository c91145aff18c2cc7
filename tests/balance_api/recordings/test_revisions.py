import pytest

from balance_api.recordings.models import Repetition
from balance_api.recordings.services import processing
from balance_api.recordings.services.revisions import correct
from tests.balance_api.world import API, post_upload, standing_csv
from tests.support.jobs import run_due_jobs


@pytest.fixture
def untimed():
    """A 30 s recording at 50 Hz with its time column cut off."""
    return b"\n".join(line.partition(b",")[2] for line in standing_csv().splitlines())


def test_a_rejected_repetition_is_read_again_with_a_hint(world, app, untimed):
    repetition = world.upload(untimed)
    assert "sample_rate_hz" in repetition.quality["findings"][0]["detail"]

    url = f"{API}/repetitions/{repetition.id}/"
    assert app.post(f"{url}reread/", {"sample_rate_hz": 50}).status_code == 202
    run_due_jobs()
    result = app.get(url).json()
    assert (result["status"], result["hints"]) == ("done", {"sample_rate_hz": 50})
    assert result["measures"]["duration_s"] == pytest.approx(30, abs=0.1)


def test_the_same_bytes_with_new_hints_are_read_again_and_keep_the_old_score(world, app, untimed):
    repetition = world.upload(untimed)
    for rate_hz in (50, 60, 60):
        response = post_upload(app, untimed, sample_rate_hz=rate_hz)
        assert (response.status_code, response.json()["id"]) == (200, str(repetition.id))
        run_due_jobs()
    repetition.refresh_from_db()
    assert repetition.measures["duration_s"] == pytest.approx(25, abs=0.1)
    assert repetition.scores.count() == 2
    assert repetition.score == repetition.scores.latest("created_at")


def test_a_correction_made_while_a_worker_reads_is_not_lost(world, monkeypatch):
    repetition = world.upload(settle=False)
    read_files = processing.read_files

    def read_while_corrected(row):
        correct(world.actor, Repetition.objects.get(), step_outs=2)
        return read_files(row)

    monkeypatch.setattr(processing, "read_files", read_while_corrected)
    run_due_jobs()
    repetition.refresh_from_db()
    assert (repetition.status, repetition.events["step_outs"]["count"]) == ("done", 2)
    assert repetition.scores.count() == 1


def test_a_standing_repetition_has_no_reach(world, app):
    response = app.patch(f"{API}/repetitions/{world.repetition.id}/", {"reach_cm": 60})
    assert list(response.json()["errors"]) == ["reach_cm"]
