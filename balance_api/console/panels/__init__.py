"""What each assessment adds to the shared pages, found by the assessment's name.

A module here may define any of these. The repetitions come with their participant and score.

    headline(repetition) -> str                 a done repetition's result in a few words
    repetition_panel(actor, repetition) -> Panel | None           for a done repetition
    session_panel(actor, session, repetitions) -> Panel | None    its own, oldest first
    participant_panel(actor, participant) -> Panel | None         also on the printed report

A panel's template is included in the page's column of cards, and sees the page's context too.
"""

from collections.abc import Mapping
from dataclasses import dataclass, field
from functools import cache
from importlib import import_module
from importlib.util import find_spec
from types import ModuleType
from typing import Any


@dataclass(frozen=True)
class Panel:
    template: str
    context: Mapping[str, Any] = field(default_factory=dict)


@cache
def _module(assessment: str) -> ModuleType | None:
    name = f"{__name__}.{assessment}"
    return import_module(name) if find_spec(name) else None


def ask_panel(assessment: str, function: str, *arguments: Any) -> Any:
    """The answer of the assessment's function, or None when it has no such function."""
    answer = getattr(_module(assessment), function, None)
    return answer(*arguments) if answer else None
