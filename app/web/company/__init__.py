from flask import Blueprint

from app.web.company import catalogue_pages, profile_pages

FORM, POST = ["GET", "POST"], ["POST"]

blueprint = Blueprint("company", __name__, url_prefix="/company")
route = blueprint.add_url_rule
route("", view_func=profile_pages.profile, methods=FORM)
route("/logo.png", view_func=profile_pages.logo)
route("/team", view_func=profile_pages.team, methods=FORM)
route("/team/<int:member_id>/remove", view_func=profile_pages.remove_member, methods=POST)
route("/invitations/<int:invitation_id>/join", view_func=profile_pages.join, methods=POST)
route("/invitations/<int:invitation_id>/drop", view_func=profile_pages.drop_invitation, methods=POST)
route("/catalogue", view_func=catalogue_pages.catalogue, methods=FORM)
route("/catalogue/search", view_func=catalogue_pages.search)
route("/catalogue/new/<any(module, inverter, battery, other):kind>", view_func=catalogue_pages.new_item, methods=FORM)
route("/catalogue/<int:item_id>", view_func=catalogue_pages.edit_item, methods=FORM)
route("/catalogue/<int:item_id>/delete", view_func=catalogue_pages.delete_item, methods=POST)
