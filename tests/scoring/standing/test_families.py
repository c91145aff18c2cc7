import subprocess
import sys
from dataclasses import replace

import numpy as np
import pytest

from scoring.learning.average import AverageFamily
from scoring.learning.examples import Example
from scoring.learning.family import FitOptions
from scoring.ratings.distributions import labels_of, median_rating
from scoring.ratings.families import network_training
from scoring.ratings.families.forest import ForestFamily
from scoring.ratings.families.network import NetworkFamily
from scoring.standing.families.networks import CNN1D
from scoring.standing.families.representations import images_of, series_of
from scoring.standing.families.tabular import FOREST, ORDINAL
from scoring.tasks import get_task
from tests.scoring.learning import studies
from tests.scoring.learning.family_contract import FamilyContract

STUDIES = {"standing": studies.repetitions, "standing_set": studies.sets}
CASES = [(task, family) for task in STUDIES for family in get_task(task).family_paths]


def smaller(family):
    match family:
        case ForestFamily():
            return replace(family, trees=20)
        case NetworkFamily():
            return replace(family, most_epochs=family.most_epochs // 5)
        case AverageFamily():
            return AverageFamily({name: smaller(one) for name, one in family.members.items()})
    return family


class TestRatingFamily(FamilyContract):
    @pytest.fixture(scope="class", params=CASES, ids="-".join)
    @classmethod
    def case(cls, request):
        return request.param

    @pytest.fixture(scope="class")
    @classmethod
    def task(cls, case):
        return get_task(case[0])

    @pytest.fixture(scope="class")
    @classmethod
    def family_name(cls, case):
        return case[1]

    @pytest.fixture(scope="class")
    @classmethod
    def family(cls, task, family_name):
        return smaller(task.family(family_name))

    @pytest.fixture(scope="class")
    @classmethod
    def data(cls, task):
        return STUDIES[task.name]()

    def test_it_learns_what_it_is_shown(self, fitted, train):
        ratings = median_rating(np.array(fitted.predict([item.example for item in train])))
        labels = labels_of(train)
        assert np.abs(ratings - labels).mean() < 0.8 * np.abs(np.median(labels) - labels).mean()

    @pytest.mark.parametrize("given", [(2, 4), (3, 3)])
    def test_absent_ratings_keep_their_column_and_stay_unlikely(self, family, train, unseen, given):
        data = studies.relabelled(train[:40], lambda item: given[item.label > 1])
        probabilities = np.array(family.fit(data, FitOptions()).predict(unseen))
        assert probabilities.shape == (len(unseen), 5)
        assert probabilities.sum(axis=1) == pytest.approx(1)
        assert probabilities.min() > 0
        assert probabilities[:, sorted({rating - 1 for rating in given})].sum(axis=1).mean() > 0.7

    def test_a_single_example_is_enough_not_to_crash(self, family, train, unseen):
        assert np.isfinite(family.fit(train[:1], FitOptions()).predict(unseen)).all()

    def test_it_is_served_without_the_training_libraries(self, model, unseen, monkeypatch, task):
        for library in ("torch", "sklearn", "scipy"):
            for name in [name for name in sys.modules if name.split(".")[0] == library]:
                monkeypatch.setitem(sys.modules, name, None)
        assert task.open(model.content).estimate(unseen[0]).score == model.estimate(unseen[0]).score


def test_importing_every_family_loads_no_training_library():
    program = (
        "import sys; from scoring.tasks import get_task;"
        f"[get_task(task).family(family) for task, family in {CASES}];"
        "print(*{'scipy', 'sklearn', 'torch', 'onnxruntime'} & set(sys.modules), end='')"
    )
    assert subprocess.check_output([sys.executable, "-c", program], text=True) == ""


def test_a_forest_names_the_measure_that_the_ratings_follow():
    data = studies.relabelled(
        studies.repetitions(), lambda item: 1 + 3 * (item.example.measures["rms_roll_deg"] > 0.7)
    )
    task = get_task("standing")
    model = task.package("forest", smaller(FOREST).fit(data, FitOptions()), data)
    driver = model.estimate(max(data, key=lambda item: item.label).example).score["drivers"][0]
    assert driver["measure"] == "rms_roll_deg"
    assert driver["effect"] > 0.5


def test_jitter_in_the_trials_length_does_not_sway_the_rating_of_a_shorter_trial():
    def lasting(example, duration_s):
        return replace(example, measures={**example.measures, "duration_s": duration_s})

    data = [
        replace(i, example=lasting(i.example, 30 + 0.001 * i.label)) for i in studies.repetitions()
    ]
    example = data[0].example
    usual, shorter = ORDINAL.fit(data, FitOptions()).predict([example, lasting(example, 25)])
    assert shorter == pytest.approx(usual, abs=0.05)


def test_position_and_velocity_have_their_own_filters():
    convolution = network_training.build_network((2, 60, 60), pool=6)[0]
    assert convolution.weight.shape == (8, 1, 3, 3)


def test_the_papers_budget_runs_every_epoch_for_each_weight_decay(monkeypatch):
    budget = replace(network_training.PAPER_BUDGET, epochs=3)
    monkeypatch.setattr(network_training, "PAPER_BUDGET", budget)
    fitted = CNN1D.fit(studies.repetitions()[:20], FitOptions(paper_budget=True))
    assert fitted.network[3].num_batches_tracked == 3


def moving(pitch_deg, roll_deg):
    rates = {
        "pitch_rate_dps": np.gradient(pitch_deg) * 50,
        "roll_rate_dps": np.gradient(roll_deg) * 50,
    }
    return Example("e", signals={"pitch_deg": pitch_deg, "roll_deg": roll_deg, **rates})


WAVE = np.sin(np.arange(1500) / 20)


def test_images_have_a_fixed_scale_with_pitch_across():
    def width(size_deg):
        rows, columns = np.nonzero(images_of(moving(size_deg * WAVE, 0 * WAVE))[0])
        assert np.ptp(rows) == 0
        return np.ptp(columns) + 1

    assert width(0.1) < width(0.5) < width(3) < width(12) == width(90) == 60


def test_a_quarter_turn_of_the_path_is_a_quarter_turn_of_the_image():
    example = moving(WAVE + 0.013, np.cos(np.arange(1500) / 33))
    turned, expected = images_of(example, 90), np.rot90(images_of(example), -1, axes=(1, 2))
    assert np.abs(turned - expected).sum() < 0.01 * expected.sum()


def test_a_long_trials_series_keeps_a_late_stumble_and_a_short_one_has_no_false_stillness():
    long = series_of(moving(np.r_[0.1 * WAVE, 0.1 * WAVE, 8 * WAVE[:100]], np.zeros(3100)))
    short = series_of(moving(WAVE[:250], WAVE[:250]))
    assert long.shape == short.shape == (4, 750)
    assert long[0].max() == pytest.approx(np.arcsinh(8 / 0.5), abs=0.01)
    assert short[0, 375:].std() == pytest.approx(short[0, :375].std())
