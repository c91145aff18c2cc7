"""What every family of every task must do.

Subclass `FamilyContract` with the fixtures `task`, `family_name` and `data`, scoped to the class or
wider. `data` needs at least three participants; the last one is kept for predicting.
"""

import hashlib
import json

import numpy as np
import pytest

from scoring.learning.artifacts import load_model
from scoring.learning.family import FitOptions


class FamilyContract:
    tolerance = 1e-4

    @pytest.fixture(scope="class")
    @classmethod
    def family(cls, task, family_name):
        """Override this to give the family a smaller budget."""
        return task.family(family_name)

    @pytest.fixture(scope="class")
    @classmethod
    def train(cls, data):
        return [item for item in data if item.participant != data[-1].participant]

    @pytest.fixture(scope="class")
    @classmethod
    def unseen(cls, data):
        return [item.example for item in data if item.participant == data[-1].participant]

    @pytest.fixture(scope="class")
    @classmethod
    def fitted(cls, family, train):
        return family.fit(train, FitOptions(seed=1))

    @pytest.fixture(scope="class")
    @classmethod
    def model(cls, task, family_name, fitted, train):
        content = task.package(family_name, fitted, train).content
        return load_model(content, hashlib.sha256(content).hexdigest())

    def test_served_predictions_equal_the_trained_models(self, fitted, model, unseen):
        served, trained = model.predictor.predict(unseen), fitted.predict(unseen)
        assert len(served) == len(unseen)
        for ours, theirs in zip(served, trained, strict=True):
            assert np.isfinite(ours).all()
            np.testing.assert_allclose(ours, theirs, rtol=0, atol=self.tolerance)

    def test_a_prediction_does_not_depend_on_its_batch(self, fitted, unseen):
        alone, together = fitted.predict(unseen[-1:])[0], fitted.predict(unseen)[-1]
        np.testing.assert_allclose(alone, together, rtol=0, atol=self.tolerance)

    def test_the_same_seed_gives_the_same_model(self, family, fitted, train, unseen):
        again = family.fit(train, FitOptions(seed=1))
        for first, second in zip(fitted.predict(unseen), again.predict(unseen), strict=True):
            np.testing.assert_array_equal(first, second)

    def test_its_score_is_plain_json_that_says_whether_to_review(self, model, unseen):
        score = json.loads(json.dumps(model.estimate(unseen[0]).score, allow_nan=False))
        assert score["needs_review"] is bool(score["review_reasons"])

    def test_its_artifact_names_it_and_is_small(self, task, family_name, model):
        assert (model.card["task"], model.card["family"]) == (task.name, family_name)
        assert len(model.content) < 2_000_000
