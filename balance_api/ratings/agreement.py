"""How well a clinic's therapists agree with each other, and its participants with them."""

from typing import Any
from uuid import UUID

from balance_api.clinics.roles import Actor, Right
from balance_api.ratings.models import Rating
from balance_api.ratings.panels import SubjectField
from scoring.assessments import ASSESSMENTS, assessment_for_task
from scoring.ratings.agreement import agreement_report

RATED_TASKS = tuple(task for entry in ASSESSMENTS.values() if entry.rated for task in entry.tasks)


def clinic_agreement(actor: Actor, task: str) -> dict[str, Any]:
    actor.require(Right.READ_CLINIC)
    entry = assessment_for_task(task)
    subject: SubjectField = "set" if task == entry.set_task else "repetition"
    rows = Rating.objects.visible_to(actor).filter(
        current=True, **{f"{subject}__exercise__in": entry.exercises}
    )
    items: dict[UUID, tuple[dict[str, int], int | None]] = {}
    for key, self_rating, rater, rating in rows.values_list(
        f"{subject}_id", f"{subject}__self_rating", "rater__name", "rating"
    ):
        items.setdefault(key, ({}, self_rating))[0][rater] = rating
    return {"task": task, **agreement_report(list(items.values()))}
