"""The table of assessments. It is light: the signal processing loads only when first used."""

from dataclasses import dataclass
from importlib import import_module

from scoring.assessment import Assessment, MeasureTable
from scoring.exercises import EXERCISES


@dataclass(frozen=True)
class AssessmentEntry:
    """Where an assessment lives, and which learning tasks follow from it.

    Its package has `assessment.ASSESSMENT` and `measure_table.MEASURES`.
    """

    package: str
    task: str
    set_task: str | None = None
    rated: bool = False  # by therapists, from 1 to 5

    def load(self) -> Assessment:
        assessment: Assessment = import_module(f"{self.package}.assessment").ASSESSMENT
        return assessment

    def measure_table(self) -> MeasureTable:
        table: MeasureTable = import_module(f"{self.package}.measure_table").MEASURES
        return table


ASSESSMENTS = {
    "standing": AssessmentEntry("scoring.standing", "standing", rated=True),
}


def assessment_of(exercise: str) -> AssessmentEntry:
    return ASSESSMENTS[EXERCISES[exercise].assessment]
