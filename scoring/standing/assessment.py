"""A standing trial from files to measures: read, sway, quality, measures."""

from collections.abc import Sequence
from dataclasses import replace

from scoring.assessment import Analysis
from scoring.findings import Quality
from scoring.inputs import Attempt, SourceFile
from scoring.readers import read_recording
from scoring.recording import Recording
from scoring.standing import quality
from scoring.standing.consistency import agreement_findings, angle_findings
from scoring.standing.frozen import frozen_spans_s, without_dead_gyro
from scoring.standing.handling import Trim, find_handling
from scoring.standing.measures import sway_measures
from scoring.standing.step_outs import find_movements
from scoring.standing.sway import Sway, measure_sway
from scoring.standing.wearing import wearing_findings


class StandingAssessment:
    version = 1

    def analyse(self, files: Sequence[SourceFile], attempt: Attempt) -> Analysis:
        return analyse_recording(read_recording(files, attempt.hints), attempt)


ASSESSMENT = StandingAssessment()


def analyse_recording(recording: Recording, attempt: Attempt) -> Analysis:
    """Raises UnusableRecording when a finding rules the recording out."""
    recording = without_dead_gyro(recording)
    frozen_s = frozen_spans_s(recording)
    findings = [*recording.findings, *quality.sampling_findings(recording, frozen_s)]
    recording.reject_if_invalid(findings)

    sway, trim = _trial(replace(recording, gaps_s=(*recording.gaps_s, *frozen_s)), attempt)
    movements = find_movements(sway)
    step_outs = movements.step_outs(attempt.step_outs)
    lost_balance = bool(step_outs["count"] or movements.step_outs_s or movements.lurches_s)
    findings += quality.length_findings(sway.duration_s, has_step_out=lost_balance)
    findings += wearing_findings(sway, attempt)
    findings += quality.source_findings(sway)
    findings += angle_findings(recording, sway)
    findings += quality.clipping_findings(recording.clipped_s, sway)
    findings += movements.findings(attempt.step_outs)
    findings += trim.findings()
    if not (lost_balance or movements.walks_s):  # then the accelerometer feels more than sway
        findings += agreement_findings(sway)
    recording.reject_if_invalid(findings)

    return Analysis(
        recording=recording.as_json((sway.time_s[0], sway.time_s[-1])),
        quality=Quality(tuple(findings)),
        measures=sway_measures(sway, attempt.zone_deg),
        signals=sway.signals(),
        events={"step_outs": step_outs},
    )


def _trial(recording: Recording, attempt: Attempt) -> tuple[Sway, Trim]:
    """Sway is measured afresh after a trim, since handling disturbs the bias and the posture."""
    whole = measure_sway(recording, attempt.hints)
    trim = find_handling(whole)
    if trim == Trim():
        return whole, trim
    sway = measure_sway(trim.apply(recording), attempt.hints)
    if trim.end_s is not None and len(find_movements(sway).step_outs_s) < (attempt.step_outs or 0):
        trim = Trim(trim.start_s)  # a reported step-out may be in the ending
        sway = measure_sway(trim.apply(recording), attempt.hints)
    return sway, trim
