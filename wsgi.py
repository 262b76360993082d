"""The application for a WSGI server of your own choice. Run `olmo-pv migrate` before you start it."""

from app.factory import create_app

application = create_app()
