"""The product's settings, servers and middleware, with an empty upload view and an empty task."""

from balance_api.settings import *  # noqa: F403

ROOT_URLCONF = "benchmarks.performance.empty_routes"
CELERY_IMPORTS = (ROOT_URLCONF,)
