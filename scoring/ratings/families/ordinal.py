"""`ordinal`: a cumulative-link model, fitted to every rater's rating rather than to the mode.

It has one weight a feature and four thresholds, so it can learn from a few dozen ratings.
"""

from collections.abc import Sequence
from dataclasses import dataclass
from typing import Any

import numpy as np

from scoring.arrays import Floats
from scoring.learning.examples import Example, Labelled
from scoring.learning.family import FitOptions, Parameters
from scoring.learning.features import FeatureSet, Scaler
from scoring.learning.splits import participant_folds
from scoring.ratings.distributions import expected_rating, rater_shares
from scoring.ratings.families.cumulative_link import CumulativeLink, fit_cumulative_link

PENALTIES = (300.0, 100.0, 30.0, 10.0, 3.0, 1.0, 0.3, 0.1, 0.03)
UNTUNED_PENALTY = 10.0  # for a single participant, who cannot be split
TUNING_FOLDS = 4
MAX_DRIVERS = 3
SMALLEST_EFFECT = 0.05  # rating points


@dataclass(frozen=True)
class OrdinalModel:
    features: FeatureSet
    scaler: Scaler
    link: CumulativeLink

    def predict(self, examples: Sequence[Example]) -> list[Floats]:
        return list(self.link.probabilities(self.scaler(self.features.matrix(examples))))

    def drivers(self, example: Example) -> list[dict[str, Any]]:
        """The measures that moved the expected rating most from an average example's.

        That move is shared out in proportion to each measure's term in the linear predictor.
        """
        inputs = self.scaler(self.features.matrix([example]))[0]
        terms = inputs * self.link.weights
        here, average = expected_rating(self.link.probabilities(np.array([inputs, 0 * inputs])))
        effects = terms * (here - average) / (terms.sum() or 1.0)
        return [
            {
                "measure": self.features.names[column],
                "value": round(float(self.features.features[column].read(example)), 3),
                "effect": round(float(effects[column]), 2),
            }
            for column in np.argsort(-np.abs(effects))[:MAX_DRIVERS]
            if abs(effects[column]) >= SMALLEST_EFFECT
        ]

    def export(self) -> Parameters:
        arrays = {
            "mean": self.scaler.mean,
            "spread": self.scaler.spread,
            "weights": self.link.weights,
            "thresholds": self.link.thresholds,
        }
        return Parameters({"features": self.features.names}, arrays)


@dataclass(frozen=True)
class OrdinalFamily:
    features: FeatureSet

    def fit(self, data: Sequence[Labelled], options: FitOptions) -> OrdinalModel:
        matrix = self.features.matrix([item.example for item in data])
        shares = rater_shares(data)
        penalty = _tuned_penalty(matrix, shares, [item.participant for item in data], options.seed)
        scaler = Scaler.of(matrix)
        link = fit_cumulative_link(scaler(matrix), shares, penalty)
        return OrdinalModel(self.features, scaler, link)

    def load(self, parameters: Parameters) -> OrdinalModel:
        arrays = parameters.arrays
        return OrdinalModel(
            self.features.select(parameters.settings["features"]),
            Scaler(arrays["mean"], arrays["spread"]),
            CumulativeLink(arrays["weights"], arrays["thresholds"]),
        )


def _tuned_penalty(matrix: Floats, shares: Floats, participants: list[str], seed: int) -> float:
    folds = participant_folds(participants, TUNING_FOLDS, seed)
    if not folds:
        return UNTUNED_PENALTY
    losses = np.zeros(len(PENALTIES))
    for train, test in folds:
        scaler = Scaler.of(matrix[train])
        seen, unseen = scaler(matrix[train]), scaler(matrix[test])
        link = None
        for position, penalty in enumerate(PENALTIES):
            link = fit_cumulative_link(seen, shares[train], penalty, start=link)
            losses[position] += link.log_loss(unseen, shares[test])
    return PENALTIES[int(np.argmin(losses))]
