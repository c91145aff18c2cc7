"""Whether recent scores are spread differently from those of the weeks before."""

import math
from collections import Counter, defaultdict
from collections.abc import Mapping
from datetime import timedelta
from typing import Any

from django.utils import timezone
from prometheus_client.core import GaugeMetricFamily

from balance_api.operations.metrics import tallies
from balance_api.operations.models import Tally

DAILY_SCORES = "daily_scores"
RECENT_DAYS = 2
BASELINE_DAYS = 28
# Chance alone gives an index of about (bins - 1) / n, and 0.25 is the usual alarm.
FEWEST_SCORES = 100
BIN_WIDTHS = {"rating": 1, "reach_percent": 10}

SCORES = tallies.Counter("balance_scores", "Scores of live uploads.", ("assessment", "score"))


def count_score(assessment: str, score: Mapping[str, Any]) -> None:
    for key, width in BIN_WIDTHS.items():
        if score.get(key) is not None:
            value = str(int(score[key] // width * width))
            SCORES.add(assessment, value)
            tallies.add(DAILY_SCORES, (_day(0), assessment, value))


def stability_index(before: Mapping[str, float], after: Mapping[str, float]) -> float:
    """The population stability index: the sum over bins of (a - b) ln(a / b), for shares a and b.

    An empty bin counts as half a score, which keeps the logarithm finite.
    """
    index = 0.0
    for value in {*before, *after}:
        b, a = ((counts.get(value) or 0.5) / sum(counts.values()) for counts in (before, after))
        index += (a - b) * math.log(a / b)
    return index


def family() -> GaugeMetricFamily:
    recent: defaultdict[str, Counter[str]] = defaultdict(Counter)
    baseline: defaultdict[str, Counter[str]] = defaultdict(Counter)
    for (day, assessment, value), count in tallies.totals(DAILY_SCORES).items():
        if day > _day(RECENT_DAYS + BASELINE_DAYS):
            (recent if day > _day(RECENT_DAYS) else baseline)[assessment][value] += int(count)
    gauge = GaugeMetricFamily(
        "balance_score_drift",
        f"Population stability index of the last {RECENT_DAYS} days' scores against the "
        f"{BASELINE_DAYS} before. NaN until each has {FEWEST_SCORES}.",
        labels=["assessment"],
    )
    for assessment in sorted({*recent, *baseline}):
        before, after = baseline[assessment], recent[assessment]
        has_enough = min(before.total(), after.total()) >= FEWEST_SCORES
        gauge.add_metric([assessment], stability_index(before, after) if has_enough else math.nan)
    return gauge


def forget_old_days() -> None:
    first_kept = _day(RECENT_DAYS + BASELINE_DAYS)
    Tally.objects.filter(name=DAILY_SCORES, labels__lt=f'["{first_kept}').delete()


def _day(days_ago: int) -> str:
    return (timezone.now().date() - timedelta(days=days_ago)).isoformat()
