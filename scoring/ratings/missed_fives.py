"""The safety gate: a candidate may not clearly miss more 5s than the serving model."""

from math import comb

import numpy as np

from scoring.arrays import Floats
from scoring.learning.yardstick import Data, Objection
from scoring.ratings.distributions import labels_of, median_rating
from scoring.ratings.review import PLAUSIBLE_FIVE

CLEAR = 0.05


def missed_fives_objection(data: Data, candidate: Floats, serving: Floats) -> Objection | None:
    """An exact sign test on the 5s that only one of the two models finds.

    It counts repetitions, not people, so it objects sooner than resampling people would; here that
    is the safe side. A serving model whose 5s are mostly false alarms finds them all too cheaply,
    so against such a one a 5 that the candidate sends for review counts as found.
    """
    fives = labels_of(data) == 5
    by_serving, by_candidate = median_rating(serving) == 5, median_rating(candidate) == 5
    if np.sum(by_serving & ~fives) > np.sum(by_serving & fives):
        by_candidate = candidate[:, -1] >= PLAUSIBLE_FIVE
    lost = int(np.sum(fives & by_serving & ~by_candidate))
    won = int(np.sum(fives & by_candidate & ~by_serving))
    by_luck = sum(comb(lost + won, k) for k in range(won + 1)) / 2 ** (lost + won)
    if by_luck >= CLEAR:
        return None
    return Objection(
        "misses_more_fives",
        f"Of {fives.sum()} examples labelled 5, the candidate misses "
        f"{np.sum(fives & ~by_candidate)} and the serving model {np.sum(fives & ~by_serving)}.",
        "Rate more attempts that were too hard, from several participants.",
    )
