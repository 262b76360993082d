"""PVsyst's PAN (module) and OND (inverter) files, in the text form of version 6.40 and later.

pvlib's reader wants a path and exact indentation, and takes a decimal comma for a list, so it is not used.
"""

import math
from dataclasses import dataclass

from app.catalogue.specs import Kind
from app.errors import InputError
from app.tables.decoding import WESTERN_FALLBACK, encoding_of
from app.tables.questions import quoted, refusal

MAX_FILE_BYTES = 200_000


@dataclass(frozen=True)
class Datasheet:
    """Not yet validated: the installer sees the values in a form, and confirms them."""

    kind: Kind
    name: str
    values: dict[str, float | None]
    note: str


class _Entries:
    def __init__(self, text: str) -> None:
        self._values: dict[str, str] = {}
        for line in text.splitlines():
            key, _, value = line.partition("=")
            self._values.setdefault(key.strip().lower(), value.strip())

    def text(self, key: str) -> str:
        return self._values.get(key.lower(), "")

    def number(self, key: str) -> float | None:
        """PVsyst writes 0 for a value that is not known."""
        try:
            value = float(self.text(key).replace(",", ".").replace("−", "-") or 0)
        except ValueError:
            value = math.nan
        if not math.isfinite(value):
            raise refusal(f"{key} is {quoted(self.text(key))}, which is not a number.")
        return value or None

    def needed(self, key: str) -> float:
        if (value := self.number(key)) is None:
            raise refusal(f"The file gives no {key}. Is it cut short?")
        return value


def read_pvsyst(data: bytes) -> Datasheet:
    if len(data) > MAX_FILE_BYTES:
        raise refusal("This is too large for a PAN or OND file, which has a few kilobytes.")
    try:
        entries = _Entries(data.decode(encoding_of(data), WESTERN_FALLBACK))
    except InputError:  # not text
        entries = _Entries("")
    kind = entries.text("PVObject_").lower()
    if kind not in ("pvmodule", "pvginverter"):
        raise refusal(
            "This is not a PVsyst module or grid inverter in text form. "
            "Files from before PVsyst 6.40 are binary: save yours again in a later version."
        )
    maker, model = entries.text("Manufacturer"), entries.text("Model")
    name = model if model.lower().startswith(maker.lower()) else f"{maker} {model}"
    return _module(entries, name) if kind == "pvmodule" else _inverter(entries, name)


def _module(entries: _Entries, name: str) -> Datasheet:
    voc_v, isc_a = entries.needed("Voc"), entries.needed("Isc")
    voc_mv_per_k, isc_ma_per_k = entries.number("muVocSpec"), entries.number("muISC")
    limits_v = [limit for key in ("VMaxIEC", "VMaxUL") if (limit := entries.number(key))]
    values = {
        "power_w": entries.needed("PNom"),
        "voc_v": voc_v,
        "isc_a": isc_a,
        "vmp_v": entries.needed("Vmp"),
        "imp_a": entries.needed("Imp"),
        "temp_coefficient_percent": entries.number("muPmpReq"),
        "voc_coefficient_percent": voc_mv_per_k and round(voc_mv_per_k / 10 / voc_v, 3),
        "isc_coefficient_percent": isc_ma_per_k and round(isc_ma_per_k / 10 / isc_a, 3),
        "length_m": entries.number("Height"),
        "width_m": entries.number("Width"),
        "cells": entries.number("NCelS"),
        "max_system_v": min(limits_v, default=None),
    }
    return Datasheet("module", name, values, "A PAN file has no NOCT: add it from the datasheet, or 45 °C is used.")


def _inverter(entries: _Entries, name: str) -> Datasheet:
    inputs, total_a = entries.number("NbMPPT") or 1, entries.number("IMaxDC")
    values = {
        "ac_kw": entries.needed("PNomConv"),
        "efficiency_percent": entries.number("EfficEuro") or entries.number("EfficMax"),
        "max_v": entries.number("VAbsMax"),
        "mppt_min_v": entries.number("VMppMin"),
        "mppt_max_v": entries.number("VMPPMax"),
        "inputs": inputs,
        "max_imp_a": total_a and round(total_a / inputs, 1),
    }
    note = "An OND file has no short-circuit rating: add it from the datasheet, so that currents can be checked."
    return Datasheet("inverter", name, values, note)
