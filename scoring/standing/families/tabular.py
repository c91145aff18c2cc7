"""The families that see a repetition as its eleven features."""

from scoring.ratings.families.ordinal import OrdinalFamily
from scoring.standing.features import FEATURES

ORDINAL = OrdinalFamily(FEATURES)
