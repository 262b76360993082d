"""Whose pages these are. Views reach a company only through `my_company`, never through an id in the request."""

from flask_login import current_user

from app.models.catalogue import Company
from app.quotes.companies import company_of
from app.web.access import only

installers = only("installer", "admin")

STALE = (
    "Someone changed this after you opened the page, so your changes were not saved and theirs are untouched. "
    "Your entries are still below: open the latest version in a new tab, and carry them over."
)


def my_company() -> Company:
    return company_of(current_user)
