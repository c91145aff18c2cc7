"""Fields and constraints that several tables share."""

from collections.abc import Callable

from django.core.exceptions import ValidationError
from django.core.validators import MaxValueValidator, MinValueValidator
from django.db import models

from scoring.exercises import EXERCISES
from scoring.inputs import time_zone_names

RATING_RANGE = (1, 5)


def exercise_choices() -> list[tuple[str, str]]:
    return [(code, exercise.name) for code, exercise in EXERCISES.items()]


def between(lowest: float, highest: float) -> list[Callable[[float], None]]:
    return [MinValueValidator(lowest), MaxValueValidator(highest)]


def rating_in_range(field: str, name: str) -> models.CheckConstraint:
    return models.CheckConstraint(condition=models.Q((f"{field}__range", RATING_RANGE)), name=name)


def validate_time_zone(name: str) -> None:
    if name not in time_zone_names():
        raise ValidationError("Use an IANA name, such as Europe/Dublin.")
