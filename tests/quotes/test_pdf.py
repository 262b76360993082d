import io
import re

import pytest
from PIL import Image

from app.quotes.proposal import readable
from tests.quotes.desk import DESIGN, form_values, line, pdf_text, reduction

MARKUP = '#panic("x") *a* $b$ <script>c</script> // \\ ]'


def picture(kind, size=(400, 100), mode="RGB"):
    data = io.BytesIO()
    Image.new(mode, size).save(data, kind)
    return data.getvalue()


def squeezed(text):
    return "".join(text.split())


def test_the_pdf_holds_what_a_quote_must(desk):
    desk.submit("/company", {"terms": "Cooling-off 14 days", "licence": "Licence 77", "warranty": "Five years"})
    quote = desk.draft()
    assert "DRAFTOFQUOTE" in squeezed(pdf_text(desk.get(f"/quotes/{quote}/quote.pdf").data))
    desk.send(quote)
    pdf = desk.get(f"/quotes/{quote}/quote.pdf").data
    answer = desk.post("/api/v1/estimate", json=DESIGN).json
    expected = [
        *("Site and roof", "Production", "Self-consumption", "Cash flow", "Equipment", "Assumptions", "Valid until"),
        *("P50", "P90", "Perez radiation model", "Greensboro", "±7 %", "not guaranteed", "half up", "€7,440.00"),
        *("Cooling-off 14 days", "Licence 77", "Five years"),
        f"Olmo model gives {answer['cross_check']['energy_kwh']:,.0f} kWh",
        f"{answer['uncertainty']['p90_kwh']:,.0f} kWh",
        " ".join(f"{month['energy_kwh']:,.0f}" for month in answer["months"]),
    ]
    assert [text for text in expected if squeezed(text) not in squeezed(pdf_text(pdf))] == []
    assert "DRAFT" not in squeezed(pdf_text(pdf))
    assert re.search(rb"MediaBox ?\[0 0 595\.\d+ 841\.\d+\]", pdf)


def test_any_script_and_any_markup_print_as_typed(desk, client):
    names = ["Õie Šmidt-Žukov ÄÖÜ", "Щербаков Ёлкин Їжак", "Ψυχάρης Ώρα ΐ"]
    profile = ("name", "address", "website", "registration", "licence", "payment", "warranty", "terms")
    desk.submit("/company", dict.fromkeys(profile, MARKUP) | {"paper": "us-letter", "number_prefix": '"#[\\/ä'})
    quote = desk.draft(names[0])
    fields = dict.fromkeys(("name", "message", "customer-address", "lines-0-item"), MARKUP)
    more = line(2, names[1], "1", "1") | line(3, names[2], "1", "1") | reduction(0, "subsidy", "5", MARKUP)
    desk.edit(quote, fields | more, "add-option")
    link = desk.send(quote)
    response = client.get(f"{link}/quote.pdf")
    text = squeezed(pdf_text(response.data))
    assert all(squeezed(name) in text for name in names)
    assert text.count(squeezed(MARKUP)) >= 12
    assert set(re.findall(rb"/BaseFont ?/\w+\+([A-Za-z]+)", response.data)) == {b"SourceSansPro"}
    assert re.search(rb"MediaBox ?\[0 0 612 792\]", response.data)
    assert response.headers["Content-Disposition"] == 'attachment; filename="quote-0001.pdf"'
    for page in (client.get(link), desk.get(f"/quotes/{quote}"), desk.get(f"/quotes/{desk.revise(quote)}/edit")):
        assert "<script>c" not in page.text


def test_forty_lines_in_three_options_all_print(desk):
    quote = desk.draft("N" * 160)
    lines = {
        key: value for n in range(1, 40) for key, value in line(n, f"Item {n}. " + "long " * 40, "2", "10").items()
    }
    desk.edit(quote, lines, "add-option")
    desk.edit(quote, action="add-option")
    desk.send(quote)
    pages = pdf_text(desk.get(f"/quotes/{quote}/quote.pdf").data).split("\f")
    assert re.findall(r"Item (\d+)\.", "".join(pages)) == [str(n) for n in range(1, 40)] * 3
    assert all("Item 39." in page for page in pages if "Subtotal" in page)
    assert "".join(pages).count("€3,199.20") >= 3  # (1800 + 39 × 20) × 1.24


@pytest.mark.parametrize(
    "changes",
    [
        {"faces": [{"modules": 5000, "mount": "two_axis"}], "finance": {"years": 1, "loan": {}}},
        {"faces": [{"modules": 0}, *[{"modules": 9, "width_m": 1, "length_m": 1, "tilt": 90}] * 7]},
        {"household": {"monthly_kwh": 0, "price_per_kwh": 0}, "tariff": {"export_price_per_kwh": 0}},
        {"tariff": {"net_metering": True, "periods": [{"price_per_kwh": 0.1, "end_hour": 7, "months": [1]}]}},
    ],
)
def test_unusual_designs_print(desk, changes):
    quote = desk.draft(design=DESIGN | changes)
    text = pdf_text(desk.get(f"/quotes/{quote}/quote.pdf").data)
    assert "Cash flow" in text
    assert not re.search(r"\b(nan|inf)\b", text)


@pytest.mark.parametrize(("kind", "mode"), [("PNG", "P"), ("JPEG", "CMYK"), ("WEBP", "RGBA")])
def test_a_logo_is_stored_small_and_printed(desk, kind, mode):
    desk.submit("/company", {"logo": (io.BytesIO(picture(kind, (1440, 200), mode)), "logo")})
    assert Image.open(io.BytesIO(desk.get("/company/logo.png").data)).size == (720, 100)
    assert b"/Width 720" in desk.get(f"/quotes/{desk.draft()}/quote.pdf").data


@pytest.mark.parametrize(
    "data",
    [b"<svg xmlns='http://www.w3.org/2000/svg'/>", picture("PNG")[:60], picture("PNG", (6000, 6000), "1")],
    ids=["svg", "cut", "huge"],
)
def test_a_bad_logo_is_refused_and_the_form_kept(desk, data):
    page = desk.submit("/company", {"logo": (io.BytesIO(data), "logo.png"), "terms": "Kept"}, 422).text
    assert ("The logo m" in page, form_values(page)["terms"]) == (True, "Kept")


def test_a_pale_brand_colour_is_darkened():
    assert readable("#174a7c") == "#174a7c"
    assert readable("#ffffff") < "#767676"  # the lightest grey that passes WCAG AA on white
