"""The shared catalogue: our generic items, and the California Energy Commission's tables as pvlib ships them."""

import csv
from collections.abc import Callable, Iterator
from importlib.resources import files
from itertools import chain, islice

from pydantic import ValidationError
from sqlalchemy import insert

from app.catalogue.generic import generic_equipment
from app.catalogue.search import searchable
from app.catalogue.specs import InverterSpecs, ModuleSpecs, Specs
from app.extensions import db
from app.models.catalogue import Equipment

Row = dict[str, str]


def seed_catalogue() -> None:
    sources = {
        "generic": generic_equipment(),
        "cec": chain(_cec_table("module", _cec_module), _cec_table("inverter", _cec_inverter)),
    }
    rows = [
        {
            "kind": kind,
            "name": name,
            "search_text": searchable(name),
            "source": source,
            "specs": specs.model_dump_json(exclude_unset=True, exclude_none=True),
            "version": "",
        }
        for source, items in sources.items()
        for kind, name, specs in items
    ]
    db.session.connection().execute(insert(Equipment), rows)


def _cec_table(kind: str, read_specs: Callable[[Row], Specs]) -> Iterator[tuple[str, str, Specs]]:
    table = files("pvlib") / "data" / f"sam-library-cec-{kind}s-2019-03-05.csv"
    with table.open(encoding="utf-8") as lines:
        for row in islice(csv.DictReader(lines), 2, None):  # units and SAM's names follow the header
            try:
                yield kind, " ".join(row["Name"].split()), read_specs(row)
            except ValidationError:
                continue  # a few rows hold impossible values, such as power that rises with heat


def _cec_module(row: Row) -> ModuleSpecs:
    power_w, voc_v, isc_a = float(row["STC"]), float(row["V_oc_ref"]), float(row["I_sc_ref"])
    return ModuleSpecs(
        power_w=round(power_w),  # the table gives Vmp × Imp, not the label
        noct_c=float(row["T_NOCT"]),
        temp_coefficient_percent=round(float(row["gamma_r"]), 3),
        length_m=float(row["Length"]) if row["Length"] else None,
        width_m=float(row["Width"]) if row["Width"] else None,
        efficiency_percent=round(power_w / (10 * float(row["A_c"])), 1),
        isc_coefficient_percent=round(100 * float(row["alpha_sc"]) / isc_a, 3),
        voc_coefficient_percent=round(100 * float(row["beta_oc"]) / voc_v, 3),
        voc_v=voc_v,
        isc_a=isc_a,
        vmp_v=float(row["V_mp_ref"]),
        imp_a=float(row["I_mp_ref"]),
        cells=int(row["N_s"]),
    )


def _cec_inverter(row: Row) -> InverterSpecs:
    """`Vdcmax`, `Idcmax` and the MPPT columns are the conditions of the efficiency test, not ratings."""
    ac_w = float(row["Paco"])
    return InverterSpecs(ac_kw=round(ac_w / 1000, 3), efficiency_percent=round(100 * ac_w / float(row["Pdco"]), 1))
