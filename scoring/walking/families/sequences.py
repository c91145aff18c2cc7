"""What both families share: standard scores, mirroring, and batches of windows."""

from collections.abc import Callable, Mapping, Sequence
from dataclasses import dataclass

import numpy as np

from scoring.arrays import Floats
from scoring.learning.examples import Example, Labelled
from scoring.learning.family import Parameters
from scoring.walking.alignment import Aligned
from scoring.walking.features import (
    STRIDE,
    aligned_from,
    at_full_rate,
    mirrored,
    mirrored_momentum,
)

Inputs = Callable[[Aligned], Floats]
Weights = Mapping[str, Floats]
_INPUT_LIMIT = 8.0  # standard deviations, so that one knock on a sensor cannot run away


@dataclass(frozen=True)
class SequenceModel:
    """Plain arrays and the numpy function that runs them, so serving needs no torch.

    It averages its answers for the walk and its mirror image, so it favours neither side.
    """

    inputs: Inputs
    forward: Callable[[Weights, Floats], Floats]  # (batch, time, input) to (batch, time, 15)
    arrays: Weights

    def predict(self, examples: Sequence[Example]) -> list[Floats]:
        return [self._predict(aligned_from(example.signals)) for example in examples]

    def export(self) -> Parameters:
        return Parameters(arrays=self.arrays)

    def _predict(self, aligned: Aligned) -> Floats:
        arrays = {name: array.astype(np.float32) for name, array in self.arrays.items()}
        both = np.stack([self.inputs(aligned), self.inputs(mirrored(aligned))])
        outputs = self.forward(arrays, _standard(both, arrays)) * arrays["output_spread"]
        plain, mirror = (at_full_rate(output, len(aligned.channels)) for output in outputs)
        return (plain + mirrored_momentum(mirror)) / 2


class Clips:
    """Walks and their mirror images in standard scores, end to end."""

    def __init__(self, data: Sequence[Labelled], inputs: Inputs) -> None:
        features, targets = [], []
        for item in data:
            aligned, label = aligned_from(item.example.signals), np.asarray(item.label)[::STRIDE]
            features += [inputs(aligned), inputs(mirrored(aligned))]
            targets += [label, mirrored_momentum(label)]
        self._lengths = np.array([len(target) for target in targets])
        self._starts = np.cumsum(self._lengths) - self._lengths
        x, y = np.vstack(features), np.vstack(targets).reshape(-1, 15).astype(np.float32)
        self.scales = {
            "input_mean": x.mean(axis=0),
            "input_spread": x.std(axis=0) + 1e-6,
            "output_spread": y.std(axis=0) + 1e-9,
        }
        self.x, self.y = _standard(x, self.scales), y / self.scales["output_spread"]

    def batch(self, size: int, length: int, rng: np.random.Generator) -> tuple[Floats, ...]:
        """Inputs, targets, and a mask that is 0 past the end of a short clip."""
        clips = rng.integers(len(self._lengths), size=size)
        lengths = self._lengths[clips, None]
        steps = rng.integers(np.maximum(lengths - length, 0) + 1) + np.arange(length)
        rows = self._starts[clips, None] + np.minimum(steps, lengths - 1)
        return self.x[rows], self.y[rows], (steps < lengths)[..., None].astype(np.float32)


def _standard(inputs: Floats, scales: Weights) -> Floats:
    scores = (inputs - scales["input_mean"]) / scales["input_spread"]
    return np.clip(scores, -_INPUT_LIMIT, _INPUT_LIMIT).astype(np.float32)
