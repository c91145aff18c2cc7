"""Keeps the leases of long jobs alive. A short job costs it no query."""

import logging
import threading
import time
from collections.abc import Iterator
from contextlib import contextmanager

from django.conf import settings
from django.db import connection

from balance_api.jobs.leases import Lease

logger = logging.getLogger(__name__)

TICK_S = 0.25
RENEWALS_PER_LEASE = 4


class Renewer:
    """One thread for all the leases that this process holds."""

    def __init__(self) -> None:
        self._renewed_at: dict[Lease, float] = {}
        self._lock = threading.Lock()
        self._thread: threading.Thread | None = None

    @contextmanager
    def keeping(self, lease: Lease) -> Iterator[None]:
        with self._lock:
            self._renewed_at[lease] = time.monotonic()
            if self._thread is None:
                self._thread = threading.Thread(target=self._run, name="renewer", daemon=True)
                self._thread.start()
        try:
            yield
        finally:
            with self._lock:
                del self._renewed_at[lease]

    def _run(self) -> None:
        while True:
            time.sleep(TICK_S)
            for lease in self._take_due():
                try:
                    lease.renew()
                except Exception as error:
                    logger.warning("Could not renew %s (%s).", lease.job, type(error).__name__)
                finally:
                    connection.close()

    def _take_due(self) -> list[Lease]:
        now = time.monotonic()
        period_s = settings.JOB_LEASE_S / RENEWALS_PER_LEASE
        with self._lock:
            due = [lease for lease, at in self._renewed_at.items() if now - at >= period_s]
            self._renewed_at.update(dict.fromkeys(due, now))
        return due


renewer = Renewer()
