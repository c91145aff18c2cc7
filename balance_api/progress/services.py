"""Everything that the progress route and the participant's page show."""

from dataclasses import dataclass
from datetime import date, datetime, time, timedelta

from django.utils import timezone

from balance_api.progress.rated_sets import rated_sets
from balance_api.progress.trends import ExerciseTrend, trends_of
from balance_api.recordings.models import Participant, Status
from scoring.progress.next_exercise import Suggestion, suggest_next

COUNTED_DAYS = 30


@dataclass(frozen=True)
class Progress:
    trends: list[ExerciseTrend]
    today: date
    days: list[date]  # those with data, of the last 30 in the participant's time zone
    next_exercise: Suggestion | None

    @property
    def days_with_data(self) -> int:
        return len(self.days)


def progress_of(participant: Participant) -> Progress:
    """In three queries. The caller has checked that whoever asks may see this participant."""
    today = timezone.localdate(timezone=participant.zone)
    trends = trends_of(participant)
    worsening = {trend.exercise for trend in trends if trend.is_worse}
    return Progress(
        trends=trends,
        today=today,
        days=_days_with_data(participant, today),
        next_exercise=suggest_next(rated_sets(participant), worsening),
    )


def _days_with_data(participant: Participant, today: date) -> list[date]:
    zone = participant.zone
    end = datetime.combine(today + timedelta(days=1), time.min, zone)
    moments = (
        participant.repetitions.exclude(status=Status.REJECTED)
        .filter(recorded_at__gte=end - timedelta(days=COUNTED_DAYS), recorded_at__lt=end)
        .values_list("recorded_at", flat=True)
    )
    return sorted({moment.astimezone(zone).date() for moment in moments})
