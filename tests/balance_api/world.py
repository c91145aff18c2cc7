"""A clinic with one of everything, and clients for everyone who might ask about it."""

from functools import cache, cached_property

import numpy as np
from django.core.files.base import ContentFile
from rest_framework.test import APIClient

from balance_api.clinics.roles import MEMBER_ROLES, Actor, Role
from balance_api.clinics.services import ensure_clinic, ensure_member
from balance_api.clinics.tokens import issue_token
from balance_api.recordings.services.participants import create_participant
from balance_api.recordings.services.uploads import Upload, accept_upload
from scoring.exercises import DEFAULT_EXERCISE
from scoring.standing.simulator import simulate_person, simulate_trial
from tests.support.jobs import run_due_jobs

API = "/api/v1"


@cache
def standing_csv(seed=0):
    rng = np.random.default_rng(seed)
    return simulate_trial(simulate_person(rng), DEFAULT_EXERCISE, rng, sample_rate_hz=50.0).csv


def client_with(secret):
    client = APIClient()
    client.default_format = "json"
    client.credentials(HTTP_AUTHORIZATION=f"Bearer {secret}")
    return client


def post_upload(client, content=None, *, headers=None, name="trial.csv", **fields):
    content = standing_csv() if content is None else content
    body = {"file": ContentFile(content, name), "exercise": DEFAULT_EXERCISE, **fields}
    return client.post(f"{API}/repetitions/", body, format="multipart", headers=headers)


class World:
    def __init__(self, name):
        self.clinic = ensure_clinic(name)
        self.actor = Actor.system(self.clinic.id)
        self.participant = self.add_participant(f"{name}-patient")

    def add_participant(self, external_id, **values):
        return create_participant(self.actor, external_id=external_id, **values)

    def member(self, role="therapist", name=None):
        return ensure_member(self.clinic, name or f"{self.clinic.name}-{role}", Role(role))

    def client(self, role, *, name=None, participant=None):
        holder = {"member": self.member(role, name)} if role in MEMBER_ROLES else {}
        if role == "participant":
            holder = {"participant_id": (participant or self.participant).id}
        return client_with(issue_token(self.clinic.id, Role(role), **holder)[1])

    def upload(self, content=None, *, settle=True, **fields):
        """Upload through the service, run the jobs that follow, and return the repetition."""
        fields = {"participant": self.participant, "exercise": DEFAULT_EXERCISE, **fields}
        content = standing_csv() if content is None else content
        fields.setdefault("files", [ContentFile(content, "trial.csv")])
        repetition, _ = accept_upload(self.actor, Upload(**fields))
        if settle:
            run_due_jobs()
            repetition.refresh_from_db()
        return repetition

    @cached_property
    def repetition(self):
        return self.upload()
