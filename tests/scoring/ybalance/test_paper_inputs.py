import numpy as np
import pytest

from scoring.learning.examples import Earlier, Example
from scoring.ybalance.families import paper_inputs
from scoring.ybalance.families.temporal_features import temporal_features


def example(series, *earlier):
    history = tuple(Earlier(example(one)) for one in earlier)
    signals = {"acc_z_mps2": np.asarray(series, dtype=np.float32)}
    return Example("y_balance-left-anterior", signals=signals, history=history)


def test_a_reach_is_centred_on_the_persons_mean_and_padded_in_front():
    series = paper_inputs.padded(example([5] * 100, [1] * 300))
    assert series.tolist() == [0] * 550 + [3] * 100


@pytest.mark.parametrize("length", [500, 650])
def test_a_longer_reach_keeps_both_its_ends(length):
    series = paper_inputs.padded(example(np.linspace(-1, 1, 900)), length)
    np.testing.assert_allclose(series, np.linspace(-1, 1, length), atol=1e-6)


def test_the_inputs_have_the_papers_shapes(reaches):
    examples = [item.example for item in reaches[:2]]
    assert paper_inputs.raw_points(examples).shape == (2, 100, 1)
    assert paper_inputs.temporal_windows(examples).shape == (2, 22, 14)


def test_temporal_features_equal_tsfels(reaches):
    rng = np.random.default_rng(0)
    stack = np.vstack(
        [
            paper_inputs.windows(paper_inputs.padded(reaches[4].example)),
            rng.normal(size=(3, 102)),
            rng.integers(-2, 3, size=(3, 102)),
            np.full(102, 0.1),
            np.arange(102),
        ]
    )
    expected = paper_inputs.tsfel_features(stack, "temporal")
    np.testing.assert_allclose(temporal_features(stack, 51.2), expected, rtol=1e-9, atol=1e-12)


def test_tsfels_domains_stand_side_by_side(reaches):
    examples = [reaches[0].example]
    both = paper_inputs.tsfel_windows(examples, ("temporal", "statistical"))
    assert both.shape[2] > 14
    np.testing.assert_allclose(both[..., :14], paper_inputs.temporal_windows(examples), atol=1e-4)
