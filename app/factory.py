from flask import Flask

from app import paths
from app.database import init_database
from app.extensions import csrf, limiter, login_manager
from app.web.access import enforce_access_rule
from app.web.errors import init_errors
from app.web.headers import init_headers
from app.web.routes import BLUEPRINTS
from config import Settings


def create_app(settings: Settings | None = None) -> Flask:
    settings = settings or Settings.from_environment()
    settings.data_dir.mkdir(mode=0o700, parents=True, exist_ok=True)
    app = Flask("olmo_pv", static_folder=paths.STATIC, template_folder=paths.TEMPLATES)
    app.config.update(
        SETTINGS=settings,
        SECRET_KEY=settings.secret_key,
        MAX_CONTENT_LENGTH=2_000_000,  # a route that takes more raises request.max_content_length
        RATELIMIT_ENABLED=settings.rate_limit,
        RATELIMIT_STORAGE_URI=settings.redis_url or "memory://",
    )
    app.jinja_env.globals["settings"] = settings
    init_database(app, settings)
    limiter.init_app(app)
    login_manager.init_app(app)
    login_manager.user_loader(lambda _id: None)
    app.before_request(enforce_access_rule)
    csrf.init_app(app)
    init_errors(app)
    init_headers(app, settings)
    for blueprint in BLUEPRINTS:
        app.register_blueprint(blueprint)
    return app
