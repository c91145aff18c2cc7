"""People who can sign in to the admin."""

from django.test import Client

from balance_api.clinics.roles import Role
from balance_api.clinics.services import grant_sign_in

PASSWORD = "seven steady storks"


def with_sign_in(world, role="therapist", name=None):
    return grant_sign_in(world.clinic, name or f"{world.clinic.name}-{role}", Role(role), PASSWORD)


def signed_in(world, role="therapist", name=None):
    """A test client with a session. Its `member` is who it acts as."""
    client = Client()
    client.member = with_sign_in(world, role, name)
    client.force_login(client.member.user)
    return client
