"""How a module adds a page or an action to the admin.

A view takes `(request, actor, **address)`. By the time it runs, the user is signed in, acts
through an active member and has the right that the view named.
"""

from collections.abc import Callable, Mapping, Sequence
from functools import wraps
from typing import Any

from django.contrib import admin, messages
from django.http import HttpRequest, HttpResponse, HttpResponseRedirect
from django.http.response import HttpResponseBase
from django.shortcuts import render
from django.urls import URLPattern, path, reverse
from django.utils.http import url_has_allowed_host_and_scheme
from django.views.decorators.http import require_http_methods

from balance_api.api.errors import Refused
from balance_api.clinics.roles import Right
from balance_api.console.access import actor_of
from balance_api.console.navigation import Entry, add_entry

View = Callable[..., HttpResponseBase]

PATTERNS: list[URLPattern] = []


def page(
    route: str,
    name: str,
    right: Right,
    *,
    methods: Sequence[str] = ("GET",),
    entry: Entry | None = None,
) -> Callable[[View], View]:
    """Serve a view at /admin/`route`, under the URL name `admin:name`."""

    def register(view: View) -> View:
        @wraps(view)
        def guarded(request: HttpRequest, **address: Any) -> HttpResponseBase:
            actor = actor_of(request)
            actor.require(right)
            return view(request, actor, **address)

        allowed = [*methods, "HEAD"] if "GET" in methods else [*methods]
        served = admin.site.admin_view(require_http_methods(allowed)(guarded))
        vars(served)["methods"] = tuple(methods)
        PATTERNS.append(path(route, served, name=name))
        if entry:
            add_entry(name, entry, right)
        return view

    return register


def action(route: str, name: str, right: Right) -> Callable[[View], View]:
    """A view for POST alone. What a service refuses is shown on the page that was left."""

    def register(view: View) -> View:
        @wraps(view)
        def explained(request: HttpRequest, *args: Any, **address: Any) -> HttpResponseBase:
            try:
                return view(request, *args, **address)
            except Refused as refusal:
                messages.error(request, refusal.detail)
                return back(request)

        return page(route, name, right, methods=("POST",))(explained)

    return register


def show(
    request: HttpRequest,
    template: str,
    title: str,
    context: Mapping[str, Any] | None = None,
    *,
    status: int = 200,
) -> HttpResponse:
    """Render a template that extends console/page.html."""
    whole = {**admin.site.each_context(request), "title": title, **(context or {})}
    return render(request, template, whole, status=status)


def back(request: HttpRequest, fallback: str | None = None) -> HttpResponseRedirect:
    """Return to the page that the form was on."""
    origin = request.headers.get("Referer", "")
    if url_has_allowed_host_and_scheme(origin, {request.get_host()}):
        return HttpResponseRedirect(origin)
    return HttpResponseRedirect(fallback or reverse("admin:index"))
