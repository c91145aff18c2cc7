"""A participant's trends, from measures that rest on no model."""

from collections import defaultdict
from dataclasses import dataclass
from datetime import date
from typing import Any

from balance_api.recordings.models import Participant, Status
from scoring.assessment import MeasureInfo, MeasureTable
from scoring.assessments import assessment_of
from scoring.exercises import EXERCISES
from scoring.findings import Verdict
from scoring.progress.trends import Change, MeasureTrend, measure_trend

_MEASURED_REACH = {"reach_cm": MeasureInfo("Measured reach", "cm", higher_is_better=True)}
# It grows with duration, so a trial cut short by a step-out would look like progress.
_NOT_COMPARABLE = {"path_length_deg"}
# With any other doubt, a change in the measures may be the sensor's and not the person's.
_HARMLESS_FINDINGS = {
    "angular_velocity_only",
    "device_orientation",
    "dropped_samples",
    "ended_early",
    "gap",
    "handling",
    "step_out",
    "sudden_movement",
}


@dataclass(frozen=True)
class ExerciseTrend:
    exercise: str
    repetitions: int
    last_day: date
    measures: list[MeasureTrend]

    @property
    def name(self) -> str:
        return EXERCISES[self.exercise].name

    @property
    def headline(self) -> MeasureTrend:
        return self.measures[0]

    @property
    def is_worse(self) -> bool:
        """Only the headline counts: among many measures, one would be worse by chance."""
        return self.headline.change is Change.WORSE


def trends_of(participant: Participant) -> list[ExerciseTrend]:
    """One for each exercise, the latest first, in one query."""
    rows = (
        participant.repetitions.filter(status=Status.DONE)
        .order_by("-recorded_at", "-id")
        .values_list("exercise", "recorded_at", "quality", "measures", "reach_cm")
    )
    zone = participant.zone
    by_exercise: dict[str, list[tuple[date, dict[str, Any]]]] = defaultdict(list)
    for exercise, recorded_at, quality, measures, reach_cm in rows:
        trusted = measures if measures and _is_comparable(quality) else {}
        if trusted or reach_cm is not None:
            day = recorded_at.astimezone(zone).date()
            by_exercise[exercise].append((day, {**trusted, "reach_cm": reach_cm}))
    trends = (_exercise_trend(exercise, found) for exercise, found in by_exercise.items())
    return [trend for trend in trends if trend.measures]


def _is_comparable(quality: dict[str, Any] | None) -> bool:
    if quality is None or quality["verdict"] == Verdict.VALID:
        return True
    return all(finding["code"] in _HARMLESS_FINDINGS for finding in quality["findings"])


def _exercise_trend(exercise: str, repetitions: list[tuple[date, dict[str, Any]]]) -> ExerciseTrend:
    measures = []
    for name, info in _tracked_measures(exercise).items():
        values_by_day = defaultdict(list)
        for day, values in repetitions:
            if values.get(name) is not None:
                values_by_day[day].append(values[name])
        if values_by_day:
            measures.append(measure_trend(name, info, values_by_day))
    return ExerciseTrend(exercise, len(repetitions), repetitions[0][0], measures)


def _tracked_measures(exercise: str) -> MeasureTable:
    table = {**_MEASURED_REACH, **assessment_of(exercise).measure_table()}
    return {
        name: info
        for name, info in table.items()
        if info.higher_is_better is not None and name not in _NOT_COMPARABLE
    }
