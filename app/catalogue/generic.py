"""Equipment typical of 2026, since the CEC tables end in 2019. None of it is any maker's product."""

from collections.abc import Iterator

from app.catalogue.specs import BatterySpecs, DatasheetModule, InverterSpecs, Specs

MODULES = (
    # cell type, W, Voc, Isc, Vmp, Imp, cells in series, length m, power %/K, Voc %/K
    ("PERC", 410, 37.3, 13.90, 31.3, 13.10, 54, 1.722, -0.35, -0.27),
    ("TOPCon", 440, 39.2, 14.15, 32.8, 13.42, 54, 1.762, -0.30, -0.25),
    ("back-contact", 470, 40.7, 14.60, 34.0, 13.83, 54, 1.762, -0.26, -0.22),
    ("TOPCon", 500, 44.2, 14.30, 36.9, 13.55, 60, 1.961, -0.30, -0.25),
    ("TOPCon", 590, 52.3, 14.25, 43.8, 13.47, 72, 2.278, -0.30, -0.25),
)
MODULE_WIDTH_M = 1.134
INVERTERS = (
    # type, sizes in kW, highest V, tracking window, trackers, short-circuit A, working A, efficiency %
    ("microinverter", (0.4,), 60, (16, 58), 1, 20, 16, 96),
    ("single-phase inverter", (2, 3, 3.68, 5, 6), 600, (80, 550), 2, 20, 16, 97),
    ("three-phase inverter", (5, 8, 10), 1000, (160, 950), 2, 20, 16, 97.5),
    ("three-phase inverter", (15, 20, 30), 1100, (200, 1000), 3, 40, 32, 98),
)
BATTERIES_KWH = (5, 10, 15)


def generic_equipment() -> Iterator[tuple[str, str, Specs]]:
    for cell_type, power_w, voc_v, isc_a, vmp_v, imp_a, cells, length_m, power_percent, voc_percent in MODULES:
        module = DatasheetModule(
            power_w=power_w,
            voc_v=voc_v,
            isc_a=isc_a,
            vmp_v=vmp_v,
            imp_a=imp_a,
            cells=cells,
            length_m=length_m,
            width_m=MODULE_WIDTH_M,
            efficiency_percent=round(power_w / (10 * length_m * MODULE_WIDTH_M), 1),
            noct_c=45,
            temp_coefficient_percent=power_percent,
            voc_coefficient_percent=voc_percent,
            isc_coefficient_percent=0.045,
            max_system_v=1500,
        )
        yield "module", f"Generic {power_w} W {cell_type} module", module
    for label, sizes_kw, max_v, (low_v, high_v), inputs, max_isc_a, max_imp_a, efficiency_percent in INVERTERS:
        for ac_kw in sizes_kw:
            inverter = InverterSpecs(
                ac_kw=ac_kw,
                efficiency_percent=efficiency_percent,
                max_v=max_v,
                mppt_min_v=low_v,
                mppt_max_v=high_v,
                inputs=inputs,
                max_isc_a=max_isc_a,
                max_imp_a=max_imp_a,
            )
            yield "inverter", f"Generic {ac_kw:g} kW {label}", inverter
    for kwh in BATTERIES_KWH:
        yield "battery", f"Generic {kwh} kWh LFP battery", BatterySpecs(capacity_kwh=kwh, power_kw=kwh / 2)


def is_generic(specs: Specs | None) -> bool:
    return specs is not None and any(dict(specs) == dict(generic) for _, _, generic in generic_equipment())
