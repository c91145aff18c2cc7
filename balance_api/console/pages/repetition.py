from django.http import HttpRequest, HttpResponse

from balance_api.clinics.roles import Actor, Right
from balance_api.console.panels import ask_panel
from balance_api.console.routing import page, show
from balance_api.recordings.models import Repetition, Status
from scoring.exercises import EXERCISES


@page("repetitions/<uuid:pk>/", "repetition", Right.READ, rows=Repetition)
def repetition_page(request: HttpRequest, actor: Actor, repetition: Repetition) -> HttpResponse:
    exercise = EXERCISES[repetition.exercise]
    is_done = repetition.status == Status.DONE
    panels = (
        [ask_panel(exercise.assessment, "repetition_panel", actor, repetition)] if is_done else []
    )
    context = {"repetition": repetition, "participant": repetition.participant, "panels": panels}
    return show(request, "console/session.html", exercise.name, context)
