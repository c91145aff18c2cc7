import pytest
from django.db import IntegrityError, OperationalError, connection, transaction

from balance_api.clinics import audit
from balance_api.clinics.models import AuditEvent
from tests.balance_api.world import API, client_with, post_upload


def trail(world, **filters):
    entries = world.client("admin").get(f"{API}/audit/", filters).json()["results"]
    return entries[::-1]


def test_the_admin_sees_who_uploaded_read_and_rated_a_repetition(world, app):
    repetition_id = post_upload(app).json()["id"]
    url, therapist = f"{API}/repetitions/{repetition_id}/", world.client("therapist", name="pt")
    therapist.get(url)
    therapist.get(f"{url}files/")
    therapist.post(f"{url}ratings/", {"rating": 2})
    entries = [one for one in trail(world, subject=repetition_id) if one["action"] != "review"]
    assert [(entry["actor"], entry["action"]) for entry in entries] == [
        *(("participant", "create"), ("pt", "read"), ("pt", "files"), ("pt", "rate"))
    ]
    assert {tuple(entry["participants"]) for entry in entries} == {(str(world.participant.id),)}


def test_a_list_is_found_under_everyone_that_it_showed(world):
    other = world.add_participant("other")
    world.client("service").get(f"{API}/participants/")
    absent = world.add_participant("absent")
    for participant, count in ((world.participant, 1), (other, 1), (absent, 0)):
        assert len(trail(world, participant=participant.id, action="list")) == count


def test_polling_makes_one_entry_and_a_refusal_makes_none(world, outsiders, app):
    url = f"{API}/participants/{world.participant.id}/"
    for client in (app, app, app, outsiders.client("admin")):
        client.get(url)
    assert (
        AuditEvent.objects.filter(
            clinic__in=[world.clinic, outsiders.clinic], action="read"
        ).count()
        == 1
    )


def test_the_trail_holds_no_names_of_participants_or_their_tokens(world):
    url = f"{API}/participants/{world.participant.id}/"
    secret = (
        world.client("service").post(f"{url}tokens/", {"name": "Aoife's phone"}).json()["token"]
    )
    client_with(secret).get(url)
    stored = str(list(AuditEvent.objects.values()))
    assert "issue_token" in stored
    assert not [text for text in ("Aoife", secret, world.participant.external_id) if text in stored]


@pytest.mark.parametrize(
    "statement",
    ["UPDATE clinics_auditevent SET action = 'other'", "DELETE FROM clinics_auditevent"],
)
def test_the_database_refuses_to_alter_the_trail(world, statement):
    audit.record(world.actor, "export", world.participant)
    with pytest.raises(IntegrityError, match="append-only"), transaction.atomic():
        connection.cursor().execute(statement)
    assert AuditEvent.objects.filter(action="export").count() == 1


def test_a_read_that_cannot_be_recorded_is_withheld_but_a_committed_write_stands(
    world, app, monkeypatch
):
    def fail(*_, **__):
        raise OperationalError

    monkeypatch.setattr(audit, "record", fail)
    assert app.get(f"{API}/participants/{world.participant.id}/").status_code == 503
    assert app.post(f"{API}/sessions/").status_code == 201
    # An upload commits with its entry or not at all, and the app sends it again.
    assert post_upload(app, b"another recording").status_code == 503
    assert not world.participant.repetitions.filter(status="queued").exists()


def test_a_read_costs_one_statement_more(world, app, django_assert_num_queries):
    with django_assert_num_queries(3):  # the token, the row, and the entry
        answer = app.get(f"{API}/participants/{world.participant.id}/")
    assert answer["Cache-Control"] == "no-store"
