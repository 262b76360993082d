"""The PDF, and the list with 10,000 quotes."""

import json
import random
import secrets
from collections.abc import Callable
from decimal import Decimal
from itertools import count

from flask import Flask
from flask.testing import FlaskClient
from sqlalchemy import insert
from werkzeug.security import generate_password_hash

from app.catalogue.search import searchable
from app.extensions import db
from app.models.accounts import User
from app.models.quotes import Quote, QuoteDocument
from app.quotes.content import Line
from app.quotes.drafts import add_option, content_of, save_draft
from benchmarks.harness import GREENSBORO, greensboro, median_seconds, pvwatts, throwaway_app

QUOTES = 10_000
SURNAMES = ("Tamm", "Saar", "Sepp", "Mägi", "Kask", "Kukk", "Rebane", "Ilves", "Pärn", "Koppel")


def _installer(app: Flask) -> FlaskClient:
    email, password = "installer@example.org", secrets.token_hex()
    with app.app_context():
        db.session.add(User(email=email, role="installer", password_hash=generate_password_hash(password)))
        db.session.commit()
    app.config["WTF_CSRF_ENABLED"] = False
    client = app.test_client()
    client.post("/login", data={"email": email, "password": password})
    for _ in range(2):
        client.post("/quotes/from-design", data={"design": json.dumps({"location": GREENSBORO})})
    return client


def _change(quote_id: int, lines: int, options: int, turn: int) -> None:
    """Every price and the yield differ from turn to turn, so that Typst can reuse little of its last layout."""
    quote = db.session.get_one(Quote, quote_id)
    content = content_of(quote)
    option, content.options = content.options[0], content.options[:1]
    items = [Line(description=f"Item {number}", unit_price=Decimal(200 + number + turn)) for number in range(1, lines)]
    option.set_lines([option.lines[0], *items])
    for index in range(options):
        if index:
            add_option(content, option)
        content.options[index].design["faces"][0] |= {"tilt": 10 + turn % 50, "modules": 10 + 4 * index}
    save_draft(quote, quote.version, content)


def _fill(like: Quote) -> None:
    chance, ids = random.Random(1), range(3, QUOTES + 1)
    names = {row_id: f"Customer{row_id} {chance.choice(SURNAMES)}" for row_id in ids}
    common = {"company_id": like.company_id, "author": like.author, "currency": like.currency, "total": like.total}
    quotes = [
        common
        | {"id": row_id, "number": f"B-{row_id}", "customer_name": name, "search_text": searchable(name)}
        | {"status": chance.choice(("draft", "sent", "accepted", "declined"))}
        for row_id, name in names.items()
    ]
    db.session.execute(insert(Quote), quotes)
    db.session.execute(insert(QuoteDocument), [{"quote_id": row, "content": like.document.content} for row in ids])
    db.session.commit()


def section() -> str:
    with throwaway_app() as app:
        client, turns = _installer(app), count()
        with app.app_context():
            _fill(db.session.get_one(Quote, 1))

        def fetch(path: str) -> Callable[[], None]:
            def get() -> None:
                if (status := client.get(path).status_code) != 200:
                    raise RuntimeError(f"{path} answered {status}")

            return get

        def fresh_pdf(quote_id: int, lines: int, options: int) -> Callable[[], None]:
            def save_and_get() -> None:
                with app.app_context():
                    _change(quote_id, lines, options, next(turns))
                fetch(f"/quotes/{quote_id}/quote.pdf")()

            return save_and_get

        jobs = {
            "PDF, one option with 6 lines": fresh_pdf(1, 6, 1),
            "PDF, three options with 40 lines each": fresh_pdf(2, 40, 3),
            "List, first page": fetch("/quotes"),
            "List, last page": fetch("/quotes?page=200"),
            "List, a search within one state": fetch("/quotes?q=magi+77&state=sent"),
            "CSV of all": fetch("/quotes.csv"),
            "Catalogue search": fetch("/company/catalogue/search?q=trina+300"),
        }
        seconds = median_seconds(jobs | {"peer": pvwatts(greensboro()).execute}, rounds=7)

    rows = (_row(name, seconds[name], seconds["peer"]) for name in jobs)
    return "\n".join(
        [
            "## Quotes",
            "",
            f"Medians of whole requests on SQLite, for a company with {QUOTES:,} quotes. Each PDF is of a draft that "
            "has just changed, and includes saving it and an estimate for each option; a sent quote's PDF is only "
            f"read from the database. One PySAM PVWatts run took {seconds['peer'] * 1000:.0f} ms.",
            "",
            "| request | ms | in PVWatts runs | target |",
            "|---|--:|--:|---|",
            *rows,
        ]
    )


def _row(name: str, seconds: float, peer_seconds: float) -> str:
    limit_ms = 1000 if name.startswith("PDF") else 200 if name.startswith("List") else None
    target = "" if limit_ms is None else f"under {limit_ms} ms: {'met' if seconds * 1000 < limit_ms else 'missed'}"
    return f"| {name} | {seconds * 1000:.0f} | {seconds / peer_seconds:.2f} | {target} |"
