import gzip
import math
from dataclasses import replace

import pytest

from app.errors import InputError
from app.tables import Question, csv_line, csv_text, read_rows
from app.tables.limits import SMALL_TABLE
from tests.readers.files import codes, unzipped, workbook, zipped

COLUMNS = {"name": ["model"], "price": ["unit price"]}
PRICES = "Name,Price\nPäike 440,129.5\nSun 500,1299.25\n"
CELLS = [["Name", "Price"], ["Päike 440", 129.5], ["Sun 500", 1299.25]]


def prices(content, **options):
    content = content.encode() if isinstance(content, str) else content
    return [(row.text("name"), row.number("price")) for row in read_rows(content, COLUMNS, ["name"], **options).rows]


SAME_PRICES = {
    "bom": PRICES.encode("utf-8-sig"),
    "utf-16": PRICES.replace(",", "\t").encode("utf-16"),
    "utf-16 without a mark": PRICES.encode("utf-16-be"),
    "windows-1252": PRICES.encode("cp1252"),
    "old mac line ends": PRICES.replace("\n", "\r"),
    "decimal commas": "sep=;\nName;Price\nPäike 440;129,5\nSun 500;1.299,25\n",
    "spaced thousands": "Name;Price\nPäike 440;129,5 €\nSun 500;1\u00a0299,25 €\n",
    "quoted thousands": 'Name,Price\nPäike 440,$129.50\nSun 500,"$1,299.25"\n',
    "titles and totals": "Offer, spring\n\n" + PRICES + ",\nTotal,1428.75\n",
    "other names": "Notes|UNIT_PRICE (EUR)|Model\nx|129.5|Päike 440\ny|1299.25|Sun 500",
    "units row": PRICES.replace("Price\n", "Price\n,EUR\n"),
    "workbook": workbook(Notes=[["Read me"]], Prices=[[], *([None, *row] for row in CELLS)]),
    "zip": zipped({"__MACOSX/._a.csv": "x", "readme.txt": "x", "a.csv": PRICES}),
    "zipped workbook": zipped({"a.xlsx": workbook(Prices=CELLS)}),
    "gzip": gzip.compress(PRICES.encode()),
}


@pytest.mark.parametrize("form", SAME_PRICES)
def test_an_ordinary_file_reads_like_a_clean_one(form):
    assert prices(SAME_PRICES[form]) == [("Päike 440", 129.5), ("Sun 500", 1299.25)]


@pytest.mark.parametrize("mark", "\t;|")
def test_a_stray_mark_in_a_short_table_is_no_separator(mark):
    assert prices(PRICES.replace("Sun 500", f"Sun{mark}500"))[1] == (f"Sun{mark}500", 1299.25)


def test_a_guessed_code_page_is_named():
    name = "Солнечная панель монокристаллическая"
    table = read_rows(f"name;price\n{name};12,5\n".encode("cp1251"), COLUMNS)
    assert (table.rows[0].text("name"), codes(table)) == (name, ["encoding"])


@pytest.mark.parametrize(
    ("cell", "value"), [("−5,5", -5.5), ("(5,5)", -5.5), ("5,5-", -5.5), ("1,2E+03", 1200), ("１２", 12), ("n/a", None)]
)
def test_number_spellings(cell, value):
    assert prices(f"name;price\na;{cell}\n") == [("a", value)]


@pytest.mark.parametrize("cell", ["about 5", "inf", "1e999", "1,2,3", "5 kg", "1_000", "--5", "#DIV/0!"])
def test_a_cell_that_is_no_number_is_named_with_its_line(cell):
    with pytest.raises(InputError, match=r"Line 4: .* in column “price” is not a number"):
        prices(f"name;price\na;1\n\nb;{cell}\n")


def test_a_thousand_or_a_fraction_goes_by_the_other_cells_and_is_never_guessed():
    assert prices("name;price\na;1.234\nb;2,5\n")[0] == ("a", 1234)
    assert prices("name;price\na;1.234\nb;2.5\n")[0] == ("a", 1.234)
    assert prices(workbook(A=[["name", "price"], ["a", 1.234], ["b", "2,5"]])) == [("a", 1.234), ("b", 2.5)]
    with pytest.raises(InputError, match=r"may be 1\.234 or 1234"):
        prices("name;price\na;1.234\nb;25\n")


def test_bare_figures_take_the_keys_in_order():
    rows = read_rows(b"0 8.1\n30.5 0\n", {"v": [], "a": []}, ["v", "a"], headerless=True).rows
    assert [(row.number("v"), row.number("a")) for row in rows] == [(0, 8.1), (30.5, 0)]


@pytest.mark.parametrize(
    ("content", "cause"),
    [
        (b"", "empty"),
        ("name,price\n", "no rows"),
        ("cost,weight\n1,2\n", "needs a column named “model”"),
        ("name,price,price\na,1,2\n", "mean the same"),
        ("name,price\na,12,5\n", "Line 2 has more values"),
        ('name,price\n"a,1\nb,2\n', "Line 2 opens a quotation mark"),
        (b"%PDF-1.7 ...", "PDF"),
        (b"\xd0\xcf\x11\xe0" + bytes(100), "old or password-protected Excel"),
        (bytes(range(256)), "not a text file"),
        (zipped({"a.csv": PRICES})[:-30], "damaged"),
        (zipped({"a.zip": zipped({"a.csv": PRICES})}), "archive inside an archive"),
        (zipped(unzipped(workbook(A=CELLS)) | {"xl/worksheets/sheet1.xml": "<worksheet><sheetData><row"}), "damaged"),
    ],
    ids=lambda value: value if isinstance(value, str) and "\n" not in value else "",
)
def test_refusals_name_their_cause(content, cause):
    with pytest.raises(InputError, match=cause):
        prices(content)


def test_an_archive_of_several_tables_is_a_question():
    with pytest.raises(Question) as asked:
        prices(zipped({"a.csv": PRICES, "b.csv": PRICES}))
    assert ([option.value for option in asked.value.options], asked.value.flag) == (["a.csv", "b.csv"], "--part")


def with_sheet(rows_xml):
    sheet = f'<worksheet xmlns="http://schemas.openxmlformats.org/spreadsheetml/2006/main"><sheetData>{rows_xml}'
    return zipped(unzipped(workbook(A=CELLS)) | {"xl/worksheets/sheet1.xml": sheet + "</sheetData></worksheet>"})


HEADER_XML = '<row r="1"><c t="inlineStr"><is><t>name</t></is></c></row>'
TOO_MUCH = {
    "larger than the limit of 1 MB": lambda: PRICES * 30_000,
    "1 MB when unpacked": lambda: zipped({"a.csv": PRICES * 30_000}),
    "MB when unpacked": lambda: gzip.compress(PRICES.encode() * 30_000),
    "more than 1,000 rows": lambda: "name\n" + "a\n" * 2000,
    "line is longer": lambda: "name," * 30_000,
    "more than 2000 columns": lambda: "name," * 3000 + "x\n",
    "more than 500 files": lambda: zipped({f"{number}.csv": "" for number in range(501)}),
    "more than 200 times": lambda: with_sheet("<row/>" * 4_000_000),
    "far more than its tables": lambda: with_sheet("<row>" + "<c/>" * 2_500_000 + "</row>"),
    "2000 columns or": lambda: with_sheet('<row r="1"><c r="XFD1"><v>1</v></c></row>'),
    "1,000 rows": lambda: with_sheet(HEADER_XML + '<row r="999999999"><c><v>1</v></c></row>'),
}


@pytest.mark.parametrize("cause", TOO_MUCH)
def test_bombs_and_files_past_a_limit_are_refused(cause):
    with pytest.raises(InputError, match=cause):
        prices(TOO_MUCH[cause](), limits=replace(SMALL_TABLE, file_mb=1, rows=1000))


def test_a_workbook_cannot_expand_entities():
    members = unzipped(with_sheet(HEADER_XML.replace("name", "&a;")))
    members["xl/worksheets/sheet1.xml"] = b'<!DOCTYPE w [<!ENTITY a "name">]>' + members["xl/worksheets/sheet1.xml"]
    with pytest.raises(InputError, match="damaged"):
        prices(zipped(members))


def test_written_text_cannot_run_as_a_formula_and_reads_back():
    assert csv_line(["=1+1", " @x", "\tx", -1.5, None, math.nan, 'a,"b"']) == '\'=1+1,\' @x,\'\tx,-1.5,,,"a,""b"""\r\n'
    assert prices(csv_text([["name", "price"], ["=cmd()", -2.5], ["two\nlines", 1]])) == [
        ("=cmd()", -2.5),
        ("two\nlines", 1),
    ]
