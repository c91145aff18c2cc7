"""The embedded broker: kombu's filesystem transport, made safe for processes that race.

The original lets a worker take a message that is still being written, moves each one through
the system's temporary folder, and lists every queue's messages to find one of its own.
"""

import os
import time
from collections import defaultdict, deque
from pathlib import Path
from queue import Empty
from typing import Any
from uuid import uuid4

from kombu.transport import virtual
from kombu.utils.json import dumps, loads


class Channel(virtual.Channel):
    """One folder for each queue, and one file for each message."""

    def __init__(self, *args: Any, **kwargs: Any) -> None:
        super().__init__(*args, **kwargs)  # type: ignore[no-untyped-call]
        self._root = Path(self.connection.client.transport_options["folder"])
        self._listed: defaultdict[str, deque[Path]] = defaultdict(deque)

    def _messages(self, queue: str) -> list[Path]:
        try:
            return [path for path in (self._root / queue).iterdir() if path.suffix == ".json"]
        except FileNotFoundError:
            return []

    def _put(self, queue: str, message: dict[str, Any], **kwargs: Any) -> None:
        partial = self._root / queue / f"{time.time_ns()}-{uuid4().hex}.partial"
        partial.parent.mkdir(parents=True, exist_ok=True)
        partial.write_text(dumps(message))
        partial.rename(partial.with_suffix(".json"))

    def _get(self, queue: str, timeout: float | None = None) -> Any:
        # A backlog is listed once and not once for each message in it.
        listed = self._listed[queue]
        if not listed:
            listed.extend(sorted(self._messages(queue), key=os.fspath))
        while listed:
            path = listed.popleft()
            try:
                text = path.read_bytes()
                path.unlink()  # succeeds for one worker only
                return loads(text)
            except (FileNotFoundError, ValueError):
                continue  # taken by another worker, or cut short by a power failure
        raise Empty

    def _size(self, queue: str) -> int:
        return len(self._messages(queue))

    def _purge(self, queue: str) -> int:
        messages = self._messages(queue)
        for path in messages:
            path.unlink(missing_ok=True)
        return len(messages)


class Transport(virtual.Transport):
    Channel = Channel
    driver_type = driver_name = "filesystem"
