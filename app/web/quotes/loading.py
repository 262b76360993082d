"""What the quote pages share."""

import re

from flask import Response, abort

from app.models.quotes import Quote
from app.quotes.listing import find_quote
from app.web.company.access import my_company


def my_quote(quote_id: int) -> Quote:
    """Another company's quote is answered exactly like one that does not exist."""
    quote = find_quote(my_company(), quote_id) or abort(404)
    if quote.erased_at:
        abort(410, f"The personal data of quote {quote.label} was erased, and its documents with it.")
    return quote


def attachment(quote: Quote, data: bytes, extension: str) -> Response:
    name = re.sub(r"[^A-Za-z0-9]+", "-", f"quote {quote.label}").strip("-")
    disposition = f'attachment; filename="{name}.{extension}"'
    return Response(data, mimetype=f"application/{extension}", headers={"Content-Disposition": disposition})
