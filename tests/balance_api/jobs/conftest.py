from uuid import uuid4

import pytest

from balance_api.clinics.models import Clinic
from balance_api.jobs.kinds import JobKind, Queue
from balance_api.jobs.messages import publisher
from balance_api.jobs.models import Job
from balance_api.jobs.services import enqueue

KIND = JobKind("example", Queue.BACKGROUND)


@pytest.fixture
def sent(monkeypatch):
    """The ids of the jobs for which a message was sent."""
    ids = []
    monkeypatch.setattr(publisher, "publish", lambda job_id, *_: ids.append(job_id))
    return ids


@pytest.fixture
def owe(db, sent):
    """Enqueue a job, always for the same subject unless one is given, and return its row."""
    clinic, usual_subject = Clinic.objects.create(name="Ledger"), uuid4()

    def owe(subject_id=usual_subject, **options):
        enqueue(KIND, subject_id, clinic_id=clinic.id, **options)
        return Job.objects.get(subject_id=subject_id)

    return owe
