"""How often a trend is marked in simulated people: python -m benchmarks.trend_detection"""

from datetime import date, timedelta

import numpy as np

from scoring.progress.trends import Change, measure_trend
from scoring.standing.measure_table import MEASURES

REPETITIONS_A_DAY = 4
REPETITION_SD, DAY_SD = 0.2, 0.1  # of the logarithm of sway


def marked_share(factor: float, days: int, people: int = 5000) -> float:
    """Each person's sway is multiplied by `factor` halfway through."""
    rng = np.random.default_rng(0)
    logs = rng.normal(0, REPETITION_SD, (people, days, REPETITIONS_A_DAY))
    logs += rng.normal(0, DAY_SD, (people, days, 1))
    logs[:, days // 2 :] += np.log(factor)
    dates = [date(2026, 1, 1) + timedelta(number) for number in range(days)]
    changes = [
        measure_trend("rms_deg", MEASURES["rms_deg"], dict(zip(dates, person, strict=True))).change
        for person in np.exp(logs).tolist()
    ]
    return 1 - changes.count(Change.STEADY) / people


def main() -> None:
    for days in (2, 4, 10):
        shares = (f"x{factor}: {marked_share(factor, days):.0%}" for factor in (1, 1.25, 1.5, 2))
        print(f"{days:2} days ", "  ".join(shares))


if __name__ == "__main__":
    main()
