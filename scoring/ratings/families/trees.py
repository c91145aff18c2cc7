"""A fitted forest as flat arrays, walked by numpy: small, and served without scikit-learn."""

from collections.abc import Iterator
from dataclasses import dataclass
from typing import Any

import numpy as np
from numpy.typing import NDArray

from scoring.arrays import Floats
from scoring.ratings.distributions import expected_rating
from scoring.ratings.scale import RATINGS

Nodes = NDArray[np.int32]
_SHARE_STEPS = 2**16 - 1


@dataclass(frozen=True)
class Trees:
    """One row a node. A leaf is its own child, so every tree can take the same number of steps."""

    roots: Nodes
    children: Nodes  # (nodes, 2), for at most the threshold and for above it
    feature: NDArray[np.int16]
    threshold: NDArray[np.float32]
    shares: NDArray[np.uint16]  # (nodes, 5), of each rating, in 65,535ths

    @classmethod
    def of(cls, forest: Any) -> "Trees":
        """From a scikit-learn forest classifier whose classes are ratings."""
        trees = [estimator.tree_ for estimator in forest.estimators_]
        sizes = [tree.node_count for tree in trees]
        roots = np.cumsum(sizes) - sizes
        local = np.vstack([np.column_stack([t.children_left, t.children_right]) for t in trees])
        own = np.arange(len(local))[:, None]
        children = np.where(local < 0, own, local + np.repeat(roots, sizes)[:, None])
        shares = np.zeros((len(local), len(RATINGS)))
        shares[:, forest.classes_ - 1] = np.vstack([tree.value[:, 0] for tree in trees])
        return cls(
            roots.astype(np.int32),
            children.astype(np.int32),
            np.concatenate([tree.feature for tree in trees]).clip(min=0).astype(np.int16),
            _rounded_down(np.concatenate([tree.threshold for tree in trees])),
            np.round(shares * _SHARE_STEPS).astype(np.uint16),
        )

    def probabilities(self, row: Floats) -> Floats:
        *_, leaves = self._walk(row)
        return np.asarray(self.shares[leaves].mean(axis=0) / _SHARE_STEPS)

    def effects(self, row: Floats) -> Floats:
        """Each split's change in the expected rating, credited to the feature that it tests."""
        path = np.array(list(self._walk(row)))
        changes = np.diff(expected_rating(self.shares[path] / _SHARE_STEPS), axis=0)
        totals = np.bincount(self.feature[path[:-1]].ravel(), changes.ravel(), minlength=len(row))
        return totals / len(self.roots)

    def _walk(self, row: Floats) -> Iterator[Nodes]:
        row, nodes = row.astype(np.float32), self.roots
        while True:
            yield nodes
            above = row[self.feature[nodes]] > self.threshold[nodes]
            nodes, parents = self.children[nodes, above.view(np.int8)], nodes
            if np.array_equal(nodes, parents):
                return


def _rounded_down(thresholds: Floats) -> NDArray[np.float32]:
    """Rounding up could send a value that is just above a threshold down the wrong branch."""
    nearest = thresholds.astype(np.float32)
    return np.where(nearest > thresholds, np.nextafter(nearest, np.float32(-np.inf)), nearest)
