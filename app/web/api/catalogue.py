from typing import Annotated

from flask import Blueprint, abort
from pydantic import Field
from typing_extensions import TypedDict

from app.catalogue.search import find_equipment, search_equipment
from app.catalogue.specs import ModuleSpecs
from app.electrical.request import StringsRequest
from app.electrical.strings import Finding, StringLimits
from app.models.catalogue import Equipment
from app.schema import Schema, documented
from app.web.api.endpoint import endpoint

blueprint = Blueprint("catalogue_api", __name__, url_prefix="/api/v1")


class ModuleSearch(Schema):
    q: Annotated[str, Field(max_length=200)] = ""
    """Words of the maker's or model's name, in any order. Empty lists the generic modules."""
    limit: Annotated[int, Field(ge=1, le=100)] = 20


@documented
class CatalogueModule(TypedDict):
    id: int
    name: str
    module: dict[str, int | float]
    """Ready to be the `module` of an estimate."""


class CatalogueModules(TypedDict):
    modules: list[CatalogueModule]


@documented
class Strings(TypedDict):
    min_modules: int
    max_modules: int
    max_strings: int
    cold_voc_v: float
    """This and the next two are of one module."""
    cold_vmp_v: float
    hot_vmp_v: float
    findings: list[Finding]
    """What is wrong with this pair, and with `wiring` if it was given."""


def _described(item: Equipment) -> CatalogueModule:
    return {"id": item.id, "name": item.name, "module": ModuleSpecs.model_validate_json(item.specs).for_estimate()}


@endpoint(blueprint, "GET", "/catalogue/modules")
def modules(query: ModuleSearch) -> CatalogueModules:
    """Search the module catalogue.

    It holds a few generic present-day modules and the California Energy Commission's table of 2019.
    """
    return {"modules": [_described(item) for item in search_equipment(None, query.q, "module", query.limit)]}


@endpoint(blueprint, "GET", "/catalogue/modules/<int:module_id>")
def module(module_id: int) -> CatalogueModule:
    """One module of the catalogue."""
    item = find_equipment(None, module_id)
    if item is None or item.kind != "module":
        abort(404, "The catalogue has no such module.")
    return _described(item)


@endpoint(blueprint, "POST", "/strings")
def strings(body: StringsRequest) -> Strings:
    """Size the strings of one inverter input.

    Cold open-circuit voltage sets the longest string, hot working voltage the shortest,
    and 1.25 times the short-circuit current the number in parallel.
    """
    limits = StringLimits(body)
    findings = limits.check_pairing()
    if body.wiring:
        findings += [finding for finding in limits.check(body.wiring) if finding not in findings]
    return {
        "min_modules": limits.min_modules,
        "max_modules": limits.max_modules,
        "max_strings": limits.max_strings,
        "cold_voc_v": round(limits.cold_voc_v, 2),
        "cold_vmp_v": round(limits.cold_vmp_v, 2),
        "hot_vmp_v": round(limits.hot_vmp_v, 2),
        "findings": findings,
    }
