"""What is wrong or doubtful about a recording, and the verdict that follows."""

from collections.abc import Iterable
from dataclasses import dataclass
from enum import StrEnum
from typing import Any


class Verdict(StrEnum):
    VALID = "valid"
    ATTENTION = "attention"
    INVALID = "invalid"


@dataclass(frozen=True)
class Finding:
    """One observation. `code` is stable; `detail` says what was found, where, and what to do.

    `verdict` is the best that a recording with this finding can get, so VALID makes it a note.
    """

    code: str
    detail: str
    verdict: Verdict = Verdict.ATTENTION


@dataclass(frozen=True)
class Quality:
    findings: tuple[Finding, ...] = ()

    @property
    def verdict(self) -> Verdict:
        verdicts = (finding.verdict for finding in self.findings)
        return max(verdicts, key=list(Verdict).index, default=Verdict.VALID)

    def as_json(self) -> dict[str, Any]:
        findings = [{"code": found.code, "detail": found.detail} for found in self.findings]
        return {"verdict": self.verdict.value, "findings": findings}


class UnusableRecording(Exception):
    """The files cannot be scored, for a cause that the sender can understand.

    `recording` is what could be told about the file before it was refused.
    """

    def __init__(
        self,
        code: str,
        detail: str,
        *,
        recording: dict[str, Any] | None = None,
        other_findings: Iterable[Finding] = (),
    ) -> None:
        super().__init__(detail)
        self.code = code
        self.detail = detail
        self.recording = recording
        self.quality = Quality((Finding(code, detail, Verdict.INVALID), *other_findings))
