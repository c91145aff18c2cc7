from datetime import date, timedelta

import pytest

from scoring.exercises import DEFAULT_EXERCISE as EASIEST
from scoring.exercises import EXERCISES, STANDING_FACTORS, exercise_codes
from scoring.progress.next_exercise import RatedSet, Step, suggest_next

HARDEST = "foam-single_leg-eyes_closed-head_yaw"
TOGETHER = "firm-feet_together-eyes_open-head_still"
SEMI_TANDEM = "firm-semi_tandem-eyes_open-head_still"


def rated(exercise, rating, days_ago=0):
    return RatedSet(exercise, date(2026, 3, 20) - timedelta(days_ago), rating, by_therapist=True)


def levels(code):
    return [STANDING_FACTORS[name].index(level) for name, level in EXERCISES[code].factors.items()]


@pytest.mark.parametrize(("rating", "move"), [(1, 1), (2, 1), (3, 0), (4, 0), (5, -1)])
def test_every_exercise_moves_one_level_of_one_factor(rating, move):
    for code in exercise_codes("standing"):
        suggestion = suggest_next([rated(code, rating)])
        moves = [new - old for new, old in zip(levels(suggestion.code), levels(code), strict=True)]
        at_an_end = (code, move) in ((HARDEST, 1), (EASIEST, -1))
        assert sorted(moves) == sorted([0, 0, 0, 0 if at_an_end else move])


def test_the_reason_gives_the_evidence_and_the_change():
    assert suggest_next([rated(EASIEST, 2)]).reason == (
        'On 20 Mar 2026, a therapist rated "Feet apart on firm ground, eyes open, head still" '
        "2 (easy). Make it harder: feet together instead of feet apart."
    )


def test_an_unsafe_set_outranks_a_later_easy_one_that_day():
    suggestion = suggest_next([rated(EASIEST, 1), rated(SEMI_TANDEM, 5)])
    assert (suggestion.code, suggestion.step) == (TOGETHER, Step.EASIER)


def test_an_unsafe_exercise_is_avoided_for_two_weeks():
    assert suggest_next([rated(TOGETHER, 1), rated(SEMI_TANDEM, 5, 14)]).code != SEMI_TANDEM
    assert suggest_next([rated(TOGETHER, 1), rated(SEMI_TANDEM, 5, 15)]).code == SEMI_TANDEM


def test_one_easy_set_after_an_unsafe_one_is_not_enough():
    history = [rated(TOGETHER, 2, 1), rated(TOGETHER, 5, 2)]
    assert suggest_next(history).step is Step.SAME
    assert suggest_next([rated(TOGETHER, 2), *history]).step is Step.HARDER


def test_when_the_easiest_is_unsafe_a_review_is_asked_for():
    assert "in person" in suggest_next([rated(EASIEST, 5)]).reason


def test_an_exercise_that_is_getting_worse_is_never_made_harder():
    easy = [rated(TOGETHER, 1, days_ago=20)]
    held = suggest_next(easy, worsening={TOGETHER})
    assert (held.code, held.step) == (TOGETHER, Step.SAME)
    assert "worse than this person's baseline" in held.reason
    assert suggest_next(easy, worsening={EASIEST}).step is Step.HARDER
    assert suggest_next([rated(TOGETHER, 5)], worsening={TOGETHER}).step is Step.EASIER
