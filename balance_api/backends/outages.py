"""Telling an outage, which passes, from a fault, which does not."""

import sqlite3

from django.db import InterfaceError, OperationalError

from balance_api.backends.errors import StorageUnavailableError


def is_outage(error: BaseException) -> bool:
    """Say whether the database or the storage was unavailable, so that trying again may work."""
    if isinstance(error, OperationalError):
        # SQLite reports faulty SQL under the same class, with its general error code.
        return getattr(error.__cause__, "sqlite_errorcode", None) != sqlite3.SQLITE_ERROR
    return isinstance(error, InterfaceError | StorageUnavailableError)
