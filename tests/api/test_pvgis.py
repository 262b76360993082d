import json

import pvlib
import pytest
import requests
from pvgis_api import PVGISClient

from tests.support import shared, shipped_year

SYSTEM = {"lat": 36.1, "lon": -79.95, "peakpower": 4, "loss": 14, "angle": 30, "outputformat": "json"}


def pvcalc(api, status=200, **changes):
    response = api.get("/api/v5_3/PVcalc", query_string=SYSTEM | changes)
    assert response.status_code == status, response.text
    assert response.headers["Access-Control-Allow-Origin"] == "*"
    return response.json


def fixed_year(api, **changes):
    return pvcalc(api, **changes)["outputs"]["totals"]["fixed"]


def shape(value):
    if isinstance(value, dict):
        return {key: shape(part) for key, part in value.items()}
    return [shape(value[0]), len(value)] if isinstance(value, list) else None


def test_pvgis_api_client_works_with_only_its_url_changed(live_url):
    body = PVGISClient(base_url=f"{live_url}/api/v5_3").pv_calculation(lat=45, lon=8, peakpower=1, loss=14)
    assert body["outputs"]["totals"]["fixed"]["E_y"] == pytest.approx(1125.46, rel=0.12)


@pytest.mark.parametrize("outputformat", ["json", "csv", "epw"])
def test_pvlib_reads_the_typical_year(live_url, outputformat):
    hours, _ = pvlib.iotools.get_pvgis_tmy(36.1, -79.95, outputformat, url=f"{live_url}/api/v5_3/")
    assert len(hours) == 8760
    assert hours.ghi.sum() / 1000 == pytest.approx(1566.2, abs=0.05)
    if outputformat != "epw":
        assert hours.ghi.iloc[17] == shipped_year("Greensboro").ghi_w_m2[12]
        assert hours.relative_humidity.isna().all()


@pytest.mark.parametrize("outputformat", ["json", "csv"])
def test_pvlib_reads_hourly_series_that_match_its_own_sun(api, live_url, outputformat):
    place = {"latitude": 28.61, "longitude": 77.21}
    system = {"pvcalculation": True, "peakpower": 4, "loss": 14, "surface_tilt": 30}
    hours, _ = pvlib.iotools.get_pvgis_hourly(
        **place, **system, start=2021, end=2022, outputformat=outputformat, url=f"{live_url}/api/v5_3/"
    )
    year = fixed_year(api, lat=28.61, lon=77.21)
    assert len(hours) == 2 * 8760
    assert hours.P.sum() / 2000 == pytest.approx(year["E_y"], rel=1e-4)
    poa_w_m2 = hours.poa_direct + hours.poa_sky_diffuse + hours.poa_ground_diffuse
    assert poa_w_m2.sum() / 2000 == pytest.approx(year["H(i)_y"], rel=1e-4)
    elevation = pvlib.solarposition.get_solarposition(hours.index[:240], **place).apparent_elevation
    assert hours.solar_elevation[:240].to_numpy() == pytest.approx(elevation.clip(0).to_numpy(), abs=0.1)


def test_pvlib_gets_the_sea_message(live_url):
    with pytest.raises(requests.HTTPError, match="Location over the sea"):
        pvlib.iotools.get_pvgis_tmy(0, -140, url=f"{live_url}/api/v5_3/")


def test_answer_has_the_shape_of_a_recorded_one_and_its_losses_multiply(api):
    recorded, ours = json.loads(shared("providers/pvgis/pvcalc_45n_8e_flat.json").read_text()), pvcalc(api)
    assert shape(ours["inputs"]) == shape(recorded["inputs"]) | {
        "mounting_system": shape(ours["inputs"]["mounting_system"])
    }
    assert shape(ours["inputs"]["mounting_system"]["fixed"]) == shape(recorded["inputs"]["mounting_system"]["fixed"])
    for part in ("monthly", "totals"):
        assert shape(ours["outputs"][part]["fixed"]) == shape(recorded["outputs"][part]["fixed"])
    year = ours["outputs"]["totals"]["fixed"]
    left = (1 + year["l_aoi"] / 100) * (1 + year["l_tg"] / 100) * 0.86
    assert (1 + year["l_total"] / 100, year["E_y"] / (4 * year["H(i)_y"])) == pytest.approx((left, left), abs=2e-4)
    assert year["SD_y"] is None
    assert "Greensboro" in ours["inputs"]["meteo_data"]["radiation_db"]


@pytest.mark.parametrize(("aspect", "azimuth"), [(0, 180), (-90, 90), (90, 270), (180, 0), (-180, 0)])
def test_aspect_is_azimuth_less_180(api, aspect, azimuth):
    body = {
        "location": {"latitude": 36.1, "longitude": -79.95},
        "model": "perez",
        "faces": [{"tilt": 30, "azimuth": azimuth}],
    }
    expected = api.post("/api/v1/estimate", json=body).json["year"]["poa_kwh_m2"]
    assert fixed_year(api, aspect=aspect)["H(i)_y"] == pytest.approx(expected, abs=0.01)


def test_aspect_does_not_flip_south_of_the_equator(api):
    cape_town = {"lat": -34.05, "lon": 18.46, "angle": 25}
    ratio = fixed_year(api, aspect=8, **cape_town)["E_y"] / fixed_year(api, aspect=-169, **cape_town)["E_y"]
    assert ratio == pytest.approx(1114.85 / 1678.77, abs=0.06)


def test_optimum_trackers_horizon_and_price(api):
    asked = {"optimalangles": 1, "twoaxis": 1, "vertical_axis": 1, "vertical_optimum": 1, "inclined_axis": 1}
    body = pvcalc(api, pvprice=1, systemcost=6000, interest=0, lifetime=20, **asked)
    totals, plane = body["outputs"]["totals"], body["inputs"]["mounting_system"]["fixed"]
    assert plane["slope"]["optimal"]
    assert fixed_year(api)["H(i)_y"] <= totals["fixed"]["H(i)_y"] < totals["vertical_axis"]["H(i)_y"]
    assert totals["inclined_axis"]["E_y"] < totals["two_axis"]["E_y"]
    assert totals["fixed"]["LCOE_pv"] == pytest.approx(6000 * 1.4 / 20 / totals["fixed"]["E_y"], abs=5e-4)
    hill_north, hill_south = (fixed_year(api, userhorizon=heights)["E_y"] for heights in ("40,0,0,0", "0,0,40,0"))
    assert hill_south < 0.95 * hill_north


@pytest.mark.parametrize("trackingtype", range(1, 6))
def test_every_tracker_beats_a_level_plane(api, trackingtype):
    response = api.get("/api/seriescalc", query_string=SYSTEM | {"trackingtype": trackingtype})
    assert sum(hour["G(i)"] for hour in response.json["outputs"]["hourly"]) / 1000 > 1.1 * 1566


def test_what_is_not_honoured_is_named_in_every_format(api):
    for outputformat in ("json", "csv", "basic"):
        query = SYSTEM | {"raddatabase": "PVGIS-ERA5", "outputformat": outputformat, "browser": 1}
        response = api.get("/api/v5_2/PVcalc", query_string=query)
        assert "raddatabase" in response.headers["X-Olmo-Warnings"]
        assert ("no terrain model" in response.text) == (outputformat != "basic")
        assert response.headers["Content-Disposition"].startswith("attachment")


def test_errors_and_methods(api):
    message = "lat: Incorrect value. Please, enter a float between -90 and 90."
    assert pvcalc(api, 400, lat=95) == {"message": message, "status": 400}
    assert pvcalc(api, 400, loss="")["message"].startswith("loss:")
    assert pvcalc(api, 400, pvprice=1)["message"].startswith("systemcost:")
    assert (api.head("/api/v5_3/tmy").status_code, api.post("/api/v5_3/tmy").status_code) == (204, 405)
