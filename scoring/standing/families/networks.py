"""Kamran's (2021) two networks."""

from scoring.ratings.families.network import NetworkFamily
from scoring.standing.families.representations import (
    SERIES_LENGTH,
    images_of,
    rotated_images_of,
    series_of,
)

# Pooling over the whole trial: when in it something happened says nothing about the rating.
CNN1D = NetworkFamily(series_of, pool=SERIES_LENGTH, most_epochs=60, patience=10)
CNN2D = NetworkFamily(images_of, pool=6, most_epochs=20, patience=4, variants=rotated_images_of)
