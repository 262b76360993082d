from flask import Blueprint

from app.web.stations import importing, managing

POST = ["POST"]

blueprint = Blueprint("stations", __name__, url_prefix="/admin/stations")
blueprint.add_url_rule("", view_func=managing.index)
blueprint.add_url_rule("/coverage.js", view_func=managing.coverage)
blueprint.add_url_rule("/<int:station_id>", view_func=managing.show)
blueprint.add_url_rule("/<int:station_id>/<any(record, typical):content>.csv", view_func=managing.download_csv)
blueprint.add_url_rule("/<int:station_id>/typical.epw", view_func=managing.download_epw)
for change in (managing.rename, managing.hide, managing.unhide, managing.delete):
    blueprint.add_url_rule(f"/<int:station_id>/{change.__name__}", view_func=change, methods=POST)
blueprint.add_url_rule("/imports/<int:import_id>/undo", view_func=managing.undo, methods=POST)

blueprint.add_url_rule("/uploads", view_func=importing.upload, methods=POST)
blueprint.add_url_rule("/uploads/<upload_id>", view_func=importing.review)
blueprint.add_url_rule("/uploads/<upload_id>/progress", view_func=importing.progress)
for step in (importing.read, importing.save, importing.discard):
    blueprint.add_url_rule(f"/uploads/<upload_id>/{step.__name__}", view_func=step, methods=POST)
