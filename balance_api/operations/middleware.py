"""What surrounds every request. Both belong at the top of MIDDLEWARE."""

import logging
import re
import time
from collections.abc import Callable
from http import HTTPMethod
from uuid import uuid4

from django.http import HttpRequest, HttpResponse

from balance_api.backends.tracing import traced_as
from balance_api.operations.health import healthz, readyz
from balance_api.operations.metrics.counting import REQUEST_DURATION, RESPONSES
from balance_api.operations.metrics.view import metrics

logger = logging.getLogger("balance_api.requests")

GetResponse = Callable[[HttpRequest], HttpResponse]

PROBES: dict[str, GetResponse] = {"/healthz": healthz, "/readyz": readyz, "/metrics": metrics}
ACCEPTABLE_REQUEST_ID = re.compile(r"(?!bal_)[A-Za-z0-9_.-]{1,64}")


def answer_probes(get_response: GetResponse) -> GetResponse:
    """Answer probes before the host check and the HTTPS redirect: they come by bare address."""

    def middleware(request: HttpRequest) -> HttpResponse:
        return PROBES.get(request.path_info, get_response)(request)

    return middleware


def trace_requests(get_response: GetResponse) -> GetResponse:
    """Give each request an id, a log line and a place in the metrics."""

    def middleware(request: HttpRequest) -> HttpResponse:
        offered = request.META.get("HTTP_X_REQUEST_ID", "")
        request_id = offered if ACCEPTABLE_REQUEST_ID.fullmatch(offered) else uuid4().hex
        started = time.monotonic()
        with traced_as(request_id):
            response = get_response(request)
            _record(request, response.status_code, time.monotonic() - started)
        response["X-Request-ID"] = request_id
        return response

    return middleware


def _record(request: HttpRequest, status: int, duration_s: float) -> None:
    # The route's name stands for the path and query, which hold whatever the client put there.
    route = request.resolver_match.view_name if request.resolver_match else "other"
    method = request.method if request.method in HTTPMethod.__members__ else "other"
    RESPONSES.add(str(method), route, str(status))
    REQUEST_DURATION.observe(duration_s, str(method), route)
    duration_ms = round(duration_s * 1000, 1)
    fields = {"method": method, "route": route, "status": status, "duration_ms": duration_ms}
    logger.info("%s %s: %d in %.0f ms", *fields.values(), extra={"fields": fields})
