"""What surrounds every request."""

from collections.abc import Callable

from django.http import HttpRequest, HttpResponse

from balance_api.operations.health import healthz, readyz

GetResponse = Callable[[HttpRequest], HttpResponse]

PROBES: dict[str, GetResponse] = {"/healthz": healthz, "/readyz": readyz}


def answer_probes(get_response: GetResponse) -> GetResponse:
    """Answer probes before the host check and the HTTPS redirect: they come by bare address."""

    def middleware(request: HttpRequest) -> HttpResponse:
        return PROBES.get(request.path_info, get_response)(request)

    return middleware
