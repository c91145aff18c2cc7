"""The one method through which every query that serves a person goes."""

from typing import Self, TypeVar

from django.db import models

from balance_api.clinics.roles import Actor, Role

RowT = TypeVar("RowT", bound=models.Model)


class ClinicQuerySet(models.QuerySet[RowT]):
    """For a model with a `clinic`.

    A participant sees only rows whose model names their owner in `participant_path`.
    """

    def visible_to(self, actor: Actor) -> Self:
        rows = self.filter(clinic_id=actor.clinic_id)
        if actor.role != Role.PARTICIPANT:
            return rows
        path = getattr(self.model, "participant_path", None)
        return rows.filter(**{path: actor.participant_id}) if path else rows.none()
