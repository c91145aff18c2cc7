"""The gates that a candidate must pass before it serves."""

from collections.abc import Mapping
from dataclasses import dataclass
from typing import Any

import numpy as np

from scoring.learning.noise import noise_margins
from scoring.learning.yardstick import Data, Objection, Predictions, Yardstick

_ROUNDING = 1e-9


@dataclass(frozen=True)
class Candidate:
    family: str
    loss: float
    gain: float  # over the constant guess
    margin: float  # the gain that noise could explain
    objection: Objection | None


@dataclass(frozen=True)
class Contest:
    """Predictions for people that each model never saw, side by side."""

    yardstick: Yardstick
    data: Data
    families: Mapping[str, Predictions]
    constant: Predictions
    serving: Predictions | None

    def loss(self, predictions: Predictions) -> float:
        return float(self.yardstick.losses(self.data, predictions).mean())

    def ranking(self, seed: int) -> list[Candidate]:
        """Those that pass every gate come first, and within each group the least loss."""
        losses = np.array([self.yardstick.losses(self.data, p) for p in self.families.values()])
        gains = self.yardstick.losses(self.data, self.constant) - losses
        margins = noise_margins(gains, [item.participant for item in self.data], seed)
        candidates = [
            Candidate(family, loss, gain, margin, self._objection(family, loss, gain, margin))
            for family, loss, gain, margin in zip(
                self.families,
                losses.mean(axis=1).tolist(),
                gains.mean(axis=1).tolist(),
                margins.tolist(),
                strict=True,
            )
        ]
        return sorted(candidates, key=lambda one: (one.objection is not None, one.loss))

    def _objection(self, family: str, loss: float, gain: float, margin: float) -> Objection | None:
        result = (
            f"On people it never saw, the best family ({family}) has a "
            f"{self.yardstick.loss_label} of {loss:.3g}"
        )
        if not gain > _ROUNDING:
            return Objection(
                "no_better_than_constant",
                f"{result}, and a constant guess has {loss + gain:.3g}.",
                "Check that each label belongs to its recording, then label easier and harder "
                "attempts by more participants.",
            )
        if not gain > margin:
            return Objection(
                "within_noise",
                f"{result}, against {loss + gain:.3g} for a constant guess. That gain of "
                f"{gain:.2g} is within the noise of {margin:.2g}.",
                "Add labels for more participants: new people reduce the noise more than new "
                "labels for the same people do.",
            )
        if self.serving is not None and loss > self.loss(self.serving) + _ROUNDING:
            return Objection(
                "worse_than_serving",
                f"{result}, and the serving model has {self.loss(self.serving):.3g}.",
                "The serving model is still the better one. Labels where it is wrong or unsure "
                "help most.",
            )
        return self.yardstick.objection_to_candidate(self.data, self.families[family], self.serving)

    def praise(self, winner: Candidate) -> str:
        serving = "" if self.serving is None else f"{self.loss(self.serving):.3g}"
        return (
            f"On people it never saw, {winner.family} has a {self.yardstick.loss_label} of "
            f"{winner.loss:.3g}, against {winner.loss + winner.gain:.3g} for a constant guess"
            + (f" and {serving} for the serving model." if serving else ".")
        )

    def as_json(self, ranking: list[Candidate]) -> dict[str, Any]:
        baselines = {self.yardstick.constant_name: self.constant, "serving": self.serving}
        return {
            "loss": self.yardstick.loss_name,
            "candidate": ranking[0].family,
            "families": {name: self._metrics(p) for name, p in self.families.items()},
            "baselines": {name: self._metrics(p) for name, p in baselines.items() if p is not None},
            "gates": {
                one.family: {
                    "gain": round(one.gain, 4),
                    "noise": round(one.margin, 4),
                    "objection": one.objection and one.objection.code,
                }
                for one in ranking
            },
        }

    def _metrics(self, predictions: Predictions) -> dict[str, float]:
        metrics = self.yardstick.metrics(self.data, predictions)
        return {name: round(float(value), 4) for name, value in metrics.items()}
