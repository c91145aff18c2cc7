"""The repetitions and sets that wait for a therapist. Each kind is served by a partial index."""

from collections.abc import Callable
from dataclasses import dataclass

from django.db.models import Q

from balance_api.recordings.models import ExerciseSet, Repetition, Status


@dataclass(frozen=True)
class Attention:
    code: str
    title: str
    condition: Q
    reason: Callable[[Repetition], str]


def first_review_reason(subject: Repetition | ExerciseSet) -> str:
    reasons = subject.score.result.get("review_reasons", []) if subject.score else []
    return str(reasons[0]["detail"]) if reasons else "The model asks for a second look."


def _first_finding(repetition: Repetition) -> str:
    findings = (repetition.quality or {}).get("findings")
    return str(findings[0]["detail"]) if findings else "The file could not be used."


_UNSEEN = Q(reviewed_at=None)

POSSIBLE_FIVES = Attention(
    "five", "Possible 5s", _UNSEEN & Q(may_be_unsafe=True), first_review_reason
)
TO_REVIEW = Attention(
    "review",
    "Scores to review",
    _UNSEEN & Q(needs_review=True, may_be_unsafe=False),
    first_review_reason,
)
# SQLite uses a partial index only when the query repeats its condition.
REJECTED = Attention(
    "rejected",
    "Rejected recordings",
    _UNSEEN & Q(status=Status.REJECTED) & ~Q(status=Status.DONE),
    _first_finding,
)
ATTENTIONS = {kind.code: kind for kind in (POSSIBLE_FIVES, TO_REVIEW, REJECTED)}
SETS_TO_REVIEW = _UNSEEN & Q(needs_review=True)


def awaits_review(repetition: Repetition) -> bool:
    is_flagged = repetition.needs_review or repetition.status == Status.REJECTED
    return is_flagged and repetition.reviewed_at is None
