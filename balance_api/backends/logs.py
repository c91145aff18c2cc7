"""Log lines that carry the request id, and never a secret or a patient's data."""

import json
import logging
import re
import traceback
from datetime import UTC, datetime
from typing import Any

from balance_api.backends.tracing import current_request_id

SECRET = re.compile(r"(bal_|whsec_)[\w+/=-]{16,}|(?<=Bearer )\S+")


class JsonFormatter(logging.Formatter):
    """One JSON object a line. A record adds keys with `extra={"fields": {...}}`.

    An exception is logged by its type and stack. Its message can quote a file or a row, so it
    is left out unless `error_messages` asks for it.
    """

    def __init__(self, *, error_messages: bool = False) -> None:
        super().__init__()
        self._error_messages = error_messages

    def format(self, record: logging.LogRecord) -> str:
        return json.dumps(self.entry(record), default=str)

    def entry(self, record: logging.LogRecord) -> dict[str, Any]:
        entry = {
            "time": datetime.fromtimestamp(record.created, UTC).isoformat(timespec="milliseconds"),
            "level": record.levelname,
            "logger": record.name,
            "message": _redacted(record.getMessage()),
            **getattr(record, "fields", {}),
        }
        if request_id := current_request_id.get():
            entry["request_id"] = request_id
        if record.exc_info and (error := record.exc_info[1]):
            entry["exception"] = _redacted(self._stack(error))
        return entry

    def _stack(self, error: BaseException) -> str:
        if self._error_messages:
            return "".join(traceback.format_exception(error))
        chain = [error]
        while (cause := chain[0].__cause__ or chain[0].__context__) and cause not in chain:
            chain.insert(0, cause)
        return "\nwhich led to\n".join(
            "Traceback (most recent call last):\n"
            + "".join(traceback.format_tb(link.__traceback__))
            + type(link).__name__
            for link in chain
        )


class TextFormatter(JsonFormatter):
    """The same content, for a person at a terminal."""

    def format(self, record: logging.LogRecord) -> str:
        entry = self.entry(record)
        request = f" [{entry['request_id']}]" if "request_id" in entry else ""
        line = f"{entry['time'][11:19]} {entry['level']}{request} {entry['message']}"
        return f"{line}\n{entry.get('exception', '')}".rstrip()


def _redacted(text: str) -> str:
    return SECRET.sub("[secret]", text)
