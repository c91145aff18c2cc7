import math

import pytest

from benchmarks.y_balance import real_baselines
from scoring.exercises import DEFAULT_EXERCISE
from scoring.inputs import InvalidField
from scoring.ybalance.distances import reach_percent

AHEAD, BEHIND = "y_balance-left-anterior", "y_balance-right-posteromedial"


def test_a_reach_is_a_percentage_of_leg_length():
    assert reach_percent(AHEAD, 54, 90) == 60


@pytest.mark.parametrize(
    ("exercise", "reach_cm", "leg_length_cm", "field", "words"),
    [
        (AHEAD, 54, None, "leg_length_cm", "Set the participant's"),
        (AHEAD, 54, 0.9, "leg_length_cm", "centimetres"),
        (AHEAD, 0.54, 90, "reach_cm", "metres"),
        (AHEAD, 22, 90, "reach_cm", "inches"),
        (BEHIND, 37, 90, "reach_cm", "inches"),
        (BEHIND, 940, 90, "reach_cm", "millimetres"),
        (AHEAD, math.nan, 90, "reach_cm", "implausible"),
        (DEFAULT_EXERCISE, 54, 90, "reach_cm", "Only a Y-Balance"),
    ],
)
def test_an_impossible_value_is_named(exercise, reach_cm, leg_length_cm, field, words):
    with pytest.raises(InvalidField, match=words) as refusal:
        reach_percent(exercise, reach_cm, leg_length_cm)
    assert refusal.value.name == field


def test_every_real_reach_is_plausible_and_the_baselines_give_the_known_errors(shared_data):
    expected = {"direction_mean": 12.2, "person_mean": 7.2}
    assert real_baselines(shared_data) == pytest.approx(expected, abs=0.05)
