"""How well a clinic's therapists agree with each other, and its participants with them."""

from typing import Any

from balance_api.clinics.roles import Actor, Right
from balance_api.ratings.models import Rating
from balance_api.ratings.panels import SubjectField, panels
from scoring.assessments import ASSESSMENTS, assessment_for_task
from scoring.ratings.agreement import agreement_report

RATED_TASKS = tuple(task for entry in ASSESSMENTS.values() if entry.rated for task in entry.tasks)


def clinic_agreement(actor: Actor, task: str) -> dict[str, Any]:
    actor.require(Right.READ_CLINIC)
    entry = assessment_for_task(task)
    subject: SubjectField = "set" if task == entry.set_task else "repetition"
    of_task = {f"{subject}__exercise__in": entry.exercises}
    rows = Rating.objects.visible_to(actor).filter(current=True, **of_task)
    self_ratings = dict(rows.values_list(f"{subject}_id", f"{subject}__self_rating"))
    items = [
        (panel, self_ratings.get(key)) for key, panel in panels(actor, subject, **of_task).items()
    ]
    return {"task": task, **agreement_report(items)}
