from django.core.files.base import ContentFile
from django.core.files.storage import default_storage

from balance_api.recordings.services import rescoring
from balance_api.training.promotions import promote
from tests.balance_api.training.models import own_model
from tests.balance_api.world import API, standing_csv
from tests.support.jobs import run_due_jobs


def serving(client):
    found = client.get(f"{API}/models/", {"task": "standing"}).json()["results"]
    return [model["version"] for model in found if model["serving"]]


def test_rollback_walks_back_through_the_promotions_to_the_starter(world):
    admin, (second, third) = world.client("admin", name="ada"), (own_model(world) for _ in "ab")
    for version in (second, third):
        admin.post(f"{API}/models/{version.id}/promote/", {"reason": "it did well"})
    assert serving(admin) == [3]
    for expected in ([2], [1]):
        assert admin.post(f"{API}/models/rollback/", {"task": "standing"}).status_code == 200
        assert serving(admin) == expected
    assert admin.post(f"{API}/models/rollback/", {"task": "standing"}).status_code == 409

    first_entry = admin.get(f"{API}/promotions/").json()["results"][-1]
    assert (first_entry["by"], first_entry["reason"]) == ("ada", "it did well")


def test_a_promotion_rescores_the_clinic_alone_and_keeps_old_scores(world, outsiders, monkeypatch):
    monkeypatch.setattr(rescoring, "BATCH", 2)
    ours, theirs = [world.upload(standing_csv(seed)) for seed in range(5)], outsiders.repetition
    version = own_model(world)
    promote(world.actor, version)
    run_due_jobs()
    for repetition in (*ours, theirs):
        repetition.refresh_from_db()
    assert {(one.score.model, one.scores.count()) for one in ours} == {(version, 2)}
    assert theirs.score.model.is_starter


def test_an_artifact_with_the_wrong_digest_never_serves(world):
    first, second = own_model(world), own_model(world)
    promote(world.actor, first)
    for version in (first, second):
        default_storage.save(version.storage_key, ContentFile(b"something else"))

    refusal = world.client("admin").post(f"{API}/models/{second.id}/promote/")
    assert refusal.json()["code"] == "artifact_damaged"
    score = world.upload().score.as_json()
    assert (score["provisional"], score["needs_review"]) == (True, True)
    assert score["review_reasons"][-1]["code"] == "model_unavailable"
