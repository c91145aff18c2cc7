"""The families that see a repetition as its eleven features."""

from scoring.learning.average import AverageFamily
from scoring.ratings.families.forest import ForestFamily
from scoring.ratings.families.ordinal import OrdinalFamily
from scoring.standing.features import FEATURES

ORDINAL = OrdinalFamily(FEATURES)
FOREST = ForestFamily(FEATURES)
AVERAGE = AverageFamily({"ordinal": ORDINAL, "forest": FOREST})
