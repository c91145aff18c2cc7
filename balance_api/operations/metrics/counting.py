"""What is counted as the service runs. A request or a job pays for no query here."""

import logging
import threading
import time
from collections import deque
from itertools import islice
from typing import Any
from uuid import UUID

from django.db import connection
from django.utils import timezone

from balance_api.backends.outages import is_outage
from balance_api.jobs.kinds import Queue
from balance_api.jobs.models import Job
from balance_api.jobs.signals import attempt_ended
from balance_api.operations.metrics import drift, tallies
from balance_api.operations.metrics.tallies import Counter, Histogram
from balance_api.recordings.jobs import PROCESS_REPETITION
from balance_api.recordings.models import UNSETTLED, Repetition
from scoring.exercises import EXERCISES

logger = logging.getLogger(__name__)

SAVE_EVERY_S = 1.0
BATCH = 500

RESPONSES = Counter("balance_http_responses", "Answers given.", ("method", "route", "status"))
REQUEST_DURATION = Histogram(
    "balance_http_request_duration_seconds",
    "Time to answer, with any waiting that the client asked for.",
    ("method", "route"),
    (0.01, 0.025, 0.05, 0.1, 0.25, 0.5, 1, 2.5, 10),
)
JOB_OUTCOMES = Counter("balance_job_outcomes", "How attempts at jobs ended.", ("kind", "outcome"))
JOB_LATENCY = Histogram(
    "balance_job_latency_seconds",
    "Time from asking for a job to its result.",
    ("queue", "kind"),
    (0.05, 0.1, 0.15, 0.3, 1, 3, 10, 30, 90, 600, 3600),
)
UPLOAD_OUTCOMES = Counter(
    "balance_upload_outcomes", "How live uploads settled.", ("assessment", "status")
)
COUNTED = (RESPONSES, REQUEST_DURATION, JOB_OUTCOMES, JOB_LATENCY, UPLOAD_OUTCOMES)

_settled_uploads: deque[UUID] = deque()
_saving = threading.Lock()


def count_attempt(job: Job, outcome: str, **_: Any) -> None:
    JOB_OUTCOMES.add(job.kind, outcome)
    if outcome == "done":
        JOB_LATENCY.observe((timezone.now() - job.enqueued_at).total_seconds(), job.queue, job.kind)
    is_live_upload = job.kind == PROCESS_REPETITION.name and job.queue == Queue.SCORING
    if is_live_upload and outcome in ("done", "failed"):
        _settled_uploads.append(job.subject_id)


def start_counting() -> None:
    """Count this process's work until it ends. Call this after any fork."""
    attempt_ended.connect(count_attempt)
    threading.Thread(target=_keep_saving, name="tallies", daemon=True).start()


def save_counts() -> None:
    """Move this process's counts to the database, or keep them while it is away."""
    try:
        with _saving:
            while _settled_uploads:
                _count_uploads()
            tallies.save()
    except Exception as error:
        if not is_outage(error):
            logger.exception("Could not save the counts for /metrics.")
        connection.close()


def _keep_saving() -> None:
    while True:
        time.sleep(SAVE_EVERY_S)
        save_counts()


def _count_uploads() -> None:
    ids = list(islice(_settled_uploads.copy(), BATCH))
    settled = Repetition.objects.filter(id__in=ids).exclude(status__in=UNSETTLED)
    for exercise, status, score in settled.values_list("exercise", "status", "score__result"):
        assessment = EXERCISES[exercise].assessment
        UPLOAD_OUTCOMES.add(assessment, status)
        drift.count_score(assessment, score or {})
    for _ in ids:
        _settled_uploads.popleft()
