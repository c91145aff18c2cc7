from datetime import UTC, datetime

import pytest

from tests.balance_api.world import API, standing_csv


def test_pages_give_each_row_once_even_when_all_share_one_time(world, app):
    moment = datetime(2026, 1, 5, tzinfo=UTC)
    ids = [str(world.upload(b"%d" % n, settle=False, recorded_at=moment).id) for n in range(7)]
    seen, url = [], f"{API}/repetitions/?page_size=3"
    while url:
        page = app.get(url).json()
        seen += [row["id"] for row in page["results"]]
        url = page["next"]
    assert sorted(seen) == sorted(ids)


def test_repetitions_are_filtered_by_status(world, app):
    rejected = world.upload(b"not a recording")
    world.upload()
    found = app.get(f"{API}/repetitions/", {"status": "rejected"}).json()["results"]
    assert [row["id"] for row in found] == [str(rejected.id)]


@pytest.mark.parametrize("name", ["cursor", "page_size", "participant", "status", "recorded_after"])
def test_a_bad_query_is_named(app, name):
    assert list(app.get(f"{API}/repetitions/", {name: "x"}).json()["errors"]) == [name]


@pytest.mark.parametrize(("route", "queries"), [("repetitions", 1), ("sets", 2), ("sessions", 1)])
def test_a_list_makes_a_fixed_number_of_queries(world, route, queries, django_assert_num_queries):
    for seed in range(3):
        world.upload(standing_csv(seed), participant=world.add_participant(f"p{seed}"))
    client = world.client("service")
    with django_assert_num_queries(queries + 2):  # the token, and the audit entry
        assert len(client.get(f"{API}/{route}/").json()["results"]) == 3


def test_the_catalogue_has_sixty_standing_exercises(app):
    page = app.get(f"{API}/exercises/", {"assessment": "standing"}).json()
    assert (len(page["results"]), page["next"]) == (2 * 5 * 2 * 3, None)


@pytest.mark.parametrize(
    ("field", "value"), [("time_zone", "Mars/Olympus"), ("height_cm", 1.8), ("mass_kg", "nan")]
)
def test_an_implausible_participant_is_refused(world, field, value):
    response = world.client("service").post(
        f"{API}/participants/", {"external_id": "new", field: value}
    )
    assert list(response.json()["errors"]) == [field]


def test_an_external_id_is_unique_within_its_clinic_only(world, outsiders):
    body = {"external_id": world.participant.external_id}
    assert world.client("service").post(f"{API}/participants/", body).status_code == 409
    assert outsiders.client("service").post(f"{API}/participants/", body).status_code == 201


def test_an_unknown_route_is_a_problem_too(app):
    response = app.get(f"{API}/repetitions")
    assert (response.status_code, response.json()["code"]) == (404, "not_found")
    assert "slash" in response.json()["detail"]
