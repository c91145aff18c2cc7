"""The catalogue of exercises. Each factor's levels run from easiest to hardest."""

from collections.abc import Mapping
from dataclasses import dataclass
from itertools import product

STANDING_FACTORS = {
    "surface": ("firm", "foam"),
    "stance": ("feet_apart", "feet_together", "semi_tandem", "tandem", "single_leg"),
    "vision": ("eyes_open", "eyes_closed"),
    "head": ("head_still", "head_pitch", "head_yaw"),
}
STANCE_LEGS = ("left", "right")
REACH_DIRECTIONS = ("anterior", "posteromedial", "posterolateral")
DEFAULT_EXERCISE = "firm-feet_apart-eyes_open-head_still"


@dataclass(frozen=True)
class Exercise:
    code: str
    name: str
    assessment: str
    factors: Mapping[str, str]


def _standing(surface: str, stance: str, vision: str, head: str) -> Exercise:
    levels = (surface, stance, vision, head)
    name = f"{stance} on {surface} ground, {vision}, {head}".replace("foam ground", "foam")
    return Exercise(
        code="-".join(levels),
        name=name.replace("_", " ").capitalize(),
        assessment="standing",
        factors=dict(zip(STANDING_FACTORS, levels, strict=True)),
    )


def _reach(stance_leg: str, direction: str) -> Exercise:
    return Exercise(
        code=f"y_balance-{stance_leg}-{direction}",
        name=f"Y-Balance, {direction} reach on the {stance_leg} leg",
        assessment="y_balance",
        factors={"stance_leg": stance_leg, "direction": direction},
    )


EXERCISES: Mapping[str, Exercise] = {
    exercise.code: exercise
    for exercise in (
        *(_standing(*levels) for levels in product(*STANDING_FACTORS.values())),
        *(_reach(*levels) for levels in product(STANCE_LEGS, REACH_DIRECTIONS)),
        Exercise("walking", "Walking", "walking", {}),
    )
}


def exercise_codes(assessment: str) -> list[str]:
    return [code for code, exercise in EXERCISES.items() if exercise.assessment == assessment]
