"""Rate with the score in view, and take things off the worklist."""

from django.contrib import messages
from django.db import transaction
from django.http import HttpRequest, HttpResponse
from django.shortcuts import redirect

from balance_api.api.errors import Refused
from balance_api.clinics.roles import Actor, Right
from balance_api.console.routing import action
from balance_api.ratings.labels import Subject
from balance_api.ratings.services import mark_set_reviewed, rate
from balance_api.recordings.models import ExerciseSet, Repetition, Status
from balance_api.recordings.services.revisions import mark_reviewed
from scoring.ratings.scale import RATINGS


def posted_rating(request: HttpRequest) -> int:
    text = request.POST.get("rating")
    if text is None or text not in map(str, RATINGS):
        raise Refused("invalid", "A rating is a whole number from 1 to 5.")
    return int(text)


@action("repetitions/<uuid:pk>/rate/", "rate_repetition", Right.RATE, rows=Repetition)
@action("sets/<uuid:pk>/rate/", "rate_set", Right.RATE, rows=ExerciseSet)
def rate_in_the_open(request: HttpRequest, actor: Actor, subject: Subject) -> HttpResponse:
    given = rate(actor, subject, posted_rating(request), blind=False)
    messages.success(request, f"You rated this {given.rating}.")
    return redirect("admin:set" if given.set_id else "admin:repetition", subject.id)


@action("repetitions/<uuid:pk>/review/", "review_repetition", Right.RATE, rows=Repetition)
def review_repetition(request: HttpRequest, actor: Actor, repetition: Repetition) -> HttpResponse:
    mark_reviewed(actor, repetition)
    messages.success(request, f"{repetition.participant}'s repetition is marked as reviewed.")
    return redirect("admin:index")


@action("sets/<uuid:pk>/review/", "review_set", Right.RATE, rows=ExerciseSet)
@transaction.atomic
def review_set(request: HttpRequest, actor: Actor, exercise_set: ExerciseSet) -> HttpResponse:
    """Only what was on the page: a score that arrived since may be the unsafe one."""
    seen = request.POST.getlist("repetition")
    for repetition in exercise_set.repetitions.filter(status__in=(Status.DONE, Status.REJECTED)):
        if str(repetition.id) in seen:
            mark_reviewed(actor, repetition)
    if request.POST.get("score") == str(exercise_set.score_id):
        mark_set_reviewed(actor, exercise_set)
    messages.success(request, f"{exercise_set.participant}'s set is marked as reviewed.")
    return redirect("admin:index")
