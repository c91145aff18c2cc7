"""Pages by cursor, newest first. A page costs the same however deep it lies."""

from base64 import urlsafe_b64decode, urlsafe_b64encode
from datetime import UTC, datetime
from typing import Any
from uuid import UUID

from rest_framework.exceptions import ValidationError
from rest_framework.pagination import BasePagination
from rest_framework.request import Request
from rest_framework.response import Response
from rest_framework.utils.urls import replace_query_param

DEFAULT_PAGE_SIZE = 50
MAX_PAGE_SIZE = 200


class KeysetPagination(BasePagination):
    """Orders by the view's `newest_by` (default `created_at`), then id.

    DRF's own cursor holds the time alone and loops once 1,000 rows share one, as after an import.
    """

    next_url: str | None = None

    def paginate_queryset(self, queryset: Any, request: Request, view: Any = None) -> list[Any]:
        field = getattr(view, "newest_by", "created_at")
        if cursor := request.query_params.get("cursor"):
            moment, row_id = _decode(cursor)
            queryset = queryset.filter(**{f"{field}__lte": moment})
            queryset = queryset.exclude(**{field: moment, "pk__gte": row_id})
        size = page_size(request)
        rows = list(queryset.order_by(f"-{field}", "-pk")[: size + 1])
        if len(rows) > size:
            last = rows[size - 1]
            cursor = _encode(getattr(last, field), last.pk)
            self.next_url = replace_query_param(request.build_absolute_uri(), "cursor", cursor)
        return rows[:size]

    def get_paginated_response(self, data: Any) -> Response:
        return Response({"results": data, "next": self.next_url})

    def get_paginated_response_schema(self, schema: dict[str, Any]) -> dict[str, Any]:
        next_url = {"type": "string", "format": "uri", "nullable": True}
        return {
            "type": "object",
            "required": ["results", "next"],
            "properties": {"results": schema, "next": next_url},
        }

    def get_schema_operation_parameters(self, view: Any) -> list[dict[str, Any]]:
        size = {"type": "integer", "minimum": 1, "default": DEFAULT_PAGE_SIZE}
        return [
            {"name": name, "in": "query", "required": False, "description": text, "schema": schema}
            for name, text, schema in (
                ("cursor", "Part of the `next` address.", {"type": "string"}),
                ("page_size", f"A page holds at most {MAX_PAGE_SIZE}.", size),
            )
        ]


def page_size(request: Request) -> int:
    text = request.query_params.get("page_size", str(DEFAULT_PAGE_SIZE))
    if not text.isdecimal() or int(text) < 1:
        raise ValidationError({"page_size": "Send a whole number of 1 or more."})
    return min(int(text), MAX_PAGE_SIZE)


def _encode(moment: datetime, row_id: UUID) -> str:
    return urlsafe_b64encode(f"{moment.isoformat()} {row_id}".encode()).decode()


def _decode(cursor: str) -> tuple[datetime, UUID]:
    try:
        moment, row_id = urlsafe_b64decode(cursor).decode().split(" ")
        return datetime.fromisoformat(moment).astimezone(UTC), UUID(row_id)
    except (ValueError, OverflowError):
        raise ValidationError({"cursor": "Follow `next` from the previous page."}) from None
