"""Fill the demo clinic through the real queue, and say how to use it."""

import secrets
import shlex
import time
from collections.abc import Callable
from datetime import timedelta
from pathlib import Path

import numpy as np
from django.conf import settings
from django.core.files.base import ContentFile
from django.utils import timezone

from balance_api.clinics.models import Clinic
from balance_api.clinics.roles import Actor, Role
from balance_api.clinics.services import ensure_clinic, grant_sign_in
from balance_api.clinics.tokens import issue_token
from balance_api.recordings.api.serializers import RepetitionSerializer
from balance_api.recordings.models import UNSETTLED, Participant, Repetition, Status
from balance_api.recordings.services.participants import create_participant
from balance_api.recordings.services.uploads import Upload, accept_upload
from scoring.exercises import DEFAULT_EXERCISE
from scoring.report import format_report
from scoring.standing.simulator import simulate_person, simulate_trial

CLINIC_NAME = "Demo clinic (simulated people)"
SIGN_IN_NAME = "demo"
SETTLE_TIMEOUT_S = 120


def run_demo(base_url: str, write: Callable[[str], None]) -> None:
    clinic = ensure_clinic(CLINIC_NAME)
    repetitions = Repetition.objects.filter(clinic=clinic)
    if not repetitions.exists():
        _fill(clinic)
    deadline = time.monotonic() + SETTLE_TIMEOUT_S
    while repetitions.filter(status__in=UNSETTLED).exists() and time.monotonic() < deadline:
        time.sleep(0.2)
    if example := repetitions.filter(status=Status.DONE).order_by("recorded_at").last():
        write(f"\nOne simulated result:\n{format_report(RepetitionSerializer(example).data)}")
    write(_invitation(clinic, base_url))


def _fill(clinic: Clinic) -> None:
    actor, rng = Actor.system(clinic.id), np.random.default_rng(0)
    for number in range(1, 4):
        participant = create_participant(actor, external_id=f"simulated-{number:02}")
        person = simulate_person(rng)
        for days_ago in range(3):
            trial = simulate_trial(person, DEFAULT_EXERCISE, rng)
            upload = Upload(
                participant=participant,
                exercise=DEFAULT_EXERCISE,
                files=[ContentFile(trial.csv, "simulated.csv")],
                recorded_at=timezone.now() - timedelta(days=days_ago),
            )
            accept_upload(actor, upload)


def _invitation(clinic: Clinic, base_url: str) -> str:
    password = secrets.token_urlsafe(12)
    grant_sign_in(clinic, SIGN_IN_NAME, Role.ADMIN, password)
    _, token = issue_token(clinic.id, Role.SERVICE, name="demo")
    participant = Participant.objects.filter(clinic=clinic).earliest("created_at")
    curl = [
        *("curl", f"{base_url}/api/v1/repetitions/"),
        *("-H", f"Authorization: Bearer {token}", "-H", "Prefer: wait=10"),
        *("-F", f"participant={participant.id}", "-F", f"exercise={DEFAULT_EXERCISE}"),
        *("-F", f'file=@"{_write_sample()}"'),
    ]
    return (
        f"\nAdmin     {base_url}/admin/\nUser      {SIGN_IN_NAME}\nPassword  {password}\n"
        f"API docs  {base_url}/api/v1/docs/\nToken     {token}\n\n"
        f"Upload a recording:\n{shlex.join(curl)}\n"
    )


def _write_sample() -> Path:
    rng = np.random.default_rng()
    path = Path(settings.DATA_DIR) / "simulated-recording.csv"
    path.parent.mkdir(parents=True, exist_ok=True)
    path.write_bytes(simulate_trial(simulate_person(rng), DEFAULT_EXERCISE, rng).csv)
    return path
