import statistics
from dataclasses import replace

import numpy as np
import pytest
from sklearn.preprocessing import scale
from sklearn.svm import SVC

from scoring.findings import Verdict
from scoring.learning.evaluation import EvaluateOptions, evaluate
from scoring.learning.examples import Example
from scoring.learning.family import FitOptions
from scoring.learning.splits import participant_folds
from scoring.standing.measure_table import MEASURES
from scoring.standing.sets import pairwise, protocol
from scoring.standing.sets.elimination import elimination_ranks
from scoring.standing.sets.features import SET_FEATURES
from scoring.standing.sets.task import ORDINAL, TASK
from tests.scoring.learning.studies import sets


def features_of(values, step_outs=None):
    trials = [
        Example("e", dict.fromkeys(MEASURES, value), events={"step_outs": {"count": count}})
        for value, count in zip(values, step_outs or [0] * len(values), strict=True)
    ]
    (row,) = SET_FEATURES.values([Example("e", repetitions=tuple(trials))])
    return dict(zip(SET_FEATURES.names, row, strict=True))


def test_a_set_has_baos_61_features():
    values = [1.0, 4.0, 2.0, 9.0]
    features = features_of(values, step_outs=[0, 2, 0, 0])
    assert len(features) == 61
    assert [features[f"{name}_rms_deg"] for name in ("mean", "min", "max", "median")] == [
        4,
        1,
        9,
        3,
    ]
    assert features["sd_path_length_deg"] == pytest.approx(statistics.stdev(values))
    assert features["trials_without_step_out"] == 4.5


@pytest.mark.parametrize(("slope", "trend"), [(0.006, 1), (0.004, 0), (-0.004, 0), (-0.006, -1)])
def test_a_trend_is_flat_inside_the_dead_band(slope, trend):
    assert features_of([1 + slope * k for k in range(6)])["trend_rms_deg"] == trend


def test_a_set_of_one_has_no_spread_and_no_trend():
    features = features_of([2.0])
    assert (features["sd_rms_deg"], features["trend_rms_deg"]) == (0, 0)


@pytest.mark.parametrize("classes", [(2, 5), (1, 2, 3, 4, 5)])
def test_votes_equal_libsvms_own(classes):
    rng = np.random.default_rng(0)
    labels = rng.choice(classes, 120)
    matrix = rng.normal(size=(120, 4)) + labels[:, None] * [1, 0.5, 0, 0]
    theirs = SVC(C=0.1, kernel="linear", class_weight="balanced").fit(scale(matrix), labels)
    ours = pairwise.fit_pairwise(matrix, labels, 0.1).votes(matrix)
    assert ours.tolist() == theirs.predict(scale(matrix)).tolist()


def test_backward_elimination_keeps_the_features_that_matter_until_last():
    rng = np.random.default_rng(1)
    matrix = rng.normal(size=(150, 5))
    labels = np.digitize(2 * matrix[:, 3] + matrix[:, 1], [-1, 1]) + 1
    folds = participant_folds([str(row % 6) for row in range(150)], 3, seed=0)

    ranks = elimination_ranks(matrix, labels, folds, cost=1.0)

    assert (ranks[3], ranks[1]) == (1, 2)
    assert sorted(ranks) == [1, 2, 3, 4, 5]


def test_baos_protocol_reports_five_levels_three_bands_and_the_rankings(monkeypatch):
    monkeypatch.setattr(pairwise, "COSTS", (0.1, 1.0))
    monkeypatch.setattr(protocol, "elimination_ranks", lambda *_: np.arange(61.0, 0, -1))

    report = evaluate(TASK, sets(), EvaluateOptions(paper_protocol=True))

    svm, majority = report["families"]["svm"], report["baselines"]["majority"]
    assert svm["band_accuracy"] > svm["accuracy"] > majority["accuracy"]
    assert np.sum(report["details"]["svm"]["band_confusion"]) == len(sets())
    firsts = [table["rows"][0][0] for table in report["tables"]]
    assert firsts == ["svm - self_rating", "trials_without_step_out", "duration_s", "trend"]


def test_one_doubtful_repetition_sends_its_set_for_review():
    model = TASK.package("ordinal", ORDINAL.fit(sets(), FitOptions()), sets())
    first, *others = sets()[0].example.repetitions
    doubtful = Example("e", repetitions=(replace(first, verdict=Verdict.ATTENTION), *others))
    reasons = model.estimate(doubtful).score["review_reasons"]
    assert "doubtful_quality" in {reason["code"] for reason in reasons}
