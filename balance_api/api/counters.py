"""Counts within a window of time, which all web processes share, and that touch no database."""

import fcntl
import hashlib
import os
import struct
import time
from functools import cache
from pathlib import Path
from typing import NamedTuple, Protocol

from django.conf import settings
from redis import Redis, RedisError
from redis.backoff import NoBackoff
from redis.retry import Retry

from balance_api.backends.breaker import Breaker


class Tally(NamedTuple):
    hits: int
    resets_in_s: float


class Counters(Protocol):
    def hit(self, key: str, window_s: float) -> Tally | None:
        """Count one more. A window opens with its first hit. None means that we cannot count."""


class RedisCounters:
    TIMEOUT_S = 0.25
    SCRIPT = """
        local hits = redis.call('INCR', KEYS[1])
        if hits == 1 then redis.call('PEXPIRE', KEYS[1], ARGV[1]) end
        return {hits, redis.call('PTTL', KEYS[1])}
    """

    def __init__(self, url: str, prefix: str) -> None:
        self._prefix = f"{prefix}:rate:"
        self._breaker = Breaker("rate limiter")
        self._redis = Redis.from_url(
            url,
            socket_connect_timeout=self.TIMEOUT_S,
            socket_timeout=self.TIMEOUT_S,
            retry=Retry(NoBackoff(), 0),
        )

    def hit(self, key: str, window_s: float) -> Tally | None:
        if self._breaker.is_paused:
            return None
        try:
            hits, left_ms = self._redis.eval(
                self.SCRIPT, 1, self._prefix + key, round(window_s * 1000)
            )
        except RedisError as error:
            self._breaker.pause(error)
            return None
        return Tally(hits, left_ms / 1000)


class FileCounters:
    """A hash table in a file of at most 1.5 MB. A full bucket forgets its oldest window."""

    BUCKETS = 8192
    SLOTS_PER_BUCKET = 8
    SLOT = struct.Struct("<8sdQ")  # the key's digest, when its window ends, and its hits

    def __init__(self, path: Path) -> None:
        self._path = path
        self._breaker = Breaker("rate limiter")

    def hit(self, key: str, window_s: float) -> Tally | None:
        if self._breaker.is_paused:
            return None
        try:
            # Opened anew each time, since the lock belongs to the descriptor and not the thread.
            descriptor = os.open(self._path, os.O_RDWR | os.O_CREAT, 0o600)
            try:
                fcntl.flock(descriptor, fcntl.LOCK_EX)
                return self._count(descriptor, key, window_s)
            finally:
                os.close(descriptor)
        except OSError as error:
            self._breaker.pause(error)
            return None

    def _count(self, descriptor: int, key: str, window_s: float) -> Tally:
        digest = hashlib.blake2b(key.encode(), digest_size=8).digest()
        size = self.SLOT.size * self.SLOTS_PER_BUCKET
        start = int.from_bytes(digest) % self.BUCKETS * size
        slots = list(self.SLOT.iter_unpack(os.pread(descriptor, size, start).ljust(size, b"\0")))
        index = min(range(len(slots)), key=lambda at: (slots[at][0] != digest, slots[at][1]))
        owner, ends_at, hits = slots[index]
        now = time.time()
        if owner != digest or not now < ends_at <= now + window_s:
            ends_at, hits = now + window_s, 0
        slot = self.SLOT.pack(digest, ends_at, hits + 1)
        os.pwrite(descriptor, slot, start + index * self.SLOT.size)
        return Tally(hits + 1, ends_at - now)


@cache
def shared_counters() -> Counters:
    if settings.REDIS_URL:
        return RedisCounters(settings.REDIS_URL, settings.REDIS_PREFIX)
    return FileCounters(settings.DATA_DIR / "rate_limits")
