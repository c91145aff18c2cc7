"""The `standing` task: rate one repetition."""

from importlib.resources import files
from types import MappingProxyType

from scoring.ratings.task import RatingTask
from scoring.standing.features import FEATURES


class StandingTask(RatingTask):
    name = "standing"
    family_paths = MappingProxyType(
        {
            "ordinal": "scoring.standing.families.tabular:ORDINAL",
        }
    )
    starter_file = files("scoring.standing") / "starter.zip"
    watched_features = FEATURES


TASK = StandingTask()
