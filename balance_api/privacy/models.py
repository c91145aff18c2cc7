from django.db import models

from balance_api.clinics.models import ClinicRow


class Erasure(ClinicRow):
    """The receipt for an erasure, and what its job needs once the participant's row is gone."""

    participant_id = models.UUIDField(unique=True)
    storage_prefix = models.CharField(max_length=255)
    files_removed_at = models.DateTimeField(null=True, blank=True)
    next_sweep_at = models.DateTimeField(
        null=True, blank=True, help_text="Null once no request in flight can still leave a trace."
    )

    def __str__(self) -> str:
        return f"Erasure {self.id.hex[:8]}"
