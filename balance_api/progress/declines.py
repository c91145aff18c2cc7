"""Keep the tables of who is getting worse and who last recorded when, for the worklist."""

from django.db.models import Max

from balance_api.jobs.leases import Lease
from balance_api.progress.models import Decline, LastRecording
from balance_api.progress.trends import ExerciseTrend, trends_of
from balance_api.recordings.models import Participant


def refresh_declines(participant: Participant) -> None:
    _store(participant, _latest_decline(participant))


def refresh_declines_job(lease: Lease) -> None:
    participant = Participant.objects.filter(id=lease.subject_id).first()
    if participant:
        trend = _latest_decline(participant)
        with lease.finishing():
            _store(participant, trend)


def _latest_decline(participant: Participant) -> ExerciseTrend | None:
    return next((trend for trend in trends_of(participant) if trend.is_worse), None)


def _store(participant: Participant, trend: ExerciseTrend | None) -> None:
    if latest := participant.repetitions.aggregate(at=Max("recorded_at"))["at"]:
        row = LastRecording(
            clinic_id=participant.clinic_id, participant=participant, recorded_at=latest
        )
        LastRecording.objects.bulk_create(  # one statement, where update_or_create makes four
            [row],
            update_conflicts=True,
            unique_fields=["participant"],
            update_fields=["recorded_at"],
        )
    if trend is None:
        Decline.objects.filter(participant=participant).delete()
        return
    Decline.objects.update_or_create(
        participant=participant,
        defaults={
            "clinic_id": participant.clinic_id,
            "exercise": trend.exercise,
            "reason": f"{trend.name}: {trend.headline.summary}",
            "last_day": trend.last_day,
        },
    )
