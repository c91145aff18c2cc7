"""Finish queued work here and now, for callers that cannot count on a worker being up."""

import time
from collections.abc import Callable
from uuid import UUID

from django.db import transaction
from django.db.models import QuerySet
from django.utils.timezone import now

from balance_api.jobs.kinds import JobKind, Queue
from balance_api.jobs.leases import Lease, OnFailed
from balance_api.jobs.models import Job, JobState
from balance_api.jobs.runner import Handler, run_job
from balance_api.recordings.jobs import PROCESS_REPETITION
from balance_api.recordings.models import UNSETTLED, Repetition, Status
from balance_api.recordings.services.processing import mark_failed, process_repetition
from balance_api.recordings.services.revisions import analyse_again
from scoring.assessments import ASSESSMENTS

POLL_S = 0.2
PATIENCE_S = 120


def run_here(kind: JobKind, subject_id: UUID, handler: Handler, on_failed: OnFailed) -> None:
    """Run the subject's job in this process, unless a live worker holds it."""
    job = Job.objects.filter(kind=kind.name, subject_id=subject_id).first()
    if job is None:
        return
    if job.state == JobState.RUNNING and job.lease_expires_at and job.lease_expires_at < now():
        Lease(job).release_after_crash("Its worker died or hung.", on_failed)
    run_job(job.id, handler, on_failed)


def settle(repetitions: QuerySet[Repetition], progress: Callable[[float, str], None]) -> None:
    """Return once each has a result from today's code, or none has moved for a long while."""
    _requeue_outdated(repetitions)
    unsettled = repetitions.filter(status__in=UNSETTLED).values_list("id", flat=True)
    left, deadline = None, 0.0
    while waiting := list(unsettled.all()):
        if len(waiting) != left:
            left, deadline = len(waiting), time.monotonic() + PATIENCE_S
        elif time.monotonic() > deadline:
            return
        else:
            time.sleep(POLL_S)
        for count, repetition_id in enumerate(waiting):
            progress(count / len(waiting), "reading recordings")
            run_here(PROCESS_REPETITION, repetition_id, process_repetition, mark_failed)


def _requeue_outdated(repetitions: QuerySet[Repetition]) -> None:
    for entry in ASSESSMENTS.values():
        done = repetitions.filter(status=Status.DONE, exercise__in=entry.exercises)
        if not done.exists():
            continue
        for repetition in done.exclude(analysis_version=entry.load().version):
            with transaction.atomic():
                analyse_again(repetition, Queue.BACKGROUND)
