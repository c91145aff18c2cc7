"""The worker's half of an upload: read, measure, score, and commit the result."""

from dataclasses import asdict
from typing import Any
from uuid import UUID

from django.conf import settings
from django.utils import timezone

from balance_api.jobs.leases import Lease
from balance_api.recordings.models import UNSETTLED, Repetition, Score, Status, StoredSignals
from balance_api.recordings.services.files import read_files
from balance_api.recordings.services.storable import digest_of, storable
from balance_api.registry.serving import load, serving_version
from scoring.arrays import pack_arrays
from scoring.assessments import assessment_of
from scoring.findings import UnusableRecording
from scoring.inputs import Attempt, Hints
from scoring.learning.examples import Example


def process_repetition(lease: Lease) -> None:
    row = Repetition.objects.filter(id=lease.subject_id)
    if not row.filter(status__in=(*UNSETTLED, Status.FAILED)).update(status=Status.PROCESSING):
        return
    repetition = row.select_related("participant").get()
    entry = assessment_of(repetition.exercise)
    assessment, attempt = entry.load(), _attempt(repetition)
    settled = {"settled_at": timezone.now(), "analysis_version": assessment.version}
    try:
        analysis = assessment.analyse(read_files(repetition), attempt)
    except UnusableRecording as refusal:
        with lease.finishing():
            row.update(
                status=Status.REJECTED,
                recording=storable(refusal.recording),
                quality=storable(refusal.quality.as_json()),
                **settled,
            )
        return
    digest = digest_of(repetition.content_sha256, asdict(attempt), assessment.version)
    version = serving_version(repetition.clinic_id, entry.task)
    estimate = version and load(version).model.estimate(Example.of(repetition.exercise, analysis))
    with lease.finishing():
        scored: dict[str, Any] = {}
        if version and estimate:
            scored["needs_review"] = estimate.score["needs_review"]
            scored["score"] = Score.objects.create(
                repetition=repetition, model=version, input_digest=digest, result=estimate.score
            )
        StoredSignals.objects.create(repetition=repetition, packed=pack_arrays(analysis.signals))
        row.update(
            status=Status.DONE,
            recording=storable(analysis.recording),
            quality=storable(analysis.quality.as_json()),
            measures=analysis.measures,
            events=analysis.events,
            analysis_digest=digest,
            **scored,
            **settled,
        )


def mark_failed(repetition_id: UUID) -> None:
    unsettled = Repetition.objects.filter(id=repetition_id, status__in=UNSETTLED)
    unsettled.update(status=Status.FAILED, settled_at=timezone.now())


def _attempt(repetition: Repetition) -> Attempt:
    participant = repetition.participant
    return Attempt(
        exercise=repetition.exercise,
        hints=Hints(**repetition.hints),
        step_outs=repetition.step_outs,
        height_cm=participant.height_cm,
        mass_kg=participant.mass_kg,
        leg_length_cm=participant.leg_length_cm,
        zone_deg=settings.BALANCE_ZONE_DEG,
    )
