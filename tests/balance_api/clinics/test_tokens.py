import io
from datetime import timedelta

import pytest
from django.core.management import CommandError, call_command
from django.forms.models import model_to_dict
from django.utils import timezone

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


def status_of(secret):
    return client_with(secret).get(f"{API}/token/").status_code


def rotate(secret, **body):
    return client_with(secret).post(f"{API}/token/rotate/", body).json()["token"]


@pytest.fixture
def issued(world):
    url = f"{API}/participants/{world.participant.id}/tokens/"
    expires_at = timezone.now() + timedelta(days=30)
    return world.client("service").post(url, {"expires_at": expires_at}).json()


def test_an_expired_token_is_told_so(issued):
    Token.objects.filter(id=issued["id"]).update(expires_at=timezone.now())
    answer = client_with(issued["token"]).get(f"{API}/token/")
    assert (answer.status_code, answer.json()["detail"]) == (401, "The token has expired.")


def test_a_token_cannot_be_issued_already_expired(world):
    url = f"{API}/participants/{world.participant.id}/tokens/"
    answer = world.client("service").post(url, {"expires_at": "2020-01-01T00:00:00Z"})
    assert list(answer.json()["errors"]) == ["expires_at"]


def test_a_rotation_whose_answer_was_lost_can_be_repeated(issued):
    lost, kept = rotate(issued["token"]), rotate(issued["token"])
    assert [status_of(one) for one in (issued["token"], lost, kept)] == [200, 401, 200]


def test_rotating_again_does_not_lengthen_the_old_secrets_grace(issued):
    rotate(issued["token"], grace_s=60)
    rotate(issued["token"], grace_s=3600)
    grace = Token.objects.get(id=issued["id"]).previous_expires_at - timezone.now()
    assert grace <= timedelta(seconds=60)


def test_a_rotation_keeps_the_id_and_expiry_and_may_end_the_old_secret_at_once(issued):
    secret = rotate(issued["token"], grace_s=0)
    assert status_of(issued["token"]) == 401
    assert client_with(secret).get(f"{API}/token/").json() | {"token": issued["token"]} == issued


def test_revoking_a_token_ends_both_of_its_secrets(issued):
    secret = rotate(issued["token"])
    assert client_with(secret).delete(f"{API}/token/").status_code == 204
    assert [status_of(issued["token"]), status_of(secret)] == [401, 401]


def test_an_operator_can_limit_and_revoke_a_service_token(db):
    output = io.StringIO()
    call_command("create_token", clinic="new", role="service", expires_in_days=7, stdout=output)
    assert (Token.objects.get().expires_at - timezone.now()).days == 6
    call_command("revoke_token", clinic="new", user="service", stdout=io.StringIO())
    assert status_of(output.getvalue().strip()) == 401
