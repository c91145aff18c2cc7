"""The `standing` task: rate one repetition."""

from importlib.resources import files

from scoring.learning.examples import Example
from scoring.learning.family import Predictor
from scoring.learning.model import Model
from scoring.ratings.task import RatingTask
from scoring.standing.features import FEATURES, step_out_count
from scoring.standing.starter_rule import STEP_OUT_RATING, WithStepOutRule


class StandingTask(RatingTask):
    name = "standing"
    family_paths = {
        "ordinal": "scoring.standing.families.tabular:ORDINAL",
    }
    starter_file = files("scoring.standing") / "starter.zip"
    watched_features = FEATURES

    def predictor_of(self, model: Model) -> Predictor:
        """A clinic's own model rates step-outs as its therapists do, so it gets no rule."""
        return WithStepOutRule(model.predictor) if model.card["provisional"] else model.predictor

    def doubts(self, example: Example, rating: int) -> list[dict[str, str]]:
        if rating >= STEP_OUT_RATING or not step_out_count(example):
            return []
        detail = f"The trial has a step-out, yet the model rates it {rating}."
        return [{"code": "step_out", "detail": detail}]


TASK = StandingTask()
