import krippendorff
import numpy as np
import pytest
from django.db import IntegrityError

from balance_api.ratings.models import Rating
from tests.balance_api.world import API
from tests.support.jobs import run_due_jobs


@pytest.fixture(params=["repetitions", "sets"])
def url(request, world):
    subject_id = world.repetition.id if request.param == "repetitions" else world.repetition.set_id
    return f"{API}/{request.param}/{subject_id}/"


def label_at(client, url):
    run_due_jobs()
    return client.get(url).json()["label"]


def test_the_label_follows_ratings_revisions_and_undoing(world, url):
    first, second, third = (world.client("therapist", name=name) for name in "abc")
    first.post(f"{url}ratings/", {"rating": 2})
    second.post(f"{url}ratings/", {"rating": 4})
    assert label_at(first, url) == {"rating": 4, "raters": 2, "tied": True}

    third.post(f"{url}ratings/", {"rating": 2})
    assert label_at(first, url) == {"rating": 2, "raters": 3, "tied": False}
    third.post(f"{url}ratings/", {"rating": 4})
    assert label_at(first, url)["rating"] == 4
    assert len(first.get(f"{url}ratings/").json()["results"]) == 4

    third.delete(f"{url}ratings/")
    assert label_at(first, url)["rating"] == 2
    for rater in (first, second, third):
        rater.delete(f"{url}ratings/")
    assert label_at(first, url) is None


@pytest.mark.parametrize("rating", [0, 6, 2.5, "three", None, True])
def test_a_rating_off_the_scale_is_refused(world, rating):
    url = f"{API}/repetitions/{world.repetition.id}/ratings/"
    response = world.client("therapist").post(url, {"rating": rating})
    assert list(response.json()["errors"]) == ["rating"]


def test_the_database_holds_one_current_rating_per_rater(world):
    values = {"clinic": world.clinic, "repetition": world.repetition, "rater": world.member()}
    Rating.objects.create(**values, rating=1)
    with pytest.raises(IntegrityError):
        Rating.objects.create(**values, rating=2)


def test_agreement_equals_an_independent_library_and_is_the_clinics_own(world, outsiders):
    table = {"a": [1, 2, 3, 5, 4], "b": [1, 3, 3, 4, None], "c": [2, 2, 4, 5, 4]}
    items = [world.upload(b"%d" % n, settle=False, self_rating=1) for n in range(5)]
    for name, ratings in table.items():
        client = world.client("therapist", name=name)
        for item, rating in zip(items, ratings, strict=True):
            if rating:
                client.post(f"{API}/repetitions/{item.id}/ratings/", {"rating": rating})

    report = client.get(f"{API}/agreement/").json()
    for level in ("ordinal", "nominal"):
        expected = krippendorff.alpha(
            np.array([*table.values()], float), level_of_measurement=level
        )
        assert report[f"alpha_{level}"] == pytest.approx(expected, abs=1e-4)
    assert report["self_ratings"]["bias"] == pytest.approx(1 - np.mean([1, 2, 3, 5, 4]))
    assert outsiders.client("admin").get(f"{API}/agreement/").json()["items"] == 0
