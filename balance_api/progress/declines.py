"""Keep the table of who is getting worse, so that the worklist reads no repetitions."""

from balance_api.jobs.leases import Lease
from balance_api.progress.models import Decline
from balance_api.progress.trends import ExerciseTrend, trends_of
from balance_api.recordings.models import Participant
from scoring.progress.trends import Change


def refresh_declines(participant: Participant) -> None:
    _store(participant, _latest_decline(participant))


def refresh_declines_job(lease: Lease) -> None:
    participant = Participant.objects.filter(id=lease.subject_id).first()
    if participant:
        trend = _latest_decline(participant)
        with lease.finishing():
            _store(participant, trend)


def _latest_decline(participant: Participant) -> ExerciseTrend | None:
    """Only each exercise's headline counts: among many measures, one would be worse by chance."""
    worse = (trend for trend in trends_of(participant) if trend.headline.change is Change.WORSE)
    return next(worse, None)


def _store(participant: Participant, trend: ExerciseTrend | None) -> None:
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
