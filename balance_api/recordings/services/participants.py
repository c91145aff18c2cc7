"""Create and change participants."""

from typing import Any

from django.db import IntegrityError, transaction

from balance_api.api.errors import Refused
from balance_api.clinics.roles import Actor, Right
from balance_api.recordings.models import Participant


def create_participant(actor: Actor, **values: Any) -> Participant:
    actor.require(Right.MANAGE)
    participant = Participant(clinic_id=actor.clinic_id, **values)
    _save(participant, force_insert=True)
    return participant


def update_participant(actor: Actor, participant: Participant, **values: Any) -> Participant:
    actor.require(Right.MANAGE)
    for name, value in values.items():
        setattr(participant, name, value)
    _save(participant, update_fields=list(values))
    return participant


def lock_participant(participant: Participant) -> Participant:
    """Writes for one person take turns, which is what makes racing copies one repetition."""
    try:
        return Participant.objects.select_for_update(no_key=True).get(id=participant.id)
    except Participant.DoesNotExist:
        raise Refused("invalid", "There is no such participant.", field="participant") from None


def _save(participant: Participant, **options: Any) -> None:
    try:
        with transaction.atomic():
            participant.save(**options)
    except IntegrityError:
        detail = "This clinic already has a participant with this external_id."
        raise Refused("already_exists", detail, status=409, field="external_id") from None
