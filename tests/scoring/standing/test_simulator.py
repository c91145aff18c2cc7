import numpy as np
import pytest

from benchmarks import starter_model as ranges
from scoring.exercises import DEFAULT_EXERCISE
from scoring.inputs import Attempt, SourceFile
from scoring.standing.assessment import ASSESSMENT
from scoring.standing.simulator import Person, simulate_person, simulate_ratings, simulate_trial

HARDEST = "foam-single_leg-eyes_closed-head_yaw"


def trial_of(seed):
    rng = np.random.default_rng(seed)
    return simulate_trial(simulate_person(rng), DEFAULT_EXERCISE, rng, duration_s=10)


def test_a_seed_decides_the_file():
    assert trial_of(1).csv == trial_of(1).csv != trial_of(2).csv


def test_the_instrument_recovers_the_simulated_sway_from_the_file():
    rng = np.random.default_rng(3)
    trial = simulate_trial(Person(ability=0), DEFAULT_EXERCISE, rng, 20, sample_rate_hz=60)

    analysis = ASSESSMENT.analyse([SourceFile("a.csv", trial.csv)], Attempt(DEFAULT_EXERCISE))

    assert analysis.quality.verdict == "valid"
    assert analysis.recording["sample_rate_hz"] == pytest.approx(60)
    true_pitch_deg = trial.motion.tilt_deg[:, 0].std()
    assert analysis.measures["rms_pitch_deg"] == pytest.approx(true_pitch_deg, rel=0.1)


def test_an_able_person_on_the_easiest_exercise_is_rated_easy_and_never_steps():
    rng = np.random.default_rng(4)
    trial = simulate_trial(Person(ability=1), DEFAULT_EXERCISE, rng)
    assert trial.step_outs == 0
    assert set(simulate_ratings(trial, rng, raters=5)) <= {1, 2}


def test_a_frail_person_on_the_hardest_exercise_steps_out_and_raters_see_it():
    rng = np.random.default_rng(5)
    trial = simulate_trial(Person(ability=-2), HARDEST, rng)
    assert trial.step_outs >= 4
    assert min(simulate_ratings(trial, rng, raters=5)) >= 4


def test_raters_sometimes_disagree():
    rng = np.random.default_rng(6)
    panels = [simulate_ratings(trial_of(seed), rng) for seed in range(20)]
    assert 0 < sum(len(set(panel)) > 1 for panel in panels) < 20


@pytest.mark.parametrize(("surface", "eyes"), ranges.CONDITIONS)
def test_healthy_people_sway_as_much_as_on_a_real_force_plate(shared_data, surface, eyes):
    real = ranges.force_plate_rms_deg(shared_data / "forceplate", surface, eyes)
    simulated = ranges.simulated_rms_deg(surface, eyes, ranges.HEALTHY_ABILITY, people=80)
    assert np.median(simulated) == pytest.approx(np.median(real), rel=0.25)


def test_every_quiet_phone_trial_lies_inside_the_simulated_range(shared_data):
    real = ranges.quiet_phone_rms_deg(shared_data / "standing")
    simulated = ranges.simulated_rms_deg("firm", "open", mean_ability=0, people=150)
    assert len(real) == 15
    assert min(simulated) < min(real) < max(real) < max(simulated)
