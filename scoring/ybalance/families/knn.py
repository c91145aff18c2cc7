"""`knn_dtw`: the paper's baseline, the mean of the nearest reaches by dynamic time warping.

The paper gives no settings. Ours are five neighbours from the same direction, compared on the z
acceleration at 6.4 Hz, less its value at the start. Its artifact would hold patients' recordings,
so it is evaluated and never served.
"""

from collections.abc import Sequence
from dataclasses import dataclass
from itertools import compress

import numpy as np

from scoring.arrays import Floats
from scoring.learning.examples import Example, Labelled
from scoring.learning.family import FitOptions, Parameters
from scoring.ybalance.directions import UsualReach, directions_of, examples_of, percents_of
from scoring.ybalance.families.intervals import ReachFamily

NEIGHBOURS = 5
_BLOCK_SAMPLES = 8


@dataclass(frozen=True)
class NearestReaches:
    data: Sequence[Labelled]

    def estimate(self, examples: Sequence[Example]) -> tuple[Floats, Floats]:
        from dtaidistance import dtw

        usual, directions = UsualReach.of(self.data), directions_of(examples)
        known_directions = directions_of(examples_of(self.data))
        percents = usual.mean_percent[directions]
        for direction in np.intersect1d(directions, known_directions):
            rows = np.flatnonzero(directions == direction).tolist()
            known = list(compress(self.data, known_directions == direction))
            series = [_series(one) for one in (*(examples[r] for r in rows), *examples_of(known))]
            block = ((0, len(rows)), (len(rows), len(series)))
            distances = dtw.distance_matrix(series, block=block, compact=True, use_c=True)
            nearest = np.reshape(distances, (len(rows), -1)).argsort(axis=1)[:, :NEIGHBOURS]
            percents[rows] = percents_of(known)[nearest].mean(axis=1)
        return percents, usual.spread_percent[directions]

    def export(self) -> Parameters:
        raise LookupError("knn_dtw is for evaluation only.")


def _series(example: Example) -> Floats:
    acc_mps2 = example.signals["acc_z_mps2"]
    whole = len(acc_mps2) // _BLOCK_SAMPLES * _BLOCK_SAMPLES
    means = acc_mps2[:whole].reshape(-1, _BLOCK_SAMPLES).mean(axis=1, dtype=float)
    return np.asarray(means - means[0])


def _fit(data: Sequence[Labelled], options: FitOptions) -> NearestReaches:
    return NearestReaches(data)


KNN_DTW = ReachFamily(_fit, None, calibration_folds=2)
