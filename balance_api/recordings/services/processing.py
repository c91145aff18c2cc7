"""The worker's half of an upload: read, measure, score, and commit the result."""

from dataclasses import asdict
from typing import Any
from uuid import UUID

from django.conf import settings
from django.utils import timezone

from balance_api.backends import rows
from balance_api.jobs.kinds import Queue
from balance_api.jobs.leases import Lease
from balance_api.jobs.services import enqueue
from balance_api.recordings.jobs import PROCESS_REPETITION
from balance_api.recordings.models import UNSETTLED, Repetition, Status, StoredSignals
from balance_api.recordings.services.files import read_files
from balance_api.recordings.services.notices import announce_settled
from balance_api.recordings.services.rescoring import request_dependent_scores
from balance_api.recordings.services.scores import Answer, answer_for_repetition, review_flags
from balance_api.recordings.services.storable import digest_of, storable
from balance_api.registry.serving import serving_versions
from scoring.arrays import pack_arrays
from scoring.assessment import Analysis
from scoring.assessments import assessment_of
from scoring.findings import UnusableRecording
from scoring.inputs import Attempt, Hints
from scoring.learning.examples import Example


def process_repetition(lease: Lease) -> None:
    owed = {"id": lease.subject_id, "status": (*UNSETTLED, Status.FAILED)}
    claimed = rows.update_returning(Repetition, owed, status=Status.PROCESSING)
    if not claimed:
        return
    repetition = claimed[0]
    was_analysed = bool(repetition.analysis_digest)
    entry = assessment_of(repetition.exercise)
    serving = serving_versions(repetition.clinic_id, entry.tasks)

    analysis = _analyse(repetition)
    answer = None
    if analysis:
        example = Example.of(repetition.exercise, analysis)
        answer = answer_for_repetition(serving.get(entry.task), repetition, example)

    queue = Queue(lease.job.queue)
    with lease.finishing():
        if not _commit(repetition, analysis, answer, was_analysed=was_analysed):
            enqueue(PROCESS_REPETITION, repetition.id, clinic_id=repetition.clinic_id, queue=queue)
            return
        announce_settled(repetition)
        request_dependent_scores(repetition, serving, queue)


def mark_failed(repetition_id: UUID) -> None:
    row = Repetition.objects.filter(id=repetition_id)
    if row.filter(status__in=UNSETTLED).update(status=Status.FAILED, settled_at=timezone.now()):
        announce_settled(row.get())


def _analyse(repetition: Repetition) -> Analysis | None:
    """Fill in the unsaved row from its files. None means that it is rejected."""
    assessment, attempt = assessment_of(repetition.exercise).load(), _attempt(repetition)
    files = read_files(repetition)
    repetition.analysis_version = assessment.version
    repetition.analysis_digest = digest_of(
        repetition.content_sha256,
        [file.name for file in files],
        asdict(attempt),
        assessment.version,
    )
    try:
        analysis = assessment.analyse(files, attempt)
    except UnusableRecording as refusal:
        repetition.status = Status.REJECTED
        repetition.recording = storable(refusal.recording)
        repetition.quality = storable(refusal.quality.as_json())
        repetition.measures = repetition.events = None
        return None
    repetition.status = Status.DONE
    repetition.recording = storable(analysis.recording)
    repetition.quality = storable(analysis.quality.as_json())
    repetition.measures, repetition.events = analysis.measures, analysis.events
    return analysis


_RESULT_FIELDS = (
    *("status", "settled_at", "recording", "quality", "measures", "events"),
    *("analysis_version", "analysis_digest", "score_id"),
)


def _commit(
    repetition: Repetition, analysis: Analysis | None, answer: Answer | None, *, was_analysed: bool
) -> bool:
    """False when an input changed meanwhile, or the row is gone: this result is then stale."""
    unchanged: dict[str, Any] = {"id": repetition.id, "revision": repetition.revision}
    if not rows.select(Repetition, **unchanged, lock=True):
        return False
    if was_analysed:
        StoredSignals.objects.filter(repetition=repetition).delete()
    if analysis:
        rows.insert(StoredSignals(repetition=repetition, packed=pack_arrays(analysis.signals)))
    is_first = not was_analysed
    repetition.score = answer.store(repetition=repetition, is_first=is_first) if answer else None
    flags = review_flags(answer)
    repetition.needs_review = flags["needs_review"]
    repetition.settled_at = timezone.now()
    values = {name: getattr(repetition, name) for name in _RESULT_FIELDS}
    rows.update(Repetition, unchanged, **values, **flags)
    return True


def _attempt(repetition: Repetition) -> Attempt:
    body_fields = assessment_of(repetition.exercise).body_fields
    return Attempt(
        exercise=repetition.exercise,
        hints=Hints(**repetition.hints),
        step_outs=repetition.step_outs,
        zone_deg=settings.BALANCE_ZONE_DEG,
        **{name: getattr(repetition.participant, name) for name in body_fields},
    )
