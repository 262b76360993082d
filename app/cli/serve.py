import ctypes
import gc
import logging
import os
import platform
import shutil
import socket
import tempfile

import click
from flask import Flask
from gunicorn.app.base import BaseApplication
from gunicorn.config import Config
from gunicorn.glogging import Logger

from app.cli.context import ready_app
from app.database import close_connections
from app.estimate.pipeline import estimate
from app.estimate.request import EstimateRequest
from app.extensions import current_settings, db
from app.geo.towns import gazetteer
from app.logs import log_as_json
from app.web.monitoring import share_metrics_between_workers

M_ARENA_MAX = -8  # an option of glibc's mallopt

log = logging.getLogger(__name__)


class RootLogger(Logger):
    """Hands gunicorn's own messages to our handler. Requests are logged by the application."""

    def setup(self, cfg: Config) -> None:
        self.error_log.propagate = True


class Server(BaseApplication):
    def __init__(self, app: Flask, options: dict[str, object]) -> None:
        self.app, self.options = app, options
        super().__init__()

    def load_config(self) -> None:
        for name, value in self.options.items():
            if name in self.cfg.settings:  # older releases have no control socket to switch off
                self.cfg.set(name, value)

    def load(self) -> Flask:
        return self.app


@click.command()
@click.option("--host", default="127.0.0.1", show_default=True, help="0.0.0.0 listens on every address.")
@click.option("--port", default=8000, show_default=True, type=click.IntRange(1, 65535))
@click.option("--workers", default=2, show_default=True, type=click.IntRange(min=1), help="One for each core.")
@click.option("--threads", default=4, show_default=True, type=click.IntRange(1, 12), help="In each worker.")
def serve(host: str, port: int, workers: int, threads: int) -> None:
    """Migrate and seed the database, then serve.

    SIGTERM stops after the requests in hand; SIGHUP replaces the workers in the same way.
    """
    _check_address(host, port)
    _use_one_heap()
    metrics_folder = tempfile.mkdtemp(prefix="olmo-pv-metrics-")
    share_metrics_between_workers(metrics_folder)
    master = os.getpid()
    try:
        with ready_app() as app:
            settings, engine = current_settings(), db.engine
            _warm_up()
            close_connections()  # forked workers must not share a connection
        log_as_json(settings.log_level)
        if engine.dialect.name != "sqlite" and not settings.secret_key:
            log.info("The secret key is in the data folder. Servers that share no folder need one OLMO_SECRET_KEY.")
        address = f"[{host}]:{port}" if ":" in host else f"{host}:{port}"
        click.echo(f"Olmo PV is at http://{address}{settings.url_prefix}/")
        options = {
            "bind": address,
            "workers": workers,
            "worker_class": "gthread",
            "threads": threads,
            "timeout": 120,
            "graceful_timeout": 60,
            "keepalive": 5,
            "limit_request_line": 8190,
            "forwarded_allow_ips": "",  # OLMO_TRUSTED_PROXIES alone decides whom to believe
            "control_socket_disable": True,
            "logger_class": RootLogger,
        }
        Server(app, options).run()
    finally:
        if os.getpid() == master:  # a worker leaves through here too
            shutil.rmtree(metrics_folder, ignore_errors=True)


def _use_one_heap() -> None:
    """glibc gives each thread a heap of its own, and their unused parts make a worker's memory creep up."""
    if platform.libc_ver()[0] == "glibc":
        ctypes.CDLL(None).mallopt(M_ARENA_MAX, 1)


def _warm_up() -> None:
    """Loads the atlas, time zones and towns before the fork, so that workers share them and start quickly."""
    estimate(EstimateRequest.model_validate({"location": {"latitude": 58.7, "longitude": 25.0}}))
    gazetteer()
    gc.collect()
    gc.freeze()  # else each worker's collector would touch, and so copy, every shared page


def _check_address(host: str, port: int) -> None:
    try:
        socket.create_server((host, port), family=socket.AF_INET6 if ":" in host else socket.AF_INET).close()
    except OSError as error:
        raise click.ClickException(f"Cannot listen on {host}:{port}: {error.strerror}.") from None


@click.command()
def migrate() -> None:
    """Migrate and seed the database, without serving."""
    with ready_app():
        click.echo("The database is up to date.")


COMMANDS = [serve, migrate]
