"""Stand-in values for what a datasheet leaves out."""

from dataclasses import replace

from app.physics.diode.datasheet import THERMAL_V, Datasheet
from app.physics.diode.fits import thermal, thermal_a_v

# Medians of the CEC table.
VOC_SHARE_OF_POWER_COEFFICIENT = 0.74
TYPICAL_VOC_PERCENT_PER_K = -0.33
TYPICAL_ISC_PERCENT_PER_K = 0.05

FIFTH_POINT_SHARE_OF_VOC = 0.2


def datasheet(
    voc_v: float,
    isc_a: float,
    vmp_v: float,
    imp_a: float,
    cells: int | None = None,
    power_percent_per_k: float | None = None,
    voc_percent_per_k: float | None = None,
    isc_percent_per_k: float | None = None,
) -> Datasheet:
    """From coefficients as datasheets print them, with typical values for those that are None."""
    if voc_percent_per_k is None and power_percent_per_k is not None:
        voc_percent_per_k = VOC_SHARE_OF_POWER_COEFFICIENT * power_percent_per_k
    sheet = Datasheet(
        voc_v,
        isc_a,
        vmp_v,
        imp_a,
        voc_v_per_k=voc_v * (TYPICAL_VOC_PERCENT_PER_K if voc_percent_per_k is None else voc_percent_per_k) / 100,
        isc_a_per_k=isc_a * (TYPICAL_ISC_PERCENT_PER_K if isc_percent_per_k is None else isc_percent_per_k) / 100,
        cells=cells or 1,
        power_per_k=None if power_percent_per_k is None else power_percent_per_k / 100,
    )
    return sheet if cells else replace(sheet, cells=_likely_cells(sheet))


def _likely_cells(sheet: Datasheet) -> int:
    """At an ideality of 1. Cells mostly lie six abreast."""
    cells = thermal_a_v(sheet) / THERMAL_V
    return 6 * round(cells / 6) if cells > 30 else max(round(cells), 1)


def completed(sheet: Datasheet) -> Datasheet:
    """A missing fifth point or slope is read off the curve of the calculator's method, which needs neither."""
    if sheet.fifth_point and sheet.rso_ohm and sheet.rsho_ohm:
        return sheet
    curve, fifth_v = thermal(sheet), FIFTH_POINT_SHARE_OF_VOC * sheet.voc_v
    return replace(
        sheet,
        fifth_point=sheet.fifth_point or (fifth_v, float(curve.current_a(fifth_v))),
        rso_ohm=sheet.rso_ohm or curve.slope_ohm(sheet.voc_v, 0),
        rsho_ohm=sheet.rsho_ohm or curve.slope_ohm(0, sheet.isc_a),
    )
