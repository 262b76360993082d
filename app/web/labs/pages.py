"""The two public labs. Their scripts read the query string and ask the JSON API."""

from typing import Any

from flask import render_template, request
from pydantic import ValidationError

from app.physics.diode.datasheet import NoFit
from app.physics.diode.fits import METHODS
from app.physics.diode.module_power import datasheet_of
from app.physics.module import Module
from app.web.access import public


@public
def module() -> str:
    methods = [(name, method.title) for name, method in METHODS.items()]
    return render_template("labs/module.html", methods=methods, linked=_calculators_module())


@public
def sky() -> str:
    return render_template("labs/sky.html")


def _calculators_module() -> dict[str, Any] | None:
    """The datasheet that the calculator's diode model would use for a link that may give the power alone."""
    if "power_w" not in request.args:
        return None
    given = {name: value for name, value in request.args.items() if name in Module.model_fields}
    try:
        linked = Module.model_validate(given, strict=False)
        sheet = datasheet_of(linked)
    except (ValidationError, NoFit) as error:
        cause = error.message if isinstance(error, NoFit) else "A value in it is out of range."
        return {"name": "", "module": given, "note": f"The link's module cannot be used as it is. {cause}"}
    points = {name: float(f"{getattr(sheet, name):.5g}") for name in ("voc_v", "isc_a", "vmp_v", "imp_a")}
    is_whole = all(getattr(linked, name) for name in points)
    return {
        "name": f"The calculator's {linked.power_w:g} W panel",
        "module": points | linked.model_dump(exclude_none=True),
        "note": "" if is_whole else "The calculator had no voltages and currents for it, so these are typical ones.",
    }
