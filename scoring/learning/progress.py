"""Reporting how far a long piece of work has come."""

from collections.abc import Callable
from dataclasses import dataclass
from typing import TypeAlias

Progress: TypeAlias = Callable[[float, str], None]  # the share done, and what is starting now


def silent(share: float, step: str) -> None:
    """The progress callback that tells nobody."""


@dataclass
class Steps:
    total: int
    progress: Progress = silent
    done: int = 0

    def start(self, step: str) -> None:
        self.progress(min(self.done / max(self.total, 1), 1.0), step)
        self.done += 1
