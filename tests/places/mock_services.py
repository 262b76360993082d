"""PVGIS, NASA POWER, Photon and a tile server on loopback, answering with recorded bodies."""

import csv
import io
import json
import threading
from collections import defaultdict
from functools import cache

from PIL import Image
from werkzeug import Request, Response

from tests.support import shared

PATHS = {"/pvgis/tmy": "pvgis", "/nasa/hourly/point": "nasa", "/photon": "photon"}


def recorded(name, status=200):
    return Response(shared(f"providers/{name}").read_bytes(), status, mimetype="application/json")


def as_json(body):
    return Response(json.dumps(body), mimetype="application/json")


def pvgis_body():
    return json.loads(shared("weather/formats/pvgis_tmy_45n_8e.json").read_bytes())


@cache
def _malta_2025():
    lines = shared("weather/formats/nasa_power_hourly_utc_malta.csv").read_text().split("-END HEADER-\n")[1]
    return [row for row in csv.DictReader(lines.splitlines()) if row["YEAR"] == "2025"]


def nasa_body(year, ghi_factor=1.0, ghi_units="Wh/m^2"):
    """Malta's values of 2025 under the dates of `year`, in the shape of the recorded hourly reply."""
    body = json.loads(shared("providers/nasa_power/hourly_point_punjab_one_day.json").read_bytes())
    body["parameters"]["ALLSKY_SFC_SW_DWN"] = {"units": ghi_units}
    stamps = [f"{year}{row['MO']:0>2}{row['DY']:0>2}{row['HR']:0>2}" for row in _malta_2025()]
    body["properties"]["parameter"] = {
        code: {stamp: float(row[code]) * factor for stamp, row in zip(stamps, _malta_2025(), strict=True)}
        for code, factor in {"ALLSKY_SFC_SW_DWN": ghi_factor, "T2M": 1, "WS10M": 1}.items()
    }
    return body


def year_asked(request):
    return int(request.args["start"][:4])


def _tile(_request):
    image = io.BytesIO()
    Image.new("RGB", (256, 256), "#e8e0d8").save(image, "PNG")
    return Response(image.getvalue(), mimetype="image/png")


class MockServices:
    """A test replaces an entry of `answers`, and reads `calls`. While `gate` is cleared, nothing is answered."""

    def __init__(self):
        self.calls = defaultdict(list)
        self.gate = threading.Event()
        self.gate.set()
        self.answers = {
            "pvgis": lambda _request: Response(shared("weather/formats/pvgis_tmy_45n_8e.json").read_bytes()),
            "nasa": lambda request: as_json(nasa_body(year_asked(request))),
            "photon": lambda _request: recorded("photon/search_several_results.json"),
            "tiles": _tile,
        }

    def __call__(self, environ, start_response):
        request = Request(environ)
        service = "tiles" if request.path.startswith("/tiles/") else PATHS[request.path]
        self.calls[service].append(request)
        if service != "tiles":
            self.gate.wait(20)
        return self.answers[service](request)(environ, start_response)

    @staticmethod
    def settings(url):
        return {
            "offline": False,
            "pvgis_url": f"{url}/pvgis",
            "nasa_power_url": f"{url}/nasa",
            "photon_url": f"{url}/photon",
            "tile_url": f"{url}/tiles/{{z}}/{{x}}/{{y}}.png",
        }
