from django.db import models


class Tally(models.Model):
    """A running total behind /metrics, which every process on every machine adds to."""

    name = models.CharField(max_length=64)
    labels = models.CharField(max_length=300, help_text="A JSON list of the labels' values.")
    value = models.FloatField()

    class Meta:
        constraints = [models.UniqueConstraint(fields=["name", "labels"], name="one_tally")]

    def __str__(self) -> str:
        return f"{self.name} {self.labels}"
