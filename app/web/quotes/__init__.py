from flask import Blueprint, render_template

from app.quotes.versions import StaleError
from app.web.quotes import customer_pages, editor, listing_pages, quote_pages

FORM = ["GET", "POST"]
QUOTE = "/quotes/<int:quote_id>"

blueprint = Blueprint("quotes", __name__)
blueprint.register_blueprint(customer_pages.blueprint)
route = blueprint.add_url_rule
route("/quotes", view_func=listing_pages.index, methods=FORM)
route("/quotes.csv", view_func=listing_pages.export)
route("/quotes/from-design", view_func=listing_pages.from_design, methods=["POST"])
route(QUOTE, view_func=quote_pages.show)
route(f"{QUOTE}/edit", view_func=editor.edit, methods=FORM)
route(f"{QUOTE}/recalculate", view_func=editor.recalculate, methods=["POST"])
route(f"{QUOTE}/quote.pdf", view_func=quote_pages.pdf)
route(f"{QUOTE}/record.json", view_func=quote_pages.record)
route(f"{QUOTE}/erase", view_func=quote_pages.erase, methods=FORM)
route(f"{QUOTE}/answer", view_func=quote_pages.note_answer, methods=["POST"])
for action in (quote_pages.send, quote_pages.duplicate, quote_pages.revise, quote_pages.delete, quote_pages.link):
    route(f"{QUOTE}/{action.__name__}", view_func=action, methods=["POST"])


@blueprint.errorhandler(StaleError)
def changed_meanwhile(_error: StaleError) -> tuple[str, int]:
    message = "Someone changed this quote after you opened it, so nothing was done. Go back, reload and look again."
    return render_template("error.html", status=409, message=message), 409
