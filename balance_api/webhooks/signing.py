"""Secrets and signed requests, by the Standard Webhooks specification."""

import json
import secrets
from base64 import b64encode

from django.utils import timezone
from standardwebhooks import Webhook

from balance_api.webhooks.models import Endpoint, Event


def new_secret() -> str:
    return "whsec_" + b64encode(secrets.token_bytes(32)).decode()


def signed_request(endpoint: Endpoint, event: Event) -> tuple[bytes, dict[str, str]]:
    """The body and headers. Just after a rotation, both the old and the new secret sign."""
    now = timezone.now()
    body = json.dumps(event.as_json())
    keys = [endpoint.secret]
    if endpoint.previous_secret_expires_at and endpoint.previous_secret_expires_at > now:
        keys.append(endpoint.previous_secret)
    return body.encode(), {
        "Content-Type": "application/json",
        "User-Agent": "balance-api",
        "webhook-id": str(event.id),
        "webhook-timestamp": str(int(now.timestamp())),
        "webhook-signature": " ".join(Webhook(key).sign(str(event.id), now, body) for key in keys),
    }
