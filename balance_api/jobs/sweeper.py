"""Finds work that no message will bring: delayed jobs, lost messages and dead workers' jobs."""

from collections.abc import Mapping
from datetime import datetime, timedelta

from django.db import transaction
from django.db.models import Q
from django.utils import timezone

from balance_api.backends.tracing import traced_as
from balance_api.jobs.leases import Lease, OnFailed
from balance_api.jobs.messages import publisher
from balance_api.jobs.models import Job, JobState

BATCH = 200
PRESUMED_LOST_AFTER = timedelta(seconds=3)
# Behind more messages than this, a job is more likely waiting its turn than lost.
SHORT_BACKLOG = 10


def release_expired(queue: str, on_failed: Mapping[str, OnFailed | None]) -> None:
    """Take back jobs whose worker stopped renewing. `on_failed` is by the name of the kind."""
    expired = Job.objects.filter(
        state=JobState.RUNNING, queue=queue, lease_expires_at__lt=timezone.now()
    )
    for job in expired[:BATCH]:
        with traced_as(job.request_id):
            Lease(job).release_after_crash("Its worker died or hung.", on_failed.get(job.kind))


def republish(queue: str, *, backlog: int, delivered_until: datetime | None = None) -> None:
    """Send a message for each due job that has none.

    `backlog` is how many messages the queue holds. `delivered_until` is when the last one to
    arrive was sent: queues keep their order, so an earlier one that has not come never will.
    """
    now = timezone.now()
    unsent = Q(published_at=None)
    if horizon := (now if backlog < SHORT_BACKLOG else delivered_until):
        unsent |= Q(published_at__lt=horizon - PRESUMED_LOST_AFTER)
    due = Job.objects.filter(unsent, state=JobState.QUEUED, queue=queue, run_after__lte=now)
    jobs = list(due.order_by("run_after").values_list("id", "kind")[:BATCH])
    if not jobs:
        return
    with transaction.atomic():
        # Waiting for a locked row while holding others could deadlock with a request.
        free = due.filter(id__in=[job_id for job_id, _ in jobs]).select_for_update(skip_locked=True)
        Job.objects.filter(id__in=free.values("id")).update(published_at=now)
    for job_id, kind_name in jobs:
        publisher.publish(job_id, kind_name, queue)
