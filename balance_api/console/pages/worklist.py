"""The home page: who needs attention, and why."""

from django.http import HttpRequest, HttpResponse

from balance_api.clinics.roles import Actor, Right
from balance_api.console.navigation import Entry, Section
from balance_api.console.routing import page, show


@page("", "index", Right.READ, entry=Entry(Section.TODAY, "Worklist", "checklist", 10))
def worklist(request: HttpRequest, actor: Actor) -> HttpResponse:
    return show(request, "console/page.html", "Worklist")
