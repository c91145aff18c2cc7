from django.db import models
from django.db.models import Q

from balance_api.clinics.models import ClinicRow
from balance_api.recordings.models import Participant
from balance_api.registry.models import ModelVersion


class RunState(models.TextChoices):
    QUEUED = "queued"
    RUNNING = "running"
    PROMOTED = "promoted"
    AWAITING_APPROVAL = "awaiting_approval"
    NOT_PROMOTED = "not_promoted"
    FAILED = "failed"


OPEN_STATES = (RunState.QUEUED, RunState.RUNNING)


class TrainingRun(ClinicRow):
    task = models.CharField(max_length=32)
    state = models.CharField(max_length=24, choices=RunState, default=RunState.QUEUED)
    started_by = models.CharField(max_length=200)
    finished_at = models.DateTimeField(null=True, blank=True)
    options = models.JSONField(default=dict, blank=True)
    progress = models.CharField(max_length=200, blank=True)
    reason = models.TextField(blank=True)
    advice = models.TextField(blank=True, help_text="What would help.")
    comparison = models.JSONField(default=dict, blank=True)
    labels_digest = models.CharField(max_length=64, blank=True)
    model = models.OneToOneField(
        ModelVersion,
        null=True,
        blank=True,
        on_delete=models.PROTECT,
        related_name="run",
        help_text="Only a model that proved itself is kept.",
    )

    class Meta:
        constraints = (
            models.UniqueConstraint(
                fields=["clinic", "task"], condition=Q(state__in=OPEN_STATES), name="one_open_run"
            ),
        )

    def __str__(self) -> str:
        return f"{self.task} run {self.id.hex[:8]}"

    @property
    def promoted(self) -> bool:
        return self.state == RunState.PROMOTED


class TrainedOn(models.Model):
    """The labels of one participant as a model saw them.

    A later run refits that model's recipe on them, and an erasure finds the model through them.
    """

    model = models.ForeignKey(ModelVersion, on_delete=models.CASCADE, related_name="trained_on")
    participant = models.ForeignKey(Participant, on_delete=models.CASCADE, related_name="+")
    labels = models.JSONField(help_text="[label, ratings by rater] by repetition or set.")

    def __str__(self) -> str:
        return f"Labels seen by {self.model_id}"
