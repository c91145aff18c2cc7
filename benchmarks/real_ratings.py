"""The learning code on real clinicians' ratings: python -m benchmarks.real_ratings [SEEDS]

The data are finger-tapping tests (Islam et al. 2023), not balance. Their 0-4 becomes our 1-5.
Ten seeds take about ten minutes.
"""

import csv
import sys
from collections import defaultdict
from pathlib import Path

import numpy as np

from benchmarks.data import data_folder
from scoring.learning.average import AverageFamily
from scoring.learning.cross_validation import BestOf, Recipe, folds_of, out_of_fold, recipes_of
from scoring.learning.evaluation import NESTED_FOLDS
from scoring.learning.examples import Example, Labelled
from scoring.learning.family import Family, FitOptions
from scoring.learning.features import Feature, FeatureSet
from scoring.ratings.agreement import agreement_report
from scoring.ratings.consensus import consensus
from scoring.ratings.families.forest import ForestFamily
from scoring.ratings.families.ordinal import OrdinalFamily
from scoring.ratings.yardstick import RatingYardstick

EXPERTS = ("expert_1", "expert_2", "expert_3")
NOT_FEATURES = {"participant", "consensus", "non_expert_1", "non_expert_2", *EXPERTS}
YARDSTICK = RatingYardstick()
SHOWN = ("mae", "auroc", "accuracy", "calibration_error")


def read_finger_tapping(folder: Path) -> list[Labelled]:
    data = []
    with (folder / "ratings" / "finger_tapping.csv").open() as file:
        for number, row in enumerate(csv.DictReader(file)):
            ratings = {expert: int(row[expert]) + 1 for expert in EXPERTS}
            measures = {name: float(cell) for name, cell in row.items() if name not in NOT_FEATURES}
            label = consensus(ratings.values()).rating
            example = Example("finger_tapping", measures)
            data.append(Labelled(str(number), row["participant"], example, label, ratings))
    return data


def families_for(data: list[Labelled]) -> dict[str, Family]:
    names = data[0].example.measures
    features = FeatureSet(
        tuple(Feature(n, lambda example, n=n: example.measures[n]) for n in names)
    )
    members: dict[str, Family] = {
        "ordinal": OrdinalFamily(features),
        "forest": ForestFamily(features),
    }
    return {**members, "average": AverageFamily(members)}


def limited(recipe: Recipe, size: int | None, seed: int) -> Recipe:
    """The recipe, given only `size` random items of each training fold."""
    if size is None:
        return recipe
    return lambda train, test: recipe(
        [train[row] for row in np.random.default_rng(seed).permutation(len(train))[:size]], test
    )


def compare_families(data: list[Labelled], size: int | None, seeds: int) -> None:
    families = families_for(data)
    results = defaultdict(list)
    for seed in range(seeds):
        recipes = recipes_of(families, FitOptions(seed))
        extra = {"constant": YARDSTICK.constant_guess}
        if size is None:
            extra["chosen"] = BestOf(recipes, YARDSTICK, NESTED_FOLDS, seed)
        for name, recipe in (recipes | extra).items():
            predictions = out_of_fold(limited(recipe, size, seed), data, folds_of(data, 5, seed))
            metrics = YARDSTICK.metrics(data, predictions)
            results[name].append([metrics[metric] for metric in SHOWN])
    print(f"{size or 'All'} training items, mean (SD) over {seeds} fold seeds")
    for name, rows in results.items():
        cells = zip(SHOWN, np.mean(rows, axis=0), np.std(rows, axis=0), strict=True)
        print(f"  {name:9}", *(f"{m} {mean:.3f} ({sd:.3f})" for m, mean, sd in cells), flush=True)


def main(seeds: int) -> None:
    data = read_finger_tapping(data_folder())
    report = agreement_report([(item.ratings, None) for item in data])
    print(f"Alpha: ordinal {report['alpha_ordinal']}, nominal {report['alpha_nominal']}")
    for name, metrics in YARDSTICK.references(data).items():
        print(f"  {name}: MAE {metrics['mae']:.3f}, accuracy {metrics['accuracy']:.3f}")
    for size in (30, 120, None):
        compare_families(data, size, seeds)


if __name__ == "__main__":
    main(int(sys.argv[1]) if len(sys.argv) > 1 else 10)
