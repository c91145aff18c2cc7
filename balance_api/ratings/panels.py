"""A clinic's current ratings, gathered by what they rate."""

from collections import defaultdict
from typing import Literal
from uuid import UUID

from balance_api.clinics.roles import Actor
from balance_api.ratings.models import Rating

SubjectField = Literal["repetition", "set"]


def panels(actor: Actor, subject: SubjectField, **filters: object) -> dict[UUID, dict[str, int]]:
    """Ratings by rater's name, for each rated repetition or set."""
    rows = Rating.objects.visible_to(actor).filter(
        current=True, **{f"{subject}__isnull": False}, **filters
    )
    found: dict[UUID, dict[str, int]] = defaultdict(dict)
    for subject_id, rater, rating in rows.values_list(f"{subject}_id", "rater__name", "rating"):
        found[subject_id][rater] = rating
    return dict(found)
