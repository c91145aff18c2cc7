"""Telling an outage, which passes, from a fault, which does not."""

import sqlite3

from django.db import InterfaceError, OperationalError

from balance_api.backends.errors import StorageUnavailableError

PROGRAM_LIMIT_EXCEEDED = "54"  # PostgreSQL's class of errors for a value that is too large


def is_outage(error: BaseException) -> bool:
    """Say whether the database or the storage was unavailable, so that trying again may work."""
    if isinstance(error, OperationalError):
        # Both databases also use this class for some statements that can never work.
        is_faulty_sql = getattr(error.__cause__, "sqlite_errorcode", None) == sqlite3.SQLITE_ERROR
        sqlstate = getattr(error.__cause__, "sqlstate", None) or ""
        return not is_faulty_sql and not sqlstate.startswith(PROGRAM_LIMIT_EXCEEDED)
    return isinstance(error, InterfaceError | StorageUnavailableError)
