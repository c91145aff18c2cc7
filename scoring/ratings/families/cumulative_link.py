"""The proportional-odds model (McCullagh 1980) with a ridge penalty, fitted by Newton's method.

P(rating <= k) = sigmoid(thresholds[k] - inputs @ weights).
"""

from dataclasses import dataclass

import numpy as np

from scoring.arrays import Floats

# Every rating counts as seen this often on an average example, which keeps the thresholds finite
# and in order when a clinic has never given one of them.
PRIOR_COUNT = 0.05
_MAX_STEPS = 50
_TINY = 1e-12


@dataclass(frozen=True)
class CumulativeLink:
    weights: Floats
    thresholds: Floats

    def cumulative(self, inputs: Floats) -> Floats:
        return 0.5 + 0.5 * np.tanh(0.5 * (self.thresholds - (inputs @ self.weights)[:, None]))

    def probabilities(self, inputs: Floats) -> Floats:
        return np.diff(self.cumulative(inputs), prepend=0.0, append=1.0, axis=1)

    def log_loss(self, inputs: Floats, shares: Floats) -> float:
        return -float(np.sum(shares * np.log(np.maximum(self.probabilities(inputs), _TINY))))


def fit_cumulative_link(
    inputs: Floats, shares: Floats, penalty: float, start: CumulativeLink | None = None
) -> CumulativeLink:
    """Minimise the log loss plus penalty / 2 * |weights|^2. `inputs` are centred."""
    width = inputs.shape[1]
    inputs = np.vstack([inputs, np.zeros(width)])
    shares = np.vstack([shares, np.full(shares.shape[1], PRIOR_COUNT)])

    def objective(link: CumulativeLink) -> float:
        if np.any(np.diff(link.thresholds) <= 0):
            return np.inf
        return link.log_loss(inputs, shares) + penalty / 2 * float(link.weights @ link.weights)

    below = np.cumsum(shares.sum(axis=0))[:-1] / shares.sum()
    link = start or CumulativeLink(np.zeros(width), np.log(below / (1 - below)))
    loss = objective(link)
    for _ in range(_MAX_STEPS):
        step = _newton_step(link, inputs, shares, penalty)
        for size in 0.5 ** np.arange(30):
            trial = CumulativeLink(
                link.weights + size * step[:width], link.thresholds + size * step[width:]
            )
            if (trial_loss := objective(trial)) <= loss:
                break
        else:
            break
        link, loss, gain = trial, trial_loss, loss - trial_loss
        if gain < 1e-7:
            break
    return link


def _newton_step(link: CumulativeLink, inputs: Floats, shares: Floats, penalty: float) -> Floats:
    """The derivatives are taken in each row's four logits, where the Hessian is tridiagonal."""
    cumulative = link.cumulative(inputs)
    density = cumulative * (1 - cumulative)
    probabilities = np.maximum(link.probabilities(inputs), _TINY)
    ratio = shares / probabilities
    curvature = ratio / probabilities

    slope = density * np.diff(ratio, axis=1)
    diagonal = slope * (1 - 2 * cumulative) + density**2 * (curvature[:, :-1] + curvature[:, 1:])
    beside = -density[:, :-1] * density[:, 1:] * curvature[:, 1:-1]
    row_sums = diagonal.copy()
    row_sums[:, :-1] += beside
    row_sums[:, 1:] += beside

    of_weights = (inputs.T * row_sums.sum(axis=1)) @ inputs + penalty * np.eye(inputs.shape[1])
    mixed = -inputs.T @ row_sums
    band = np.diag(beside.sum(axis=0), 1)
    of_thresholds = np.diag(diagonal.sum(axis=0) + 1e-9) + band + band.T
    hessian = np.block([[of_weights, mixed], [mixed.T, of_thresholds]])
    gradient = np.r_[penalty * link.weights - inputs.T @ slope.sum(axis=1), slope.sum(axis=0)]
    return np.asarray(-np.linalg.solve(hessian, gradient))
