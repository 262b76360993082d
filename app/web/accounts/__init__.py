from flask import Blueprint

from app.web.accounts import managing, signing_in

FORM = ["GET", "POST"]

blueprint = Blueprint("accounts", __name__)
blueprint.add_url_rule("/login", view_func=signing_in.login, methods=FORM)
blueprint.add_url_rule("/logout", view_func=signing_in.logout, methods=["POST"])
blueprint.add_url_rule("/password", view_func=signing_in.password, methods=FORM)
blueprint.add_url_rule("/welcome/<token>", view_func=signing_in.welcome, methods=FORM)
blueprint.add_url_rule("/admin/users", view_func=managing.users, methods=FORM)
blueprint.add_url_rule("/admin/log", view_func=managing.log)
for action in (managing.reset, managing.disable, managing.enable, managing.role):
    blueprint.add_url_rule(f"/admin/users/<int:user_id>/{action.__name__}", view_func=action, methods=["POST"])
