"""The one rule that the starter takes from the scale's wording: a step-out is at least a 4.

A touch of support can leave no trace in the trunk's sway, so no fit to sway would find it.
"""

from collections.abc import Sequence
from dataclasses import dataclass
from typing import Any

import numpy as np

from scoring.arrays import Floats
from scoring.learning.examples import Example
from scoring.learning.family import Explainer, Predictor
from scoring.ratings.distributions import expected_rating
from scoring.standing.features import step_out_count

STEP_OUT_RATING = 4


@dataclass(frozen=True)
class WithStepOutRule:
    fitted: Predictor

    def predict(self, examples: Sequence[Example]) -> list[Floats]:
        return [
            _raised(probabilities) if _reported_step_outs(example) else probabilities
            for example, probabilities in zip(examples, self.fitted.predict(examples), strict=True)
        ]

    def drivers(self, example: Example) -> list[dict[str, Any]]:
        drivers = self.fitted.drivers(example) if isinstance(self.fitted, Explainer) else []
        if not (count := _reported_step_outs(example)):
            return drivers
        (probabilities,) = self.fitted.predict([example])
        effect = float(expected_rating(_raised(probabilities) - probabilities))
        return [*drivers, {"measure": "step_outs", "value": count, "effect": effect}]


def _reported_step_outs(example: Example) -> int:
    """A detected step-out may be a false alarm, so it asks for review and sets no floor."""
    given = example.events.get("step_outs", {}).get("source") == "given"
    return step_out_count(example) if given else 0


def _raised(probabilities: Floats) -> Floats:
    floor = STEP_OUT_RATING - 1
    return np.concatenate(
        [np.zeros(floor), [probabilities[: floor + 1].sum()], probabilities[floor + 1 :]]
    )
