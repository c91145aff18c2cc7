"""Bytes in, `Recording` out.

A file travels one way: `containers` unpacks it, `decoding` and `table` find its cells, `header`
and `columns` name them with the help of `vocabulary`, `streams` gathers each quantity with its
clock, `sensors` groups the streams, and `assembly` puts them on one grid in SI units.
"""

from scoring.readers.reading import read_recording, read_sensors

__all__ = ["read_recording", "read_sensors"]
