"""The base of every list in the admin."""

from typing import Any

from django.contrib.admin import ShowFacets
from django.contrib.admin.views.main import PAGE_VAR
from django.core.exceptions import BadRequest
from django.db.models import QuerySet
from django.http import Http404, HttpRequest, HttpResponse
from django.urls import URLPattern, path, reverse
from django.utils.text import capfirst
from django.views.decorators.http import require_safe
from unfold.admin import ModelAdmin
from unfold.views import ChangeList

from balance_api.clinics.audit import record
from balance_api.clinics.roles import Right
from balance_api.console.access import actor_of
from balance_api.console.navigation import Entry, add_entry

LAST_PAGE = 200  # an offset costs as much as the rows that it skips; filters reach further back


class UncountedList(ChangeList):  # type: ignore[misc]
    """Reads one row more than a page holds to learn whether another follows, and never counts."""

    def get_results(self, request: HttpRequest) -> None:
        if not 1 <= self.page_num <= LAST_PAGE:
            raise Http404
        start = (self.page_num - 1) * self.list_per_page
        rows = list(self.queryset[start : start + self.list_per_page + 1])
        self.result_list = rows[: self.list_per_page]
        self.result_count = len(self.result_list)
        self.full_result_count = None
        self.show_full_result_count = self.show_admin_actions = self.can_show_all = False
        self.has_more = self.multi_page = len(rows) > self.list_per_page
        self.previous_url = self._page_url(self.page_num - 1)
        self.next_url = self._page_url(self.page_num + 1) if self.has_more else None
        record(actor_of(request), "list", self.model, shown=self.result_list)

    def _page_url(self, number: int) -> str | None:
        return self.get_query_string({PAGE_VAR: number}) if 1 <= number <= LAST_PAGE else None

    def url_for_result(self, result: Any) -> str:
        url: str = self.model_admin.url_of(result)
        return url


class ScopedAdmin(ModelAdmin):  # type: ignore[misc]
    """A read-only list of the rows that the member can see, for those with `right`.

    It has no other view: detail pages and changes are `routing.page` and `routing.action`, and go
    through services. Give `list_display_links` a column, and `detail_page` the URL name that takes
    a row's `pk`. Use only filters whose choices are fixed: Django's filter for a foreign key lists
    every clinic's rows.
    """

    right = Right.READ
    entry: Entry | None = None
    detail_page: str | None = None
    empty_advice = ""  # what to do when the clinic has no such row yet
    buttons: tuple[tuple[str, str, Right], ...] = ()  # text, URL name, and who sees it
    address_filters: tuple[str, ...] = ()  # lookups that links may use, beside `list_filter`

    change_list_template = "console/list.html"
    list_display_links: tuple[str, ...] | None = None
    list_per_page = 50
    ordering: tuple[str, ...] = ("-created_at", "-id")
    sortable_by = ()
    actions = None
    show_facets = ShowFacets.NEVER
    empty_value_display = "\N{EN DASH}"

    def __init__(self, *args: Any) -> None:
        super().__init__(*args)
        self.url_name = f"{self.opts.app_label}_{self.opts.model_name}_changelist"
        if self.entry:
            add_entry(self.url_name, self.entry, self.right)

    def get_urls(self) -> list[URLPattern]:
        view = self.admin_site.admin_view(require_safe(self.changelist_view))
        return [path("", view, name=self.url_name)]

    def get_queryset(self, request: HttpRequest) -> QuerySet[Any]:
        rows: QuerySet[Any] = self.model._default_manager.visible_to(actor_of(request))
        return rows

    def get_changelist(self, request: HttpRequest, **kwargs: Any) -> type[UncountedList]:
        return UncountedList

    def url_of(self, row: Any) -> str:
        return reverse(f"admin:{self.detail_page}", kwargs={"pk": row.pk})

    def lookup_allowed(self, lookup: str, value: str, request: HttpRequest | None = None) -> bool:
        """Django would let an address filter on any column, a secret's digest among them."""
        offered = [getattr(one, "parameter_name", one) for one in self.list_filter]
        return lookup in self.address_filters or lookup.removesuffix("__exact") in offered

    def changelist_view(
        self, request: HttpRequest, extra_context: dict[str, Any] | None = None
    ) -> HttpResponse:
        actor = actor_of(request)
        actor.require(self.right)
        if any("\0" in value for _, values in request.GET.lists() for value in values):
            raise BadRequest("The address holds a NUL character.")
        context = {
            "title": self.entry.title if self.entry else capfirst(self.opts.verbose_name_plural),
            "buttons": [
                (text, reverse(f"admin:{name}"))
                for text, name, right in self.buttons
                if actor.may(right)
            ],
        }
        response: HttpResponse = super().changelist_view(request, context | (extra_context or {}))
        return response

    def has_view_permission(self, request: HttpRequest, obj: Any = None) -> bool:
        return actor_of(request).may(self.right)

    def has_add_permission(self, request: HttpRequest) -> bool:
        return False

    def has_change_permission(self, request: HttpRequest, obj: Any = None) -> bool:
        return False

    def has_delete_permission(self, request: HttpRequest, obj: Any = None) -> bool:
        return False
