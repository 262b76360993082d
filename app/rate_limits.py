"""Limits on requests from one client address, counted in Redis when there is one."""

import logging
import math
import threading
import time
from collections.abc import Callable
from functools import wraps
from ipaddress import IPv6Address, IPv6Network
from typing import ParamSpec, TypeVar

from cachetools import LRUCache
from flask import Flask, current_app, request
from limits import RateLimitItem, parse, parse_many
from limits.storage import RedisStorage
from redis import RedisError
from werkzeug.exceptions import TooManyRequests

from config import Settings

# A dragged slider sends up to 20 requests a second, and a household or an office shares one address.
ALL_REQUESTS = parse("3000/minute")
UNLIMITED_ENDPOINTS = ("static", "operations.health")
REDIS_TIMEOUT_SECONDS = 0.25
REDIS_RETRY_SECONDS = 5
MAX_OWN_WINDOWS = 50_000

Arguments = ParamSpec("Arguments")
Answer = TypeVar("Answer")
log = logging.getLogger(__name__)


class Counters:
    """Fixed windows. While Redis is away, or where there is none, each worker counts in its own memory."""

    def __init__(self, redis_url: str | None) -> None:
        # Not the library's MemoryStorage: that starts a thread and sweeps every key a hundred times a second.
        self._windows: LRUCache[str, tuple[int, float]] = LRUCache(MAX_OWN_WINDOWS)
        self._lock = threading.Lock()
        self._redis = None
        self._retry_redis_at = 0.0
        if redis_url:
            timeouts = {"socket_timeout": REDIS_TIMEOUT_SECONDS, "socket_connect_timeout": REDIS_TIMEOUT_SECONDS}
            self._redis = RedisStorage(redis_url, key_prefix="olmo-pv", **timeouts)  # type: ignore[arg-type]

    def spend(self, limit: RateLimitItem, scope: str) -> None:
        closed_until = self._count(limit.key_for(scope, client_address()), limit)
        if closed_until is not None:
            seconds = max(1, math.ceil(closed_until - time.time()))
            wait = f"{seconds} s" if seconds < 120 else f"{math.ceil(seconds / 60)} minutes"
            raise TooManyRequests(f"Too many requests: the limit is {limit}. Try again in {wait}.", retry_after=seconds)

    def _count(self, key: str, limit: RateLimitItem) -> float | None:
        """The end of the window, if this request is one too many for it."""
        now = time.time()
        if self._redis and now >= self._retry_redis_at:
            try:
                count = self._redis.incr(key, limit.get_expiry())
                return self._redis.get_expiry(key) if count > limit.amount else None
            except RedisError as error:
                self._retry_redis_at = now + REDIS_RETRY_SECONDS
                log.warning("Redis does not answer (%s); this worker counts requests alone.", type(error).__name__)
        with self._lock:
            count, end = self._windows.get(key, (0, now))
            if end <= now:
                count, end = 0, now + limit.get_expiry()
            self._windows[key] = (count + 1, end)
        return end if count >= limit.amount else None


class Limiter:
    """A thin layer on `limits`: Flask-Limiter's own work on each request does not fit the estimate's time."""

    def init_app(self, app: Flask, settings: Settings) -> None:
        if not settings.rate_limit:
            return
        counters = app.extensions["rate_limits"] = Counters(settings.redis_url)

        @app.before_request
        def limit_all_requests() -> None:
            if request.endpoint not in UNLIMITED_ENDPOINTS:
                counters.spend(ALL_REQUESTS, "all")

    def limit(self, spelling: str) -> Callable[[Callable[Arguments, Answer]], Callable[Arguments, Answer]]:
        """A tighter limit for a costly function, such as "10/minute;100/day"."""
        limits = parse_many(spelling)

        def decorate(function: Callable[Arguments, Answer]) -> Callable[Arguments, Answer]:
            @wraps(function)
            def limited(*arguments: Arguments.args, **named: Arguments.kwargs) -> Answer:
                if counters := current_app.extensions.get("rate_limits"):
                    for limit in limits:
                        counters.spend(limit, f"{function.__module__}.{function.__name__}")
                return function(*arguments, **named)

            return limited

        return decorate


def client_address() -> str:
    """Whom a limit counts against. An IPv6 customer has a whole /64 to pick addresses from."""
    address = request.remote_addr or "unknown"
    if ":" not in address:
        return address
    try:
        parsed = IPv6Address(address)
    except ValueError:
        return address
    return str(parsed.ipv4_mapped or IPv6Network((int(parsed), 64), strict=False))
