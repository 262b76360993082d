"""One way to ask an outside service for JSON: with a deadline, a size cap, few retries and plain errors."""

import time
from collections.abc import Callable, Iterator, Mapping
from concurrent.futures import Future
from contextlib import contextmanager
from dataclasses import dataclass
from importlib.metadata import version
from threading import Thread
from typing import Any

import orjson
import requests
import urllib3

from app.online.leases import held_notes, take_lease

USER_AGENT = f"OlmoPV/{version('olmo-pv')} (self-hosted rooftop solar calculator)"
CONNECT_SECONDS = 5
FIRST_RETRY_SECONDS = 1.0
LONGEST_RETRY_SECONDS = 5
# How long the whole site leaves a service alone after it said that we ask too much, if it names no time.
REST_SECONDS = 60
LONGEST_REST_SECONDS = 3600
_TOO_MANY_REQUESTS = 429
_FORBIDDEN = 403


class ServiceError(Exception):
    """A service gave nothing usable. The message is for visitors, and holds no address or search text."""


@dataclass(frozen=True)
class Service:
    name: str
    deadline_seconds: float  # for one attempt, from the name look-up to the last byte
    attempts: int
    max_bytes: int


@dataclass(frozen=True)
class _Reply:
    status: int | None  # None when nothing came
    body: bytes = b""
    retry_after_seconds: int | None = None


def fetch_json(
    service: Service, url: str, query: Mapping[str, Any], before_attempt: Callable[[], None] = lambda: None
) -> Any:
    """Tries again after a lost connection, 429 and 5xx (PVGIS says 529 for overloaded), but not after a time-out."""
    rest = f"rest:{service.name}"
    for attempt in range(service.attempts):
        if held_notes([rest]):
            raise ServiceError(f"{service.name} has asked this site to slow down.")
        before_attempt()
        reply = _get_within_deadline(service, url, query)
        if reply.status == 200:
            with understanding(service):
                return orjson.loads(reply.body)
        passing = reply.status is None or reply.status == _TOO_MANY_REQUESTS or reply.status >= 500
        pause = reply.retry_after_seconds or FIRST_RETRY_SECONDS * 2**attempt
        if not passing or pause > LONGEST_RETRY_SECONDS or attempt == service.attempts - 1:
            break
        time.sleep(pause)
    if reply.status in (_TOO_MANY_REQUESTS, _FORBIDDEN) or reply.retry_after_seconds:
        take_lease(rest, min(reply.retry_after_seconds or REST_SECONDS, LONGEST_REST_SECONDS))
    raise ServiceError(f"{service.name} {_complaint(reply)}.")


@contextmanager
def understanding(service: Service) -> Iterator[None]:
    """Around code that reads a reply: whatever shape it has instead of the agreed one is the service's fault."""
    try:
        yield
    except (LookupError, TypeError, ValueError, AttributeError, OverflowError) as error:
        raise ServiceError(f"{service.name} sent an answer that could not be read.") from error


def _get_within_deadline(service: Service, url: str, query: Mapping[str, Any]) -> _Reply:
    # In a thread, because a socket's time-out covers neither the name look-up nor headers that trickle in.
    outcome: Future[_Reply] = Future()

    def get() -> None:
        try:
            outcome.set_result(_get(service, url, query))
        except Exception as error:
            outcome.set_exception(error)

    Thread(target=get, daemon=True).start()
    try:
        return outcome.result(service.deadline_seconds)
    except (TimeoutError, requests.Timeout, urllib3.exceptions.TimeoutError):
        raise ServiceError(f"{service.name} took too long to answer.") from None
    except (requests.RequestException, urllib3.exceptions.HTTPError):
        return _Reply(None)


def _get(service: Service, url: str, query: Mapping[str, Any]) -> _Reply:
    deadline = time.monotonic() + service.deadline_seconds
    headers = {"User-Agent": USER_AGENT, "Accept": "application/json"}
    timeout = (CONNECT_SECONDS, service.deadline_seconds)
    # A redirect could send a visitor's coordinates to a host that the operator never chose.
    with requests.get(url, query, headers=headers, timeout=timeout, stream=True, allow_redirects=False) as response:
        body = bytearray()
        while piece := response.raw.read1(65536, decode_content=True):
            body += piece
            if len(body) > service.max_bytes:
                raise ServiceError(f"{service.name} sent an answer that is too large.")
            if time.monotonic() > deadline:
                raise TimeoutError
        retry_after = response.headers.get("Retry-After", "")
        return _Reply(response.status_code, bytes(body), int(retry_after) if retry_after.isdecimal() else None)


def _complaint(reply: _Reply) -> str:
    if reply.status is None:
        return "could not be reached"
    if reply.status == _TOO_MANY_REQUESTS:
        return "has asked this site to slow down"
    if reply.status >= 500:
        return f"is overloaded or down (status {reply.status})"
    reason = _stated_reason(reply.body)[:160].rstrip(".")
    if "over the sea" in reason:  # PVGIS says so of Svalbard too
        return "has no data for this point"
    return f"refused the request ({reason or f'status {reply.status}'})"


def _stated_reason(body: bytes) -> str:
    """PVGIS and Photon send `message`; NASA POWER sends `messages`, or `detail` with a `msg` in each entry."""
    try:
        error = orjson.loads(body)
        return " ".join(
            [error["message"]] if "message" in error else error.get("messages") or [e["msg"] for e in error["detail"]]
        )
    except (LookupError, TypeError, ValueError, AttributeError):
        return ""
