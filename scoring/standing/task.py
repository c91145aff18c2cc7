"""The `standing` task: rate one repetition."""

from collections.abc import Sequence

from scoring.learning.examples import Example, Labelled
from scoring.learning.family import Predictor
from scoring.learning.model import Model
from scoring.ratings.task import RatingTask
from scoring.standing.features import FEATURES, step_out_count
from scoring.standing.starter_rule import STEP_OUT_RATING, WithStepOutRule

LEAST_LABELS_FOR_NETWORKS = 100


class StandingTask(RatingTask):
    name = "standing"
    family_paths = {
        "ordinal": "scoring.standing.families.tabular:ORDINAL",
        "forest": "scoring.standing.families.tabular:FOREST",
        "average": "scoring.standing.families.tabular:AVERAGE",
        "cnn1d": "scoring.standing.families.networks:CNN1D",
        "cnn2d": "scoring.standing.families.networks:CNN2D",
    }
    protocol_path = "scoring.standing.families.protocol:run_protocol"
    watched_features = FEATURES

    def candidates(self, data: Sequence[Labelled]) -> list[str]:
        """With few labels the networks cannot win, and each family tried raises the bar for all."""
        enough = len(data) >= LEAST_LABELS_FOR_NETWORKS
        return [name for name in self.family_paths if enough or not name.startswith("cnn")]

    def predictor_of(self, model: Model) -> Predictor:
        """A clinic's own model rates step-outs as its therapists do, so it gets no rule."""
        return WithStepOutRule(model.predictor) if model.card["provisional"] else model.predictor

    def doubts(self, example: Example, rating: int) -> list[dict[str, str]]:
        if rating >= STEP_OUT_RATING or not step_out_count(example):
            return []
        detail = f"The trial has a step-out, yet the model rates it {rating}."
        return [{"code": "step_out", "detail": detail}]


TASK = StandingTask()
