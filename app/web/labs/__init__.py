from flask import Blueprint

from app.web.labs import clearness, pages

blueprint = Blueprint("labs", __name__)
blueprint.add_url_rule("/labs/module", view_func=pages.module)
blueprint.add_url_rule("/labs/sky", view_func=pages.sky)
blueprint.add_url_rule("/admin/clearness", view_func=clearness.clearness, methods=["GET", "POST"])
blueprint.add_url_rule("/admin/clearness/keep", view_func=clearness.keep_clearness, methods=["POST"])
blueprint.add_url_rule("/admin/clearness/<int:fit_id>/delete", view_func=clearness.delete_clearness, methods=["POST"])
