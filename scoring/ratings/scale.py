"""The rating scale. Its ends are Kamran's (2021), its bands Bao's (2019), its wording ours."""

RATINGS = (1, 2, 3, 4, 5)
WORDING = {
    1: "is steady unaided, with little sway",
    2: "sways a little and corrects it easily",
    3: "sways clearly or uses arms and hips, but keeps the position",
    4: "needs a step or a touch of support, then carries on",
    5: "cannot keep the position, even with help",
}
BANDS = {"easy": (1, 2), "suitable": (3, 4), "unsafe": (5,)}
_BAND_OF_RATING = {rating: band for band, ratings in BANDS.items() for rating in ratings}


def band_of(rating: int) -> str:
    return _BAND_OF_RATING[rating]
