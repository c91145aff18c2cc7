"""A participant's latest standing sets, each with a rating that a suggestion may rest on."""

from collections import defaultdict
from collections.abc import Mapping, Sequence
from statistics import median_high
from typing import Any
from uuid import UUID

from balance_api.recordings.models import Participant
from scoring.exercises import exercise_codes
from scoring.progress.next_exercise import RatedSet
from scoring.ratings.scale import band_of

_LATEST_REPETITIONS = 500
_OPINION_FIELDS = (
    "label__rating",
    "score__model__provisional",
    "score__result__rating",
    "score__result__needs_review",
)

Row = Mapping[str, Any]


def rated_sets(participant: Participant) -> list[RatedSet]:
    """Newest first, in one query. A set with only provisional scores is left out."""
    rows = (
        participant.repetitions.filter(exercise__in=exercise_codes("standing"))
        .order_by("-recorded_at", "-id")
        .values(
            "set_id",
            "exercise",
            "recorded_at",
            *(prefix + field for prefix in ("", "set__") for field in _OPINION_FIELDS),
        )[:_LATEST_REPETITIONS]
    )
    by_set: dict[UUID, list[Row]] = defaultdict(list)
    for row in rows:
        by_set[row["set_id"]].append(row)
    found = []
    for repetitions in by_set.values():
        if opinion := _opinion(repetitions):
            day = repetitions[0]["recorded_at"].astimezone(participant.zone).date()
            found.append(RatedSet(repetitions[0]["exercise"], day, *opinion))
    return found


def _opinion(repetitions: Sequence[Row]) -> tuple[int, bool] | None:
    """A rating, and whether it is a therapist's. Therapists come before the model."""
    of_set = repetitions[0]
    if of_set["set__label__rating"]:
        return of_set["set__label__rating"], True
    labels = [row["label__rating"] for row in repetitions if row["label__rating"]]
    scores = [
        rating for row in repetitions if not row["label__rating"] and (rating := _score(row, ""))
    ]
    if _any_unsafe(scores) and not _any_unsafe(labels):
        return max(scores), False
    if labels:
        return _overall(labels), True
    if set_score := _score(of_set, "set__"):
        return set_score, False
    # Scores in doubt were dropped, so the rest must be most of the set to speak for it.
    return (_overall(scores), False) if 2 * len(scores) > len(repetitions) else None


def _score(row: Row, prefix: str) -> int | None:
    """A promoted model's rating. One that needs review never makes an exercise harder."""
    if row[f"{prefix}score__model__provisional"] is not False:
        return None
    rating: int = row[f"{prefix}score__result__rating"]
    is_doubtful = row[f"{prefix}score__result__needs_review"] and band_of(rating) == "easy"
    return None if is_doubtful else rating


def _overall(ratings: Sequence[int]) -> int:
    return max(ratings) if _any_unsafe(ratings) else median_high(ratings)


def _any_unsafe(ratings: Sequence[int]) -> bool:
    return any(band_of(rating) == "unsafe" for rating in ratings)
