"""Motion capture files to a rigid-segment body, and that body's mechanics.

`reading.read_capture` gives named points in metres with z up, `bodies.read_bodies` gives the
segments, and `mechanics` gives their centre of mass and angular momentum.
"""
