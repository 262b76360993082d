import click
from flask import Flask
from gunicorn.app.base import BaseApplication

from app.cli.context import ready_app
from app.extensions import db


class Server(BaseApplication):
    def __init__(self, app: Flask, options: dict[str, object]) -> None:
        self.app, self.options = app, options
        super().__init__()

    def load_config(self) -> None:
        for name, value in self.options.items():
            self.cfg.set(name, value)

    def load(self) -> Flask:
        return self.app


@click.command()
@click.option("--host", default="127.0.0.1", show_default=True)
@click.option("--port", default=8000, show_default=True, type=click.IntRange(1, 65535))
@click.option("--workers", default=2, show_default=True, type=click.IntRange(min=1))
def serve(host: str, port: int, workers: int) -> None:
    """Migrate and seed the database, then serve."""
    with ready_app() as app:
        engine = db.engine
    engine.dispose()  # forked workers must not share a connection
    Server(app, {"bind": f"{host}:{port}", "workers": workers, "threads": 4}).run()


COMMANDS = [serve]
