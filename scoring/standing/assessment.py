"""A standing trial from files to measures: read, sway, quality, measures."""

from collections.abc import Sequence

from scoring.assessment import Analysis
from scoring.findings import Finding, Quality, UnusableRecording, Verdict
from scoring.inputs import Attempt, SourceFile
from scoring.readers import read_recording
from scoring.recording import Recording
from scoring.standing import quality
from scoring.standing.measures import sway_measures
from scoring.standing.sway import measure_sway


class StandingAssessment:
    version = 1

    def analyse(self, files: Sequence[SourceFile], attempt: Attempt) -> Analysis:
        return analyse_recording(read_recording(files, attempt.hints), attempt)


ASSESSMENT = StandingAssessment()


def analyse_recording(recording: Recording, attempt: Attempt) -> Analysis:
    """Raises UnusableRecording when a finding rules the recording out."""
    findings = [*recording.findings, *quality.sampling_findings(recording)]
    _reject_if_invalid(findings, recording)

    sway = measure_sway(recording, attempt.hints)
    findings += quality.length_findings(sway.duration_s, has_step_out=bool(attempt.step_outs))
    findings += quality.wearing_findings(sway, attempt.hints)
    findings += quality.source_findings(sway.source)
    _reject_if_invalid(findings, recording)

    source = "none" if attempt.step_outs is None else "given"
    return Analysis(
        recording=recording.as_json((sway.time_s[0], sway.time_s[-1])),
        quality=Quality(tuple(findings)),
        measures=sway_measures(sway, attempt.zone_deg),
        signals=sway.signals(),
        events={"step_outs": {"count": attempt.step_outs or 0, "source": source, "times_s": []}},
    )


def _reject_if_invalid(findings: Sequence[Finding], recording: Recording) -> None:
    cause = next((found for found in findings if found.verdict is Verdict.INVALID), None)
    if cause:
        raise UnusableRecording(
            cause.code,
            cause.detail,
            recording=recording.as_json(),
            other_findings=[found for found in findings if found is not cause],
        )
