"""A Redis cache that a request can do without."""

from functools import cache
from typing import Any

from django.core.cache.backends.base import DEFAULT_TIMEOUT, BaseCache
from django.core.cache.backends.locmem import LocMemCache
from django.core.cache.backends.redis import RedisCache
from redis import RedisError

from balance_api.backends.breaker import Breaker


@cache
def _breaker(location: str) -> Breaker:
    """Django builds a cache object for each thread; they learn of an outage together."""
    return Breaker("cache")


class ForgivingRedisCache(BaseCache):
    """Uses the memory of this process while Redis is away, so rate limits still roughly hold."""

    def __init__(self, location: str, params: dict[str, Any]) -> None:
        super().__init__(params)
        self._redis = RedisCache(location, params)
        self._memory = LocMemCache(location, {"OPTIONS": {"MAX_ENTRIES": 10_000}})
        self._breaker = _breaker(location)

    def _call(self, method: str, *arguments: Any) -> Any:
        if not self._breaker.is_paused:
            try:
                return getattr(self._redis, method)(*arguments)
            except RedisError as error:
                self._breaker.pause(error)
        return getattr(self._memory, method)(*arguments)

    def add(
        self, key: Any, value: Any, timeout: Any = DEFAULT_TIMEOUT, version: int | None = None
    ) -> bool:
        return bool(self._call("add", key, value, timeout, version))

    def get(self, key: Any, default: Any = None, version: int | None = None) -> Any:
        return self._call("get", key, default, version)

    def set(
        self, key: Any, value: Any, timeout: Any = DEFAULT_TIMEOUT, version: int | None = None
    ) -> None:
        self._call("set", key, value, timeout, version)

    def touch(self, key: Any, timeout: Any = DEFAULT_TIMEOUT, version: int | None = None) -> bool:
        return bool(self._call("touch", key, timeout, version))

    def incr(self, key: Any, delta: int = 1, version: int | None = None) -> int:
        return int(self._call("incr", key, delta, version))

    def delete(self, key: Any, version: int | None = None) -> bool:
        return bool(self._call("delete", key, version))

    def clear(self) -> None:
        """Remove our entries alone. Django's backend would empty the broker's queues as well."""
        self._memory.clear()
        client = self._redis._cache.get_client(write=True)
        for key in client.scan_iter(self.make_key("*")):
            client.delete(key)
