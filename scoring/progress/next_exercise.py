"""Suggest the next standing exercise from how the last sets were rated.

The three bands are Bao's (2019). The rules and the order of the steps are ours.
"""

from collections.abc import Collection, Iterator, Sequence
from dataclasses import dataclass
from datetime import date, timedelta
from enum import StrEnum

from scoring.exercises import EXERCISES, STANDING_FACTORS
from scoring.ratings.scale import band_of

# Every level above a factor's easiest, in the order in which they are added.
STEPS = (
    ("stance", "feet_together"),
    ("stance", "semi_tandem"),
    ("vision", "eyes_closed"),
    ("head", "head_pitch"),
    ("stance", "tandem"),
    ("head", "head_yaw"),
    ("surface", "foam"),
    ("stance", "single_leg"),
)
CAUTION = timedelta(days=14)  # how long an unsafe set holds an exercise back


class Step(StrEnum):
    HARDER = "harder"
    SAME = "same"
    EASIER = "easier"


@dataclass(frozen=True)
class RatedSet:
    exercise: str
    day: date
    rating: int
    by_therapist: bool  # otherwise by a promoted model

    @property
    def band(self) -> str:
        return band_of(self.rating)


@dataclass(frozen=True)
class Suggestion:
    code: str
    step: Step
    reason: str

    @property
    def name(self) -> str:
        return EXERCISES[self.code].name


def suggest_next(history: Sequence[RatedSet], worsening: Collection[str] = ()) -> Suggestion | None:
    """`history` is newest first. An unsafe set outranks the others of its day.

    An exercise in `worsening` is never made harder, however it was last rated.
    """
    if not history:
        return None
    latest = history[0]
    unsafe = [s for s in history if s.band == "unsafe" and latest.day - s.day <= CAUTION]
    if unsafe and unsafe[0].day == latest.day:
        return _after_unsafe(unsafe[0])
    if latest.band == "easy" and latest.exercise in worsening:
        advice = "But its sway is now worse than this person's baseline, so keep to it."
        return Suggestion(latest.exercise, Step.SAME, f"{_evidence(latest)} {advice}")
    if latest.band == "easy":
        return _after_easy(latest, history, {rated.exercise for rated in unsafe})
    return Suggestion(latest.exercise, Step.SAME, f"{_evidence(latest)} Keep to it.")


def _after_unsafe(rated: RatedSet) -> Suggestion:
    for code, change in _neighbours(rated.exercise, Step.EASIER):
        return Suggestion(code, Step.EASIER, f"{_evidence(rated)} Make it easier: {change}.")
    advice = "The catalogue has nothing easier. Review it in person before it is tried again."
    return Suggestion(rated.exercise, Step.SAME, f"{_evidence(rated)} {advice}")


def _after_easy(rated: RatedSet, history: Sequence[RatedSet], unsafe: set[str]) -> Suggestion:
    evidence = _evidence(rated)
    previous = next((s for s in history[1:] if s.exercise == rated.exercise), None)
    if previous and previous.band == "unsafe" and rated.exercise in unsafe:
        advice = "The set before it was unsafe, so confirm it with one more."
        return Suggestion(rated.exercise, Step.SAME, f"{evidence} {advice}")
    harder = list(_neighbours(rated.exercise, Step.HARDER))
    for code, change in harder:
        if code not in unsafe:
            return Suggestion(code, Step.HARDER, f"{evidence} Make it harder: {change}.")
    why = "Each harder step was unsafe lately" if harder else "The catalogue has nothing harder"
    return Suggestion(rated.exercise, Step.SAME, f"{evidence} {why}, so keep to it.")


def _neighbours(code: str, step: Step) -> Iterator[tuple[str, str]]:
    """The exercises one level away in one factor, best first, each with the change in words."""
    factors = EXERCISES[code].factors
    for factor, upper in STEPS if step is Step.HARDER else reversed(STEPS):
        levels = STANDING_FACTORS[factor]
        lower = levels[levels.index(upper) - 1]
        old, new = (lower, upper) if step is Step.HARDER else (upper, lower)
        if factors[factor] == old:
            change = f"{new} instead of {old}".replace("_", " ")
            yield "-".join({**factors, factor: new}.values()), change


def _evidence(rated: RatedSet) -> str:
    rater = "a therapist" if rated.by_therapist else "the clinic's model"
    return (
        f"On {rated.day.day} {rated.day:%b %Y}, {rater} rated "
        f'"{EXERCISES[rated.exercise].name}" {rated.rating} ({rated.band}).'
    )
