"""Logs go to standard error, so that a command's standard output is its result alone."""

from balance_api.settings.environment import env

LOGGING = {
    "version": 1,
    "disable_existing_loggers": False,
    "formatters": {"default": {"format": "%(asctime)s %(levelname)s %(name)s: %(message)s"}},
    "handlers": {"stderr": {"class": "logging.StreamHandler", "formatter": "default"}},
    "root": {"handlers": ["stderr"], "level": "WARNING"},
    "loggers": {
        "balance_api": {"level": env.str("BALANCE_LOG_LEVEL", default="INFO").upper()},
        "django": {"handlers": [], "level": "ERROR"},
    },
}
