"""The interface of a model family: one way to fit a model, store it, and serve it again."""

from collections.abc import Mapping, Sequence
from dataclasses import dataclass, field
from typing import Any, Protocol, runtime_checkable

from numpy.typing import NDArray

from scoring.arrays import Floats
from scoring.learning.examples import Example, Labelled


@dataclass(frozen=True)
class FitOptions:
    seed: int = 0
    paper_budget: bool = False  # train for as long as the family's paper does
    validation: frozenset[str] = frozenset()  # the participants to stop early on, if prescribed


@dataclass(frozen=True)
class Parameters:
    """All that a fit leaves behind. None of it is code, so loading it runs none."""

    settings: Mapping[str, Any] = field(default_factory=dict)  # JSON
    arrays: Mapping[str, NDArray[Any]] = field(default_factory=dict)
    graphs: Mapping[str, bytes] = field(default_factory=dict)  # ONNX


class Predictor(Protocol):
    def predict(self, examples: Sequence[Example]) -> list[Floats]:
        """One array for each example. The task says what it holds: probabilities, say."""


class Fitted(Predictor, Protocol):
    def export(self) -> Parameters: ...


@runtime_checkable
class Explainer(Protocol):
    """A predictor that can tell how far each measure moved one prediction."""

    def drivers(self, example: Example) -> list[dict[str, Any]]: ...


class Family(Protocol):
    """Only `fit` and `export` may import torch or scikit-learn; serving needs neither."""

    def fit(self, data: Sequence[Labelled], options: FitOptions) -> Fitted:
        """Scaling, tuning, calibration and early stopping all happen in here, on `data` alone."""

    def load(self, parameters: Parameters) -> Predictor: ...
