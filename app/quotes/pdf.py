"""A proposal as a PDF. The template reads it as JSON, so nobody's text is ever parsed as markup."""

from functools import cache

import font_source_sans_pro
import orjson
import typst

from app.paths import TEMPLATES
from app.quotes.proposal import Proposal

FOLDER = TEMPLATES / "quotes" / "pdf"


@cache
def _fonts() -> typst.Fonts:
    """Ours covers Latin, Greek and Cyrillic. The server's own fonts fill in other scripts."""
    return typst.Fonts(include_system_fonts=True, font_paths=[font_source_sans_pro.font_directory])


def render_pdf(proposal: Proposal) -> bytes:
    inputs = {"proposal": orjson.dumps(proposal).decode()}
    pdf = typst.compile(str(FOLDER / "quote.typ"), root=str(FOLDER), font_paths=_fonts(), sys_inputs=inputs)
    assert isinstance(pdf, bytes)
    return pdf
