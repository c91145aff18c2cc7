"""Bytes to lines of text, whatever the encoding and the line ends."""

import codecs

from scoring.findings import UnusableRecording
from scoring.inputs import SourceFile
from scoring.readers import limits

_MARKS = (
    (codecs.BOM_UTF32_LE, "utf-32"),
    (codecs.BOM_UTF32_BE, "utf-32"),
    (codecs.BOM_UTF8, "utf-8-sig"),
    (codecs.BOM_UTF16_LE, "utf-16"),
    (codecs.BOM_UTF16_BE, "utf-16"),
)
_CONTROL_BYTES = bytes(set(range(32)) - set(b"\t\n\r\x0c\x1a"))
_SAMPLE_BYTES = 4096


def decode(file: SourceFile) -> str:
    """The file's text. Bytes that are not Unicode are read as Windows-1252."""
    encoding = unicode_encoding(file.content)
    if encoding:
        return file.content.decode(encoding, errors="replace")
    content = file.content.rstrip(b"\x00\x1a")  # loggers pad their last block
    sample = content[:_SAMPLE_BYTES]
    if len(sample.translate(None, _CONTROL_BYTES)) < 0.98 * len(sample):
        raise UnusableRecording(
            "unsupported_format",
            f"{file.name} is a binary file of an unknown kind. Export the recording as CSV.",
        )
    try:
        return content.decode()
    except UnicodeDecodeError:
        return content.decode("cp1252", errors="replace")


def decode_lines(file: SourceFile) -> list[str]:
    text = decode(file)
    if "\r" in text:
        text = text.replace("\r\r\n", "\n").replace("\r\n", "\n").replace("\r", "\n")
    if len(text) > limits.MAX_ROWS and text.count("\n") > limits.MAX_ROWS:
        raise limits.too_large(file.name, limits.MAX_ROWS, "rows")
    return text.lstrip("\ufeff").split("\n")


def unicode_encoding(content: bytes) -> str | None:
    """The encoding that a byte-order mark declares, or that UTF-16's zero bytes betray."""
    for mark, encoding in _MARKS:
        if content.startswith(mark):
            return encoding
    sample = content[:_SAMPLE_BYTES]
    even_zeros, odd_zeros = sample[::2].count(0), sample[1::2].count(0)
    if max(even_zeros, odd_zeros) > 0.4 * len(sample) > 20 * min(even_zeros, odd_zeros):
        return "utf-16-be" if even_zeros > odd_zeros else "utf-16-le"
    return None
