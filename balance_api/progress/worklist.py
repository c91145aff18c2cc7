"""Who needs a therapist's attention. Each list is one query that scans no repetitions."""

from dataclasses import dataclass
from datetime import date, timedelta

from django.db.models import OuterRef, Subquery
from django.utils import timezone

from balance_api.clinics.roles import Actor
from balance_api.progress.models import Decline, LastRecording
from balance_api.recordings.models import Participant, Repetition

SILENCE = timedelta(days=7)
# After this long, a person has most likely finished their programme.
SILENCE_FORGOTTEN = timedelta(days=60)
DECLINE_FORGOTTEN = timedelta(days=30)


@dataclass(frozen=True)
class Concern:
    participant: Participant
    reason: str
    since: date
    exercise: str | None = None


def getting_worse(actor: Actor, limit: int = 20) -> list[Concern]:
    declines = (
        Decline.objects.visible_to(actor)
        .filter(last_day__gte=timezone.localdate() - DECLINE_FORGOTTEN)
        .select_related("participant")
        .order_by("-last_day", "participant_id")[:limit]
    )
    return [Concern(row.participant, row.reason, row.last_day, row.exercise) for row in declines]


def stopped_uploading(actor: Actor, limit: int = 20) -> list[Concern]:
    """Those who stopped most lately come first, as a call is likeliest to bring them back."""
    now = timezone.now()
    # The table is refreshed a little after an upload, so the repetitions have the last word.
    resumed = Repetition.objects.filter(
        participant=OuterRef("participant"), recorded_at__gt=now - SILENCE
    )
    silent = (
        LastRecording.objects.visible_to(actor)
        .filter(recorded_at__range=(now - SILENCE_FORGOTTEN, now - SILENCE))
        .alias(resumed=Subquery(resumed.values("recorded_at")[:1]))
        .filter(resumed__isnull=True)
        .select_related("participant")
        .order_by("-recorded_at", "participant_id")[:limit]
    )
    return [
        Concern(
            row.participant,
            f"No recording for {(now - row.recorded_at).days} days.",
            row.recorded_at.astimezone(row.participant.zone).date(),
        )
        for row in silent
    ]
