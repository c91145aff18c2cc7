"""Predictions for every example from models that never saw its participant."""

from collections.abc import Callable, Mapping, Sequence
from dataclasses import dataclass
from typing import TypeAlias

from scoring.arrays import Floats
from scoring.learning.family import Family, FitOptions
from scoring.learning.progress import Steps
from scoring.learning.splits import Fold, participant_folds
from scoring.learning.yardstick import Data, Yardstick

Recipe: TypeAlias = Callable[[Data, Data], Sequence[Floats]]  # learn from one, predict the other


def recipe_of(family: Family, options: FitOptions) -> Recipe:
    """The fitted model is shown the test examples without their labels."""
    return lambda train, test: family.fit(train, options).predict([item.example for item in test])


def folds_of(data: Data, count: int, seed: int) -> list[Fold]:
    return participant_folds([item.participant for item in data], count, seed)


def out_of_fold(
    recipe: Recipe, data: Data, folds: Sequence[Fold], steps: Steps | None = None, name: str = ""
) -> list[Floats]:
    predictions: dict[int, Floats] = {}
    for number, (train, test) in enumerate(folds, 1):
        if steps:
            steps.start(f"{name}, fold {number} of {len(folds)}")
        predicted = recipe([data[index] for index in train], [data[index] for index in test])
        predictions.update(zip(test.tolist(), predicted, strict=True))
    return [predictions[index] for index in range(len(data))]


@dataclass(frozen=True)
class BestOf:
    """The recipe that picks among others by cross-validation inside its training data."""

    recipes: Mapping[str, Recipe]
    yardstick: Yardstick
    folds: int
    seed: int

    def choose(self, train: Data) -> str:
        folds = folds_of(train, self.folds, self.seed)
        if not folds:
            return next(iter(self.recipes))
        losses = {
            name: float(self.yardstick.losses(train, out_of_fold(recipe, train, folds)).mean())
            for name, recipe in self.recipes.items()
        }
        return min(losses, key=losses.__getitem__)

    def __call__(self, train: Data, test: Data) -> Sequence[Floats]:
        return self.recipes[self.choose(train)](train, test)
