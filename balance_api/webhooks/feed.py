"""The feed of changes: a clinic's events in an order that only ever grows at its end.

A number or a time taken at the insert would not do: a transaction can commit after a later one,
when a reader's cursor has already passed it. So events are inserted with no position, and the
next reader numbers those that have committed, under a lock.
"""

import time
from dataclasses import dataclass
from uuid import UUID

from django.db import connection, transaction

from balance_api.clinics.roles import Actor
from balance_api.webhooks.models import Event, Feed

_NUMBER = """
    UPDATE webhooks_event SET position = %s + waiting.place
    FROM (
        SELECT id, row_number() OVER (ORDER BY created_at, id) AS place
        FROM webhooks_event WHERE clinic_id = %s AND position IS NULL
    ) AS waiting
    WHERE webhooks_event.id = waiting.id
"""


@dataclass(frozen=True)
class Changes:
    events: list[Event]
    position: int
    has_more: bool


def changes_after(actor: Actor, position: int, limit: int) -> Changes:
    _number_committed_events(actor)
    later = Event.objects.visible_to(actor).filter(position__gt=position)
    found = list(later.order_by("position")[: limit + 1])
    events = found[:limit]
    reached = events[-1].position if events else None
    return Changes(events, reached or position, has_more=len(found) > limit)


def latest_position(actor: Actor) -> int:
    _number_committed_events(actor)
    feed = Feed.objects.filter(clinic_id=actor.clinic_id).first()
    return feed.last_position if feed else 0


def lock_feed(clinic_id: UUID) -> Feed:
    """Take this before changing several events at once, or it could deadlock with a reader."""
    return Feed.objects.select_for_update().get_or_create(clinic_id=clinic_id)[0]


def _number_committed_events(actor: Actor) -> None:
    if not Event.objects.visible_to(actor).filter(position=None).exists():
        return
    with transaction.atomic(), connection.cursor() as cursor:
        feed = lock_feed(actor.clinic_id)
        # Keeping up with the clock means that a restored backup never gives a position twice.
        start = max(feed.last_position, time.time_ns() // 1000)
        cursor.execute(_NUMBER, [start, actor.clinic_id.hex])
        feed.last_position = start + cursor.rowcount
        feed.save()
