"""Refuse an oversized body from its headers, before any of it is read."""

from collections.abc import Callable
from typing import Any

from django.conf import settings
from django.http import HttpRequest, HttpResponse
from django.utils.deprecation import MiddlewareMixin

from balance_api.api.problems import problem


class BodyLimitMiddleware(MiddlewareMixin):
    """A view class or function may set `max_body_bytes` to replace the upload limit."""

    def process_view(
        self, request: HttpRequest, view: Callable[..., Any], *_: Any
    ) -> HttpResponse | None:
        length = request.META.get("CONTENT_LENGTH") or ""
        if not length.isdecimal():
            # Django would read a chunked body as empty, and the error would blame the fields.
            if "HTTP_TRANSFER_ENCODING" in request.META:
                return problem(411, "length_required", "Send a Content-Length, not chunks.")
            return None
        owner = getattr(view, "cls", view)
        limit_bytes = getattr(owner, "max_body_bytes", settings.BALANCE_MAX_UPLOAD_BYTES)
        if int(length) <= limit_bytes:
            return None
        detail = f"The request is {int(length):,} bytes and the limit is {limit_bytes:,}."
        return problem(413, "too_large", detail, errors={"file": [detail]})
