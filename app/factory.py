from typing import Any

from flask import Flask
from werkzeug.routing import IntegerConverter, Map

from app import paths
from app.database import init_database
from app.extensions import csrf, limiter
from app.web.access import enforce_access_rule
from app.web.compression import compress
from app.web.errors import init_errors
from app.web.headers import init_headers
from app.web.monitoring import init_monitoring
from app.web.proxy import behind_proxy
from app.web.routes import BLUEPRINTS
from app.web.sessions import init_sessions
from app.web.static_files import init_static_files
from config import Settings


class RowIdConverter(IntegerConverter):
    """A number too large for the database names no row: 404."""

    regex = r"[0-9]{1,10}"

    def __init__(self, url_map: Map, min: int = 0, max: int = 2**31 - 1) -> None:
        super().__init__(url_map, min=min, max=max)


class Application(Flask):
    def log_exception(self, exc_info: Any) -> None:
        """Flask's own message quotes the path, which may hold a token. The request's log line follows."""
        self.logger.error("A request failed", exc_info=exc_info)


def create_app(settings: Settings | None = None) -> Flask:
    settings = settings or Settings.from_environment()
    settings.data_dir.mkdir(mode=0o700, parents=True, exist_ok=True)
    app = Application("olmo_pv", static_folder=None, template_folder=paths.TEMPLATES)
    app.config.update(SETTINGS=settings, MAX_CONTENT_LENGTH=2_000_000)  # see `takes_upload` for more
    app.jinja_env.globals["settings"] = settings
    app.url_map.converters["int"] = RowIdConverter
    init_database(app, settings)

    # Hooks run in this order before a view, and in the opposite order after it.
    init_monitoring(app)
    app.after_request(compress)
    init_headers(app, settings)
    limiter.init_app(app, settings)
    init_sessions(app, settings)
    app.before_request(enforce_access_rule)
    csrf.init_app(app)

    init_errors(app)
    init_static_files(app)
    for blueprint in BLUEPRINTS:
        app.register_blueprint(blueprint)
    app.wsgi_app = behind_proxy(app.wsgi_app, settings)  # type: ignore[method-assign,assignment]
    return app
