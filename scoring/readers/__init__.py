"""Bytes in, `Recording` out.

A file travels one way: `containers` unpacks it, `table_finder` and `table` find its cells,
`header` and `layout` name them with the help of `vocabulary` and `devices`, `streams` gathers each
quantity with its clock, `sensors` groups the streams, and `assembly` puts them on one grid in SI
units. `text_table` reads tables of text, such as manifests.
"""

from scoring.readers.reading import read_recording, read_sensors

__all__ = ["read_recording", "read_sensors"]
