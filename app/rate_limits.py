"""Limits on requests from one client address, counted in Redis when there is one."""

import logging
import math
import time
from collections.abc import Callable
from functools import wraps
from ipaddress import IPv6Address, IPv6Network
from typing import ParamSpec, TypeVar

from flask import Flask, current_app, request
from limits import RateLimitItem, parse, parse_many
from limits.storage import MemoryStorage, RedisStorage
from limits.strategies import FixedWindowRateLimiter, RateLimiter
from redis import RedisError
from werkzeug.exceptions import TooManyRequests

from config import Settings

# A dragged slider sends up to 20 requests a second, and a household or an office shares one address.
ALL_REQUESTS = parse("3000/minute")
UNLIMITED_ENDPOINTS = ("static", "operations.health")
REDIS_TIMEOUT_SECONDS = 0.25
REDIS_RETRY_SECONDS = 5

Arguments = ParamSpec("Arguments")
Answer = TypeVar("Answer")
log = logging.getLogger(__name__)


class Counters:
    """While Redis is away, or where there is none, each worker counts in its own memory."""

    def __init__(self, redis_url: str | None) -> None:
        self.own = FixedWindowRateLimiter(MemoryStorage())
        self.shared = None
        self.retry_redis_at = 0.0
        if redis_url:
            timeouts = {"socket_timeout": REDIS_TIMEOUT_SECONDS, "socket_connect_timeout": REDIS_TIMEOUT_SECONDS}
            storage = RedisStorage(redis_url, key_prefix="olmo-pv", **timeouts)  # type: ignore[arg-type]
            self.shared = FixedWindowRateLimiter(storage)

    def spend(self, limit: RateLimitItem, scope: str) -> None:
        if self.shared and time.monotonic() >= self.retry_redis_at:
            try:
                return _spend(self.shared, limit, scope)
            except RedisError as error:
                self.retry_redis_at = time.monotonic() + REDIS_RETRY_SECONDS
                log.warning("Redis does not answer (%s); this worker counts requests alone.", type(error).__name__)
        return _spend(self.own, limit, scope)


def _spend(counter: RateLimiter, limit: RateLimitItem, scope: str) -> None:
    address = client_address()
    if not counter.hit(limit, scope, address):
        seconds = max(1, math.ceil(counter.get_window_stats(limit, scope, address).reset_time - time.time()))
        wait = f"{seconds} s" if seconds < 120 else f"{math.ceil(seconds / 60)} minutes"
        raise TooManyRequests(f"Too many requests: the limit is {limit}. Try again in {wait}.", retry_after=seconds)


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
