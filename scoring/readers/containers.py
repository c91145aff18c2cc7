"""Unpack what was sent into tables."""

import gzip
import io
import zlib
from collections.abc import Iterator, Sequence

from scoring.findings import UnusableRecording
from scoring.inputs import SourceFile
from scoring.readers import limits
from scoring.readers.decoding import decode_lines
from scoring.readers.table import Sheet


def open_sheets(files: Sequence[SourceFile]) -> Iterator[Sheet]:
    if sum(len(file.content) for file in files) > limits.MAX_BYTES:
        raise limits.too_large("The upload", limits.MAX_BYTES, "bytes")
    for file in files:
        if file.content.startswith(b"\x1f\x8b"):
            file = _gunzip(file)
        yield Sheet(file.name, decode_lines(file))


def _gunzip(file: SourceFile) -> SourceFile:
    try:
        content = gzip.GzipFile(fileobj=io.BytesIO(file.content)).read(
            limits.MAX_UNPACKED_BYTES + 1
        )
    except (OSError, EOFError, zlib.error) as error:
        raise UnusableRecording(
            "damaged_file", f"{file.name} is a damaged gzip file. Send it again."
        ) from error
    if len(content) > limits.MAX_UNPACKED_BYTES:
        raise limits.too_large(file.name, limits.MAX_UNPACKED_BYTES, "unzipped bytes")
    return SourceFile(file.name.removesuffix(".gz"), content)
