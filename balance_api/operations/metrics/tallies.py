"""Counters and histograms that are added up in memory and moved to the database in batches."""

import json
import threading
from bisect import bisect_left
from collections import defaultdict
from dataclasses import dataclass
from itertools import accumulate

from django.db import connection, transaction
from prometheus_client.core import CounterMetricFamily, HistogramMetricFamily

from balance_api.operations.models import Tally

Labels = tuple[str, ...]

_ADD = """
    INSERT INTO operations_tally AS tally (name, labels, value) VALUES (%s, %s, %s)
    ON CONFLICT (name, labels) DO UPDATE SET value = tally.value + excluded.value
"""

_lock = threading.Lock()
_unsaved: defaultdict[tuple[str, Labels], float] = defaultdict(float)


def add(name: str, labels: Labels, amount: float = 1) -> None:
    with _lock:
        _unsaved[name, labels] += amount


def save() -> None:
    """Add this process's counts to the totals. If that fails, they are kept for next time."""
    with _lock:
        # Sorted, so that processes lock the rows in one order and cannot deadlock.
        batch = sorted(_unsaved.items())
        _unsaved.clear()
    if not batch:
        return
    try:
        with transaction.atomic(), connection.cursor() as cursor:
            cursor.executemany(_ADD, [(name, json.dumps(labels), n) for (name, labels), n in batch])
    except Exception:
        for (name, labels), amount in batch:
            add(name, labels, amount)
        raise


def totals(name: str) -> dict[Labels, float]:
    rows = Tally.objects.filter(name=name).order_by("labels").values_list("labels", "value")
    return {tuple(json.loads(labels)): value for labels, value in rows}


@dataclass(frozen=True)
class Counter:
    name: str
    meaning: str
    labels: Labels

    def add(self, *labels: str) -> None:
        add(self.name, labels)

    def family(self) -> CounterMetricFamily:
        family = CounterMetricFamily(self.name, self.meaning, labels=self.labels)
        for labels, value in totals(self.name).items():
            family.add_metric(labels, value)
        return family


@dataclass(frozen=True)
class Histogram:
    name: str
    meaning: str
    labels: Labels
    bounds_s: tuple[float, ...]

    @property
    def _buckets(self) -> list[str]:
        return [*(str(float(bound)) for bound in self.bounds_s), "+Inf"]

    def observe(self, seconds: float, *labels: str) -> None:
        add(self.name, (*labels, self._buckets[bisect_left(self.bounds_s, seconds)]))
        add(self.name, (*labels, "sum"), seconds)

    def family(self) -> HistogramMetricFamily:
        family = HistogramMetricFamily(self.name, self.meaning, labels=self.labels)
        stored = totals(self.name)
        for labels in sorted({key[:-1] for key in stored}):
            counts = accumulate(stored.get((*labels, bucket), 0.0) for bucket in self._buckets)
            buckets = list(zip(self._buckets, counts, strict=True))
            family.add_metric(labels, buckets, stored.get((*labels, "sum"), 0.0))
        return family
