"""The home page: who needs attention, and why."""

from collections.abc import Iterable
from dataclasses import dataclass
from datetime import timedelta
from typing import Any

from django.http import HttpRequest, HttpResponse
from django.utils import timezone

from balance_api.clinics.audit import record
from balance_api.clinics.roles import Actor, Right
from balance_api.console import cells
from balance_api.console.attention import (
    POSSIBLE_FIVES,
    REJECTED,
    SETS_TO_REVIEW,
    TO_REVIEW,
    Attention,
    first_review_reason,
)
from balance_api.console.navigation import Entry, Section
from balance_api.console.routing import page, show, url_of
from balance_api.progress.worklist import Concern, getting_worse, stopped_uploading
from balance_api.ratings.models import Rating
from balance_api.recordings.models import ExerciseSet, Participant, Repetition
from balance_api.recordings.services.results import with_result
from balance_api.registry.models import ModelVersion
from balance_api.training.readiness import readiness
from scoring.assessments import ASSESSMENTS

PEOPLE_IN_VIEW = 3  # the rest of a list is folded away
ROWS_READ = 100
RATED_FIVE_STAYS = timedelta(days=7)


@dataclass
class Item:
    """One person's newest reason for attention, and how many others they have."""

    participant: Participant
    url: str
    reason: str
    about: str
    is_provisional: bool = False
    others: int = 0


@page("", "index", Right.READ, entry=Entry(Section.TODAY, "Worklist", "checklist", 10))
def worklist(request: HttpRequest, actor: Actor) -> HttpResponse:
    worse = map(_concern, getting_worse(actor, ROWS_READ))
    silent = map(_concern, stopped_uploading(actor, ROWS_READ))
    cards = [
        _flagged(actor, POSSIBLE_FIVES, "emergency_home", "No exercise looks unsafe."),
        _card(
            "Recently rated 5", "front_hand", "No therapist gave a 5 in 7 days.", _rated_five(actor)
        ),
        _card("Getting worse", "trending_down", "Nobody is worse than their baseline.", worse),
        _flagged(actor, TO_REVIEW, "visibility", "No score needs a second look."),
        _card("Sets to review", "stacks", "No set needs a second look.", _flagged_sets(actor)),
        _flagged(actor, REJECTED, "block", "No recording waits to be read again."),
        _card("Stopped uploading", "schedule", "Nobody has gone quiet.", silent),
    ]
    people = [item.participant for card in cards for item in card["items"]]
    record(actor, "list", Participant, shown=people)
    context = {
        "cards": cards,
        "in_view": PEOPLE_IN_VIEW,
        "has_recordings": Repetition.objects.visible_to(actor).exists(),
        **_model_state(actor),
    }
    return show(request, "console/worklist.html", "Worklist", context)


def _card(title: str, icon: str, all_clear: str, items: Iterable[Item]) -> dict[str, Any]:
    every = list(items)
    by_person: dict[Participant, Item] = {}
    for item in every:
        if (first := by_person.setdefault(item.participant, item)) is not item:
            first.others += 1
    return {
        "title": title,
        "icon": icon,
        "all_clear": all_clear,
        "items": list(by_person.values()),
        "is_cut_short": len(every) == ROWS_READ,
    }


def _flagged(actor: Actor, kind: Attention, icon: str, all_clear: str) -> dict[str, Any]:
    rows = with_result(Repetition.objects.visible_to(actor).filter(kind.condition))
    items = (
        Item(
            row.participant,
            url_of("repetition", row.id),
            kind.reason(row),
            f"{row.get_exercise_display()} · {cells.local_time(row.recorded_at, row.participant)}",
            is_provisional=bool(row.score and row.score.model.provisional),
        )
        for row in rows.select_related("participant").order_by("-recorded_at")[:ROWS_READ]
    )
    list_url = f"{url_of('recordings_repetition_changelist')}?attention={kind.code}"
    return _card(kind.title, icon, all_clear, items) | {"list_url": list_url}


def _flagged_sets(actor: Actor) -> Iterable[Item]:
    """A set's own score can be in doubt when none of its repetitions' is."""
    rows = with_result(ExerciseSet.objects.visible_to(actor).filter(SETS_TO_REVIEW))
    for row in rows.select_related("participant").order_by("-created_at")[:ROWS_READ]:
        yield Item(
            row.participant,
            url_of("set", row.id),
            first_review_reason(row),
            f"{row.get_exercise_display()} · {cells.local_time(row.created_at, row.participant)}",
            is_provisional=bool(row.score and row.score.model.provisional),
        )


def _rated_five(actor: Actor) -> Iterable[Item]:
    """Rating takes a repetition off the other lists, and a blind rater did not see whose it was."""
    ratings = (
        Rating.objects.visible_to(actor)
        .filter(created_at__gte=timezone.now() - RATED_FIVE_STAYS)
        .filter(rating=5, current=True, imported=False)
        .select_related("rater", "repetition__participant", "set__participant")
    )
    listed = set()
    for rating in ratings.order_by("-created_at")[:ROWS_READ]:
        if (subject := rating.repetition or rating.set) and subject not in listed:
            listed.add(subject)
            url = url_of("set" if rating.set else "repetition", subject.id)
            reason = f"Rated 5 (unsafe) by {rating.rater}."
            when = cells.local_time(rating.created_at, subject.participant)
            about = f"{subject.get_exercise_display()} · rated {when}"
            yield Item(subject.participant, url, reason, about)


def _concern(concern: Concern) -> Item:
    url = url_of("participant", concern.participant.id)
    about = f"Last recorded on {concern.since.day} {concern.since:%b %Y}"
    if concern.exercise:
        url = f"{url}#{concern.exercise}"
    return Item(concern.participant, url, concern.reason, about)


def _model_state(actor: Actor) -> dict[str, Any]:
    task = ASSESSMENTS["standing"].task
    serving = ModelVersion.objects.visible_to(actor).filter(task=task, serving=True).defer("card")
    own_model = serving.first()
    return {"own_model": own_model, "readiness": None if own_model else readiness(actor, task)}
