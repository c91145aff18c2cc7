import io

import pytest
from django.core.management import CommandError, call_command
from django.forms.models import model_to_dict

from balance_api.clinics.models import Token
from balance_api.clinics.roles import Role
from balance_api.clinics.services import update_member
from tests.balance_api.world import API, client_with


def test_a_participant_token_works_until_it_is_revoked(world):
    service, url = world.client("service"), f"{API}/participants/{world.participant.id}/tokens/"
    issued = service.post(url).json()
    phone = client_with(issued["token"])
    assert phone.get(f"{API}/repetitions/").status_code == 200
    assert issued["token"] not in service.get(url).text

    assert service.delete(f"{url}{issued['id']}/").status_code == 204
    response = phone.get(f"{API}/repetitions/")
    assert (response.status_code, response.json()["code"]) == (401, "invalid_token")


def test_create_token_prints_the_token_alone_and_stores_only_a_digest(db):
    output = io.StringIO()
    call_command("create_token", clinic="new", role="therapist", user="pt", stdout=output)
    (secret,) = output.getvalue().split()
    assert client_with(secret).get(f"{API}/participants/").json()["results"] == []
    token = Token.objects.get()
    assert secret not in f"{model_to_dict(token)} {token.digest}"


def test_a_demoted_admin_loses_their_admin_tokens(world):
    client = world.client("admin")
    update_member(world.member("admin"), role=Role.THERAPIST, is_active=True)
    assert client.get(f"{API}/participants/").status_code == 401


def test_create_member_lets_a_person_sign_in(db, client, monkeypatch):
    monkeypatch.setenv("BALANCE_PASSWORD", "a long pass phrase")
    call_command("create_member", clinic="new", role="therapist", user="pt", stdout=io.StringIO())
    form = {"username": "pt", "password": "a long pass phrase", "next": "/admin/"}
    assert client.post("/admin/login/", form).status_code == 302


def test_create_member_refuses_a_weak_password(db, monkeypatch):
    monkeypatch.setenv("BALANCE_PASSWORD", "123")
    with pytest.raises(CommandError, match="too short"):
        call_command("create_member", clinic="new", role="admin", user="pt")
