from balance_api.recordings.models.people import ExerciseSet, Participant, Session
from balance_api.recordings.models.repetitions import (
    UNSETTLED,
    IdempotencyKey,
    RecordingFile,
    Repetition,
    Status,
)
from balance_api.recordings.models.results import Score, StoredSignals

__all__ = [
    "UNSETTLED",
    "ExerciseSet",
    "IdempotencyKey",
    "Participant",
    "RecordingFile",
    "Repetition",
    "Score",
    "Session",
    "Status",
    "StoredSignals",
]
