import io

import openpyxl
import pytest
from pvlib.pvsystem import retrieve_sam

from tests.quotes.desk import MODULE, form_values

PAN = """PVObject_=pvModule
  Version=7.4
  PVObject_Commercial=pvCommercial
    Manufacturer=Päike Solar
    Model=PS-440, black
    Width=1.134
    Height=1.762
  End of PVObject pvCommercial
  NCelS=72
  PNom=440.0
  Isc=10.670
  Voc=52.20
  Imp=10.010
  Vmp=44.00
  muISC=4.27
  muVocSpec=-125.3
  muPmpReq=-0.300
  VMaxIEC=1500
  VMaxUL=1000
End of PVObject pvModule
"""
OND = """PVObject_=pvGInverter
  PVObject_Commercial=pvCommercial
    Manufacturer=Voltaic
    Model=V-10K
  End of PVObject pvCommercial
  Converter=TConverter
    PNomConv=10.000
    VMppMin=160
    VMPPMax=950
    VAbsMax=1000
    EfficMax=98.40
    EfficEuro=0.00
    IDCMax=0.0
    IMaxDC=32.0
  End of TConverter
  NbInputs=4
  NbMPPT=2
End of PVObject pvGInverter
"""


def prices(desk):
    return {item["name"]: (item["kind"], item["cost"], item["price"]) for item in desk.find("") if item["cost"]}


def workbook(rows):
    book, data = openpyxl.Workbook(), io.BytesIO()
    for row in rows:
        book.active.append(row)
    book.save(data)
    return data.getvalue()


def test_a_cec_module_matches_pvlib_and_goes_into_an_estimate(api):
    (found,) = api.get("/api/v1/catalogue/modules?q=cs5p220m+CANADIAN&limit=1").json["modules"]
    module, expected = found["module"], retrieve_sam("CECMod")["Canadian_Solar_Inc__CS5P_220M"]
    assert (module["power_w"], module["voc_v"], module["noct_c"]) == (220, expected.V_oc_ref, expected.T_NOCT)
    assert module["voc_coefficient_percent"] == pytest.approx(100 * expected.beta_oc / expected.V_oc_ref, abs=0.001)
    assert api.get(f"/api/v1/catalogue/modules/{found['id']}").json == found
    request = {"location": {"latitude": 36.1, "longitude": -79.95}, "module": module, "faces": [{"modules": 10}]}
    assert api.post("/api/v1/estimate", json=request).json["sizing"]["array_kwp"] == pytest.approx(2.2)


@pytest.mark.parametrize("query", ["", "%", "_", "'\\"])
def test_a_search_without_words_lists_the_generic_modules(api, query):
    found = api.get("/api/v1/catalogue/modules", query_string={"q": query}).json["modules"]
    assert {one["name"].split()[0] for one in found} == {"Generic"}


@pytest.mark.parametrize(
    ("changes", "words"),
    [
        ({"vmp_v": 53}, "swapped"),
        ({"power_w": 0.44}, "Did you mean 440"),
        ({"power_w": 330}, "STC"),
        ({"isc_a": ""}, "all of"),
    ],
)
def test_a_datasheet_that_disagrees_with_itself_is_refused(desk, changes, words):
    values = {f"specs-{key}": value for key, value in (MODULE | changes).items()}
    assert words in desk.submit("/company/catalogue/new/module", {"name": "Odd", **values}, 422).text


def test_shared_items_are_copied_not_changed(desk):
    assert desk.post("/company/catalogue/1/delete").status_code == 404
    desk.submit("/company/catalogue/new/module?like=1", {"cost": "60", "margin_percent": "25"})
    assert prices(desk) == {"Generic 410 W PERC module": ("module", "€60.00", "€80.00")}


def test_stale_item_and_profile_forms_overwrite_nothing(desk):
    for path in (f"/company/catalogue/{desk.add_item('other', 'Rails')}", "/company"):
        old = form_values(desk.get(path).text)
        desk.submit(path, {"name": "Newer"})
        assert desk.post(path, data=old).status_code == 409
        assert form_values(desk.get(path).text)["name"] == "Newer"


@pytest.mark.parametrize(
    "data",
    [PAN.encode("utf-8-sig"), PAN.replace("\n", "\r\n").encode("cp1252"), PAN.replace(".", ",").encode("utf-16")],
    ids=["bom", "windows", "comma"],
)
def test_a_pan_file_fills_the_form(desk, data):
    values = form_values(desk.upload("x.PAN", data).text)
    assert values["name"] == "Päike Solar PS-440, black"
    assert {key: float(values[f"specs-{key}"]) for key in MODULE} == MODULE  # −125.3 mV/K of 52.2 V is −0.24 %/K
    assert (values["specs-isc_coefficient_percent"], values["specs-max_system_v"]) == ("0.04", "1000")
    assert desk.post("/company/catalogue/new/module", data=values).status_code == 303
    assert desk.find("paike")[0]["summary"].startswith("440 W, 1762 × 1134 mm")


def test_an_ond_file_gives_no_short_circuit_rating(desk):
    values = form_values(desk.upload("x.ond", OND.encode()).text)
    keys = ("ac_kw", "efficiency_percent", "max_v", "mppt_min_v", "mppt_max_v", "inputs", "max_imp_a", "max_isc_a")
    assert [values[f"specs-{key}"] for key in keys] == ["10", "98.4", "1000", "160", "950", "2", "16", ""]


@pytest.mark.parametrize(
    ("data", "words"),
    [(bytes(range(200)), "binary"), (PAN[:230].encode(), "cut short"), (PAN.replace("52.20", "x").encode(), "Voc is")],
    ids=["binary", "cut", "text"],
)
def test_a_faulty_pan_file_is_explained(desk, data, words):
    response = desk.upload("x.pan", data)
    assert (response.status_code, words in response.text) == (422, True)


@pytest.mark.parametrize(
    "data",
    [
        'name,cost,margin\nKäru,"1,200.00",25\nCable,0.8,\n'.encode(),
        "Hinnakiri 2026\n\nNimetus;Ostuhind (€);Margin (%)\nKäru;1 200,00 €;25 %\nCable;0,80;\n".encode("cp1252"),
        workbook([["Product", "Cost", "Margin"], ["Käru", 1200, 0.25], ["Cables"], ["Cable", 0.8]]),
        "name,cost,price\nKäru,1200,1600\nCable,0.8,1\n".encode("utf-16"),
    ],
    ids=["plain", "estonian", "workbook", "selling price"],
)
def test_a_price_list_reads_alike_in_every_form(desk, data):
    assert "2 added, 0 updated" in desk.upload("list", data).text
    assert prices(desk) == {"Käru": ("other", "€1,200.00", "€1,600.00"), "Cable": ("other", "€0.80", "€1.00")}


def test_a_price_list_updates_known_items_and_finds_datasheets(desk):
    desk.add_item("module", "Trina 440", MODULE, code="T-440", cost="90")
    rows = [
        "sku,manufacturer,model,type,price,capacity_kwh",
        "t-440,Trina,Vertex 440,,80,",
        ",Canadian Solar Inc.,CS5P-220M,,40,",
        ",Voltaic,Store,Battery,800,5",
        ",Voltaic,Mystery,Inverter,400,",
    ]
    page = desk.upload("list.csv", "\n".join(rows).encode()).text
    assert all(words in page for words in ("3 added, 1 updated", "read as your cost", "without a rating"))
    assert prices(desk) == {
        "Trina Vertex 440": ("module", "€80.00", "€100.00"),
        "Canadian Solar Inc. CS5P-220M": ("module", "€40.00", "€50.00"),
        "Voltaic Store": ("battery", "€800.00", "€1,000.00"),
        "Voltaic Mystery": ("other", "€400.00", "€500.00"),
    }


@pytest.mark.parametrize(
    ("text", "words"),
    [
        ("name,cost\nRails,1\nB,call us", "Line 3"),
        ("name,cost\nRails,1\nB,-5", "from 0"),
        ("name,cost\nRails,1\nrails,2", "also in row 2"),
        ("name;cost\nRails;1\nB;1,250", "may be 1.25 or 1250"),
        ("name,cost (USD)\nRails,1", "in USD"),
        ("name,cost\nRails,1\nB,£5", "in GBP"),
        ("name,cost (€/Wp)\nRails,0.2", "one piece"),
        ("name,cost,margin\nRails,1,100", "margin is 100"),
        ("name,weight\nRails,1", "“cost” or “price”"),
    ],
)
def test_a_faulty_price_list_changes_nothing(desk, text, words):
    desk.add_item("other", "Rails", cost="8")
    response = desk.upload("list.csv", text.encode())
    assert (response.status_code, words in response.text) == (422, True)
    assert prices(desk) == {"Rails": ("other", "€8.00", "€10.00")}
