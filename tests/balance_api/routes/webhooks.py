from django.utils import timezone

from balance_api.webhooks.events import EventType, publish
from balance_api.webhooks.models import Delivery, Event
from balance_api.webhooks.services import create_endpoint
from tests.balance_api.routes.route import EVERYONE, MANAGERS, Route

# Made after the walk has run its jobs, so nothing is ever sent to it.
URL = "https://receiver.invalid/hooks"


def webhook(world):
    return {"pk": create_endpoint(world.actor, URL).id}


def delivery(world):
    publish(world.clinic.id, EventType.LABEL_CHANGED, participant=world.participant.id)
    row = Delivery.objects.create(
        clinic=world.clinic,
        endpoint_id=webhook(world)["pk"],
        event=Event.objects.filter(clinic=world.clinic).latest("created_at"),
        next_attempt_at=timezone.now(),
    )
    return {"pk": row.endpoint_id, "delivery_id": row.id}


ROUTES = [
    Route("get", "change-list", EVERYONE),
    Route("get", "webhook-list", MANAGERS),
    Route("post", "webhook-list", MANAGERS, body=lambda world: {"url": URL}),
    Route("get", "webhook-detail", MANAGERS, webhook),
    Route("patch", "webhook-detail", MANAGERS, webhook),
    Route("delete", "webhook-detail", MANAGERS, webhook),
    Route("post", "webhook-rotate-secret", MANAGERS, webhook),
    Route("get", "webhook-deliveries", MANAGERS, webhook),
    Route("post", "webhook-resend", MANAGERS, delivery),
]
