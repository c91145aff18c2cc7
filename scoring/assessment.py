"""The interface of an assessment: files in, measures out, with no model involved."""

from collections.abc import Mapping, Sequence
from dataclasses import dataclass, field
from typing import Any, Protocol

from scoring.arrays import Signals
from scoring.findings import Quality
from scoring.inputs import Attempt, SourceFile


@dataclass(frozen=True)
class Analysis:
    """The physics of one repetition. Everything but `signals` is plain JSON with finite numbers.

    `signals` are float32 series of one length, `time_s` among them. They are stored, so they serve
    both plotting and models, and neither reads the raw file again. `events` are things that
    happened at a time, such as step-outs.
    """

    recording: dict[str, Any]
    quality: Quality
    measures: dict[str, Any]
    signals: Signals
    events: dict[str, Any] = field(default_factory=dict)


@dataclass(frozen=True)
class MeasureInfo:
    """How to show a measure to a person."""

    label: str
    unit: str
    higher_is_better: bool | None = None


class Assessment(Protocol):
    @property
    def version(self) -> int:
        """Raised whenever the same files would give other measures or signals."""

    def analyse(self, files: Sequence[SourceFile], attempt: Attempt) -> Analysis:
        """Raises UnusableRecording, and nothing else, for files that cannot be scored."""


MeasureTable = Mapping[str, MeasureInfo]
