"""The names of what a walk yields. The web process reads this, so it stays light."""

from scoring.assessment import MeasureInfo, MeasureTable
from scoring.walking.names import PLANES, SEGMENTS, spoken

MEASURES: MeasureTable = {
    **{
        f"range_{plane}_mps": MeasureInfo(f"Range of angular momentum, {plane}", "m/s")
        for plane in PLANES
    },
    "arm_symmetry_percent": MeasureInfo("Arm symmetry", "%", higher_is_better=True),
    "leg_symmetry_percent": MeasureInfo("Leg symmetry", "%", higher_is_better=True),
    **{
        f"share_{segment}_percent": MeasureInfo(f"Share of the {spoken(segment)}", "%")
        for segment in SEGMENTS
    },
    "strides": MeasureInfo("Strides", ""),
    "stride_time_s": MeasureInfo("Stride time", "s"),
    "stride_time_cv_percent": MeasureInfo("Stride time variability", "%", higher_is_better=False),
    "cadence_steps_per_min": MeasureInfo("Cadence", "steps/min"),
    "duration_s": MeasureInfo("Duration", "s"),
}
