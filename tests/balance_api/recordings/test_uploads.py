import io
import zipfile

import pytest
from django.core.files.base import ContentFile
from django.core.files.storage import default_storage

from balance_api.backends.errors import StorageUnavailableError
from balance_api.recordings.models import Repetition
from balance_api.recordings.services.processing import mark_failed
from scoring.exercises import DEFAULT_EXERCISE
from tests.balance_api.world import API, post_upload, standing_csv
from tests.support.jobs import run_due_jobs


def settled(client, response):
    run_due_jobs()
    return client.get(response["Location"]).json()


def test_an_upload_is_queued_and_then_scored(app):
    response = post_upload(app, self_rating=2)
    assert (response.status_code, response.json()["status"]) == (202, "queued")

    result = settled(app, response)
    assert result["status"] == "done"
    assert result["recording"]["sample_rate_hz"] == pytest.approx(50, rel=0.01)
    assert sum(result["score"]["probabilities"]) == pytest.approx(1, abs=0.01)
    assert result["score"]["provisional"] is True
    assert result["score"]["model"]["family"] == "ordinal"
    assert (result["label"], result["self_rating"]) == (None, 2)


def test_signals_are_the_series_that_the_measures_came_from(app):
    result = settled(app, post_upload(app))
    pitch_deg = app.get(f"{API}/repetitions/{result['id']}/signals/").json()["pitch_deg"]
    rms_deg = (sum(value**2 for value in pitch_deg) / len(pitch_deg)) ** 0.5
    assert rms_deg == pytest.approx(result["measures"]["rms_pitch_deg"], rel=0.01)


@pytest.mark.parametrize(
    "content", [b"", b"\x00\xff" * 50, b"time_s,pitch_deg,roll_deg\n0,\x00,1\n"]
)
def test_an_unusable_file_is_rejected_with_a_cause_and_its_bytes_are_kept(app, content):
    result = settled(app, post_upload(app, content))
    assert (result["status"], result["score"], result["measures"]) == ("rejected", None, None)
    assert result["quality"]["verdict"] == "invalid"
    assert result["quality"]["findings"][0]["detail"]
    assert app.get(f"{API}/repetitions/{result['id']}/files/").getvalue() == content
    assert app.get(f"{API}/repetitions/{result['id']}/signals/").json()["code"] == "no_signals"


def test_several_files_come_back_as_a_zip(app):
    files = [ContentFile(b"one", "a.csv"), ContentFile(b"two", "a.csv")]
    location = post_upload(app, file=files)["Location"]
    archive = zipfile.ZipFile(io.BytesIO(app.get(f"{location}files/").getvalue()))
    assert [archive.read(name) for name in archive.namelist()] == [b"one", b"two"]


def test_the_same_bytes_give_the_first_repetition(app):
    first, second = post_upload(app), post_upload(app, name="renamed.csv")
    assert (second.status_code, second.json()["id"]) == (200, first.json()["id"])
    other_exercise = DEFAULT_EXERCISE.replace("firm", "foam")
    assert post_upload(app, exercise=other_exercise).status_code == 202


def test_an_idempotency_key_is_bound_to_its_content(world, app):
    key = {"Idempotency-Key": "1"}
    assert [post_upload(app, headers=key).status_code for _ in range(2)] == [202, 200]
    clash = post_upload(app, standing_csv(1), headers=key)
    assert (clash.status_code, clash.json()["code"]) == (422, "idempotency_key_reused")
    assert Repetition.objects.count() == 1

    neighbour = world.client("participant", participant=world.add_participant("neighbour"))
    assert post_upload(neighbour, standing_csv(1), headers=key).status_code == 202


def test_uploads_join_the_session_of_the_local_day(world):
    tokyo = world.add_participant("tokyo", time_zone="Asia/Tokyo")
    client = world.client("participant", participant=tokyo)
    moments = ["2026-03-01T14:00:00Z", "2026-03-01T16:00:00Z", "2026-03-02T23:30:00"]
    before, after, local = (
        post_upload(client, str(n).encode(), recorded_at=moment, set_self_rating=n).json()
        for n, moment in enumerate(moments, start=1)
    )
    assert before["session"] != after["session"] == local["session"]
    assert local["recorded_at"] == "2026-03-02T14:30:00Z"
    exercise_set = client.get(f"{API}/sets/{after['set']}/").json()
    assert exercise_set["repetitions"] == [after["id"], local["id"]]
    assert exercise_set["self_rating"] == 3


def test_a_session_must_be_the_participants_own(world):
    other = world.add_participant("other")
    response = post_upload(
        world.client("service"), participant=other.id, session=world.repetition.session_id
    )
    assert list(response.json()["errors"]) == ["session"]


@pytest.mark.parametrize(
    ("field", "value"),
    [
        ("exercise", "handstand"),
        ("participant", "seven"),
        ("self_rating", 6),
        ("step_outs", -1),
        ("recorded_at", "yesterday"),
        ("recorded_at", "9999-12-31T23:59:59-12:00"),
        ("sample_rate_hz", "nan"),
        ("acc_unit", "furlongs"),
        ("sensor", "a\x00b"),
        ("file", "text, not a file"),
    ],
)
def test_a_bad_field_is_named(app, field, value):
    response = post_upload(app, **{field: value})
    assert (response.status_code, response["Content-Type"]) == (400, "application/problem+json")
    assert list(response.json()["errors"]) == [field]


def test_an_oversized_upload_is_refused_from_its_header(app, settings):
    settings.BALANCE_MAX_UPLOAD_BYTES = 1000
    response = post_upload(app)
    assert (response.status_code, response.json()["code"]) == (413, "too_large")
    assert not response.wsgi_request._read_started


def test_an_upload_is_told_to_come_back_while_storage_is_down(app, monkeypatch):
    def refuse(*args):
        raise StorageUnavailableError

    monkeypatch.setattr(default_storage, "save", refuse)
    response = post_upload(app)
    assert (response.status_code, int(response["Retry-After"]) > 0) == (503, True)
    assert not Repetition.objects.exists()


def test_a_failed_repetition_is_scored_when_its_job_runs_again(world):
    repetition = world.upload(settle=False)
    mark_failed(repetition.id)
    assert Repetition.objects.get().status == "failed"
    run_due_jobs()
    assert Repetition.objects.get().status == "done"
