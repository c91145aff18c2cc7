"""The web process."""

from balance_api.settings.environment import whole_number

ROOT_URLCONF = "balance_api.urls"
WSGI_APPLICATION = "balance_api.wsgi.application"

WEB_PROCESSES = whole_number("BALANCE_WEB_PROCESSES", default=1)
WEB_THREADS = whole_number("BALANCE_WEB_THREADS", default=32, minimum=2)
# A quarter of the threads never wait for a result, so other requests are always served.
MAX_WAITING_REQUESTS = WEB_THREADS * 3 // 4
