"""The application for a WSGI server of your own choice. It migrates and seeds the database when it is loaded."""

from app.database import prepare_database
from app.extensions import current_settings, db
from app.factory import create_app
from app.logs import log_as_json

application = app = create_app()
with application.app_context():
    log_as_json(current_settings().log_level)
    prepare_database()
    db.engine.dispose()  # forked workers must not share a connection
