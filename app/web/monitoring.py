"""A log line and Prometheus metrics for each request. Both name the route's pattern, never the address asked for."""

import logging
import os
import time
from functools import cache

from flask import Flask, Response, request
from prometheus_client import CollectorRegistry, Counter, Histogram, generate_latest, values
from prometheus_client.multiprocess import MultiProcessCollector

BUCKETS_SECONDS = (0.0025, 0.005, 0.01, 0.025, 0.05, 0.1, 0.25, 0.5, 1, 2.5, 10, 60)
METHODS = {"GET", "HEAD", "POST", "PUT", "PATCH", "DELETE", "OPTIONS"}
SHARED_FOLDER_VARIABLE = "PROMETHEUS_MULTIPROC_DIR"

log = logging.getLogger("olmo_pv.requests")


def share_metrics_between_workers(folder: str) -> None:
    os.environ[SHARED_FOLDER_VARIABLE] = folder
    values.ValueClass = values.get_value_class()  # the library reads the variable only on import


class Metrics:
    def __init__(self) -> None:
        self.registry = CollectorRegistry()
        self.requests = Counter(
            "olmo_http_requests", "Requests answered.", ("method", "route", "status"), registry=self.registry
        )
        self.seconds = Histogram(
            "olmo_http_request_duration_seconds",
            "Time taken to make the answer.",
            ("method", "route"),
            registry=self.registry,
            buckets=BUCKETS_SECONDS,
        )
        self.series = cache(self._series)

    def _series(self, method: str, route: str, status: int) -> tuple[Counter, Histogram]:
        return self.requests.labels(method, route, status), self.seconds.labels(method, route)

    def text(self) -> bytes:
        if SHARED_FOLDER_VARIABLE not in os.environ:
            return generate_latest(self.registry)
        of_all_workers = CollectorRegistry()
        MultiProcessCollector(of_all_workers)
        return generate_latest(of_all_workers)


def init_monitoring(app: Flask) -> None:
    """Call it first: its hooks then run before and after all others."""
    metrics = app.extensions["metrics"] = Metrics()

    @app.before_request
    def start_clock() -> None:
        request.environ["olmo.started"] = time.perf_counter()

    @app.after_request
    def report(response: Response) -> Response:
        asked = request._get_current_object()  # type: ignore[attr-defined]
        now = time.perf_counter()
        seconds = now - asked.environ.get("olmo.started", now)
        method = asked.method if asked.method in METHODS else "other"
        route = asked.url_rule.rule if asked.url_rule else "unknown"
        count, duration = metrics.series(method, route, response.status_code)
        count.inc()
        duration.observe(seconds)
        fields = {
            "method": method,
            "route": route,
            "status": response.status_code,
            "duration_ms": round(seconds * 1000, 1),
            "client": asked.remote_addr,
        }
        if log.isEnabledFor(logging.INFO):  # log.info would also search the stack for its caller
            log.handle(log.makeRecord(log.name, logging.INFO, "", 0, "request", (), None, extra={"fields": fields}))
        return response
