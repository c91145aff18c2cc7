from django.db import models

from balance_api.clinics.models import ClinicRow
from balance_api.recordings.models import Participant


class Decline(ClinicRow):
    """The latest exercise in which a person is getting worse. It can always be recomputed."""

    participant = models.OneToOneField(Participant, on_delete=models.CASCADE, related_name="+")
    exercise = models.CharField(max_length=64)
    reason = models.TextField()
    last_day = models.DateField(help_text="When the exercise was last done.")

    participant_path = "participant_id"

    def __str__(self) -> str:
        return self.reason
