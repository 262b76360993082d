"""Hours summed into the answer's months, year and period, and its loss diagram."""

import numpy as np

from app.estimate.answer import EnergyFlows, FaceResult, Figures, Flows, LossStep, MonthFigures, PeriodFigures
from app.estimate.production import Production
from app.estimate.simulation import Simulation
from app.physics.calendar import DAYS_IN_MONTH, Array, monthly_sums

LOSS_LABELS = {
    "level": "Sunlight on level ground, at the panels' rating",
    "tilt": "Tilt and direction",
    "shade": "Shade",
    "reflection": "Reflection",
    "soiling": "Soiling",
    "snow": "Snow",
    "heat": "Temperature and low light",
    "system": "Wiring, dirt and other losses",
    "inverter": "Inverter",
    "clipping": "Inverter's limit",
}


def share_percent(part: float, whole: float) -> float:
    return 100 * part / whole if whole > 1e-9 else 0.0


def gain_percent(value: float, reference: float) -> float | None:
    return 100 * (value / reference - 1) if reference > 1e-9 else None


def time_figures(production: Production) -> tuple[list[MonthFigures], Figures, PeriodFigures]:
    scene, has_light = production.scene, (production.poa_w_m2 > 0).astype(float)
    sky, in_period = scene.sky, scene.lit_in_period
    kwh, air_temp_c = production.ac_w / 1000, scene.weather.air_temp_c
    lit_series = (sky.ghi_w_m2, kwh, production.poa_w_m2, has_light, production.cell_temp_c * has_light)
    monthly = np.array([*map(sky.by_month, lit_series), monthly_sums(air_temp_c), DAYS_IN_MONTH])
    period_air = (scene.period_days @ air_temp_c.reshape(365, 24)).sum()
    of_period = np.array([*(series @ in_period for series in lit_series), period_air, scene.period_days.sum()])
    sums = [*monthly.T.tolist(), monthly.sum(axis=1).tolist(), of_period.tolist()]

    peaks_kw = sky.by_month(kwh, np.maximum).tolist()
    peaks_kw += [max(peaks_kw), float((kwh * in_period).max(initial=0))]

    array_kwp = production.array_kwp
    *months, year, period = (_figures(row, peak_kw, array_kwp) for row, peak_kw in zip(sums, peaks_kw, strict=True))
    return (
        [{"month": month, **figures} for month, figures in enumerate(months, start=1)],
        year,
        {"days": round(sums[-1][-1]), **period},
    )


def _figures(sums: list[float], peak_kw: float, array_kwp: float) -> Figures:
    ghi_wh_m2, energy_kwh, poa_wh_m2, lit_hours, cell_degree_hours, air_degree_hours, days = sums
    rated_kwh = array_kwp * poa_wh_m2 / 1000
    return {
        "ghi_kwh_m2": ghi_wh_m2 / 1000,
        "poa_kwh_m2": poa_wh_m2 / 1000,
        "air_temp_c": air_degree_hours / (24 * days),
        "module_temp_c": cell_degree_hours / lit_hours if lit_hours else None,
        "performance_ratio": energy_kwh / rated_kwh if rated_kwh > 1e-9 else None,
        "energy_kwh": energy_kwh,
        "mean_power_w": 1000 * energy_kwh / lit_hours if lit_hours else 0.0,
        "peak_power_w": 1000 * peak_kw,
    }


def face_results(production: Production) -> list[FaceResult]:
    """The inverter's losses fall on the faces in proportion to their energy."""
    dc_kwh = [face.module_kwh * count for face, count in zip(production.faces, production.counts, strict=True)]
    return [
        {
            "tilt": face.face.tilt,
            "azimuth": face.azimuth,
            "mount": face.face.mount,
            "modules": count,
            "modules_that_fit": face.modules_that_fit,
            "poa_kwh_m2": face.poa_kwh_m2,
            "period_poa_kwh_m2": face.period_poa_kwh_m2,
            "energy_kwh": production.energy_kwh * share_percent(face_kwh, sum(dc_kwh)) / 100,
        }
        for face, count, face_kwh in zip(production.faces, production.counts, dc_kwh, strict=True)
    ]


def loss_steps(production: Production) -> list[LossStep]:
    faces = production.faces

    def rated_kwh(per_face_w_m2: list[Array]) -> float:
        return production.array_kwp * production.mean_of([float(light.sum()) for light in per_face_w_m2]) / 1000

    left_kwh = {
        "level": production.array_kwp * float(production.scene.sky.ghi_w_m2.sum()) / 1000,
        "tilt": rated_kwh([face.unshaded_w_m2 for face in faces]),
    }
    if production.scene.shade:
        left_kwh["shade"] = rated_kwh([face.poa_w_m2 for face in faces])
    for code in faces[0].optical_shares:
        left_kwh[code] = rated_kwh([face.poa_w_m2 * face.optical_shares[code] for face in faces])
    left_kwh["heat"] = production.modules * production.mean_of([face.module_kwh for face in faces])
    left_kwh["system"] = float(production.dc_w.sum()) / 1000
    left_kwh["inverter"] = float(production.unclipped_w.sum()) / 1000
    if production.request.inverter.ac_kw:
        left_kwh["clipping"] = production.energy_kwh

    befores = [0.0, *left_kwh.values()]
    return [
        {
            "code": code,
            "label": LOSS_LABELS[code],
            "kwh": after - before,
            "percent": 100.0 if code == "level" else share_percent(after - before, before),
        }
        for (code, after), before in zip(left_kwh.items(), befores, strict=False)
    ]


def flow_figures(simulation: Simulation) -> Flows:
    flows = simulation.flows
    hourly = (
        flows.use,
        flows.direct,
        flows.battery_in,
        flows.battery_out,
        flows.imported,
        flows.exported,
        flows.curtailed,
    )
    monthly = np.array([monthly_sums(series) for series in hourly])
    year = _energy_flows(monthly.sum(axis=1).tolist())
    return {
        **year,
        "battery_loss_kwh": max(year["battery_in_kwh"] - year["battery_out_kwh"], 0.0),
        "profile": "meter" if simulation.request.household.meter else "standard",
        "months": [{"month": month, **_energy_flows(row)} for month, row in enumerate(monthly.T.tolist(), start=1)],
    }


def _energy_flows(sums_kwh: list[float]) -> EnergyFlows:
    use, direct, battery_in, battery_out, imported, exported, curtailed = sums_kwh
    kept = direct + battery_in
    return {
        "use_kwh": use,
        "direct_kwh": direct,
        "battery_in_kwh": battery_in,
        "battery_out_kwh": battery_out,
        "import_kwh": imported,
        "export_kwh": exported,
        "curtailed_kwh": curtailed,
        "self_sufficiency_percent": min(share_percent(direct + battery_out, use), 100.0),
        "self_consumption_percent": min(share_percent(kept, kept + exported + curtailed), 100.0),
    }
