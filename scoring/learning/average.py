"""A family whose prediction is the mean of other families' predictions."""

from collections.abc import Mapping, Sequence
from dataclasses import dataclass
from typing import Generic, TypeVar

import numpy as np

from scoring.arrays import Floats
from scoring.learning.drivers import Driver
from scoring.learning.examples import Example, Labelled
from scoring.learning.family import Explainer, Family, FitOptions, Fitted, Parameters, Predictor

Member = TypeVar("Member", bound=Predictor)
Stored = TypeVar("Stored")


def mean_of(predictions: Sequence[Sequence[Floats]]) -> list[Floats]:
    return [np.mean(each, axis=0) for each in zip(*predictions, strict=True)]


@dataclass(frozen=True)
class AverageModel(Generic[Member]):
    members: Mapping[str, Member]

    def predict(self, examples: Sequence[Example]) -> list[Floats]:
        return mean_of([member.predict(examples) for member in self.members.values()])

    def drivers(self, example: Example) -> list[Driver]:
        members: list[Predictor] = list(self.members.values())
        return [
            {**driver, "effect": driver["effect"] / len(members)}
            for member in members
            if isinstance(member, Explainer)
            for driver in member.drivers(example)
        ]


class FittedAverage(AverageModel[Fitted]):
    def export(self) -> Parameters:
        parts = [(name, member.export()) for name, member in self.members.items()]
        return Parameters(
            {name: dict(part.settings) for name, part in parts},
            {f"{name}/{key}": array for name, part in parts for key, array in part.arrays.items()},
            {f"{name}/{key}": graph for name, part in parts for key, graph in part.graphs.items()},
        )


@dataclass(frozen=True)
class AverageFamily:
    members: Mapping[str, Family]

    def fit(self, data: Sequence[Labelled], options: FitOptions) -> FittedAverage:
        return FittedAverage({name: one.fit(data, options) for name, one in self.members.items()})

    def load(self, parameters: Parameters) -> AverageModel[Predictor]:
        members = {}
        for name, settings in parameters.settings.items():
            arrays, graphs = _under(name, parameters.arrays), _under(name, parameters.graphs)
            members[name] = self.members[name].load(Parameters(settings, arrays, graphs))
        return AverageModel(members)


def _under(folder: str, stored: Mapping[str, Stored]) -> dict[str, Stored]:
    prefix = f"{folder}/"
    return {key.removeprefix(prefix): one for key, one in stored.items() if key.startswith(prefix)}
