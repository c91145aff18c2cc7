"""How well raters agree with each other, and people with their therapists."""

from collections.abc import Iterable, Mapping, Sequence
from typing import Any

import numpy as np

from scoring.ratings.consensus import consensus
from scoring.ratings.metrics import confusion_matrix, weighted_kappa
from scoring.ratings.scale import RATINGS

Panel = Mapping[str, int]  # one item's ratings, by rater


def krippendorff_alpha(panels: Iterable[Panel], *, ordinal: bool) -> float | None:
    """None until two raters share an item and two different ratings have been given."""
    shared = [list(panel.values()) for panel in panels if len(panel) > 1]
    if not shared:
        return None
    counts = np.array([[ratings.count(rating) for rating in RATINGS] for ratings in shared])
    observed = (counts.T / (counts.sum(axis=1) - 1)) @ counts  # its diagonal has no distance
    totals = counts.sum(axis=0)
    expected = np.outer(totals, totals) / (totals.sum() - 1)
    midranks = np.cumsum(totals) - totals / 2
    distance = np.subtract.outer(midranks, midranks) ** 2 if ordinal else 1 - np.eye(len(RATINGS))
    by_chance = float((expected * distance).sum())
    return 1 - float((observed * distance).sum()) / by_chance if by_chance else None


def pair_agreement(pairs: Sequence[tuple[int, int]]) -> dict[str, Any]:
    """Of (given, reference) pairs. A positive `bias` means higher ratings than the reference."""
    if not pairs:
        return {"items": 0} | dict.fromkeys(
            ("exact", "within_one", "mae", "bias", "weighted_kappa")
        )
    given, reference = np.array(pairs).T
    errors = given - reference
    return {
        "items": len(pairs),
        "exact": _rounded(np.mean(errors == 0)),
        "within_one": _rounded(np.mean(np.abs(errors) <= 1)),
        "mae": _rounded(np.mean(np.abs(errors))),
        "bias": _rounded(np.mean(errors)),
        "weighted_kappa": _rounded(weighted_kappa(confusion_matrix(reference, given))),
    }


def consensus_of_others(panel: Panel, rater: str) -> int:
    return consensus(rating for other, rating in panel.items() if other != rater).rating


def raters_against_others(panels: Iterable[Panel]) -> dict[str, dict[str, Any]]:
    """Each rater against a consensus that leaves them out, so that nobody agrees with themself.

    `bias` is against the others' mean: their consensus breaks ties upwards, which would make
    every rater look lenient.
    """
    shared: dict[str, list[Panel]] = {}
    for panel in panels:
        for rater in panel:
            shared.setdefault(rater, []).extend([panel] if len(panel) > 1 else [])
    return {rater: _against_others(rater, shared[rater]) for rater in sorted(shared)}


def _against_others(rater: str, panels: Sequence[Panel]) -> dict[str, Any]:
    pairs = [(panel[rater], consensus_of_others(panel, rater)) for panel in panels]
    gaps = [(len(p) * p[rater] - sum(p.values())) / (len(p) - 1) for p in panels]
    return pair_agreement(pairs) | {"bias": _rounded(np.mean(gaps) if gaps else None)}


def agreement_report(items: Sequence[tuple[Panel, int | None]]) -> dict[str, Any]:
    """All of the above, as JSON, for items given as (ratings by rater, self-rating)."""
    panels = [panel for panel, _ in items if panel]
    own = [
        (rating, consensus(panel.values()).rating) for panel, rating in items if panel and rating
    ]
    return {
        "items": len(panels),
        "items_with_several_raters": sum(len(panel) > 1 for panel in panels),
        "alpha_ordinal": _rounded(krippendorff_alpha(panels, ordinal=True)),
        "alpha_nominal": _rounded(krippendorff_alpha(panels, ordinal=False)),
        "raters": [{"rater": name, **row} for name, row in raters_against_others(panels).items()],
        "self_ratings": pair_agreement(own),
    }


def _rounded(value: float | np.floating[Any] | None) -> float | None:
    return None if value is None else round(float(value), 4)
