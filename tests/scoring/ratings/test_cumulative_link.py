import numpy as np
import pytest
from statsmodels.miscmodels.ordinal_model import OrderedModel

from scoring.ratings.families import cumulative_link
from scoring.ratings.families.cumulative_link import fit_cumulative_link


def test_without_penalty_or_prior_the_fit_equals_statsmodels(monkeypatch):
    monkeypatch.setattr(cumulative_link, "PRIOR_COUNT", 0.0)
    rng = np.random.default_rng(0)
    inputs = rng.normal(size=(300, 3))
    levels = np.digitize(inputs @ [1.5, -0.7, 0] + rng.logistic(size=300), [-2, -0.5, 1, 2.5])

    ours = fit_cumulative_link(inputs, np.eye(5)[levels], penalty=0.0)

    theirs = OrderedModel(levels, inputs, distr="logit").fit(method="bfgs", disp=False)
    assert ours.weights == pytest.approx(theirs.params[:3], abs=1e-3)
    assert ours.probabilities(inputs) == pytest.approx(theirs.predict(inputs), abs=1e-3)


def test_uninformative_inputs_give_the_raters_own_shares():
    shares = np.tile([0.1, 0.2, 0.4, 0.2, 0.1], (500, 1))
    link = fit_cumulative_link(np.zeros((500, 2)), shares, penalty=1.0)
    assert link.probabilities(np.zeros((1, 2)))[0] == pytest.approx(shares[0], abs=1e-3)


@pytest.mark.parametrize("given", [(0, 1), (1, 3), (2, 2), (0, 4)])
def test_ratings_never_given_stay_possible_but_unlikely(given):
    inputs = np.repeat([[-1.0], [1.0]], 20, axis=0)
    levels = np.repeat(given, 20)

    probabilities = fit_cumulative_link(inputs, np.eye(5)[levels], 0.03).probabilities(inputs)

    assert np.all(probabilities > 0)
    assert np.all(probabilities[np.arange(40), levels] > 0.95)
