"""Kamran's (2021) two networks."""

from scoring.ratings.families.network import NetworkFamily
from scoring.standing.families.representations import images_of, rotated_images_of, series_of

CNN1D = NetworkFamily(series_of, pool=50, most_epochs=60, patience=10)
CNN2D = NetworkFamily(images_of, pool=6, most_epochs=20, patience=4, variants=rotated_images_of)
