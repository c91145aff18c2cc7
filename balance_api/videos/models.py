from django.db import models

from balance_api.clinics.models import ClinicRow
from balance_api.recordings.models import Repetition


class Video(ClinicRow):
    """A row's bytes never change: a replacement is a new row with a new key."""

    repetition = models.OneToOneField(Repetition, on_delete=models.CASCADE, related_name="video")
    media_type = models.CharField(max_length=32)
    sha256 = models.CharField(max_length=64)
    size_bytes = models.PositiveBigIntegerField()
    storage_key = models.CharField(max_length=255)

    participant_path = "repetition__participant_id"

    def __str__(self) -> str:
        return f"Video of {self.repetition_id}"
