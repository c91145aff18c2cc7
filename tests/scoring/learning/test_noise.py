import numpy as np
import pytest
from scipy import stats

from scoring.learning.noise import noise_margins
from scoring.learning.paired import paired_t_test


@pytest.mark.parametrize("people", [5, 40])
def test_for_one_candidate_the_margin_is_students_interval_over_people(people):
    rng = np.random.default_rng(0)
    gains = rng.normal(size=(people, 1)) + rng.normal(size=(people, 10))
    expected = stats.t.ppf(0.975, people - 1) * stats.sem(gains.mean(axis=1))

    (margin,) = noise_margins(gains.reshape(1, -1), np.repeat(range(people), 10), seed=0)

    assert margin == pytest.approx(expected, rel=0.1)


def test_independent_candidates_raise_the_margin_as_sidak_says_and_copies_do_not():
    gains = np.random.default_rng(1).normal(size=(5, 300))
    alone, among_five, among_copies = (
        noise_margins(rows, range(300), seed=0)[0] for rows in (gains[:1], gains, gains[[0] * 5])
    )
    sidak = stats.norm.ppf(0.975 ** (1 / 5)) / stats.norm.ppf(0.975)
    assert among_five / alone == pytest.approx(sidak, rel=0.08)
    assert among_copies == pytest.approx(alone)


def test_the_best_of_five_useless_candidates_rarely_clears_its_margin():
    rng, people = np.random.default_rng(2), np.repeat(range(6), 8)
    passed = 0
    for seed in range(200):
        gains = rng.normal(size=(5, 6))[:, people] + rng.normal(size=(5, 48))
        passed += np.any(gains.mean(axis=1) > noise_margins(gains, people, seed))
    assert passed <= 10


def test_the_paired_t_test_equals_scipys():
    first, second = np.random.default_rng(3).normal(size=(2, 30))
    assert paired_t_test(first, second)[1] == pytest.approx(
        stats.ttest_rel(first, second).pvalue, rel=0.01
    )
    assert paired_t_test([2, 3], [1, 2]) == (1, None)
