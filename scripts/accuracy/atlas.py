"""The atlas's radiation and temperature against real years."""

import numpy as np

from app.weather.atlas import UNCERTAINTY_PERCENT, atlas_months
from app.weather.atlas_grid import COVERED
from scripts.accuracy.sites import FITTED, REFERENCE, KnownSite, known_sites, unfitted
from scripts.accuracy.tables import (
    SUMMARY_HEADER,
    error_percent,
    median_size,
    rmse_percent,
    signed,
    summarised,
    table,
    verdict,
)

MEDIAN_TARGET_PERCENT = 5


def year_error_percent(site: KnownSite) -> float:
    return float(error_percent(atlas_months(*site.place).ghi_kwh_m2.sum(), site.year_kwh_m2))


def independent_errors_percent() -> list[float]:
    return [year_error_percent(site) for sites in known_sites().values() for site in unfitted(sites)]


def _site_row(site: KnownSite) -> list[str]:
    ours = atlas_months(*site.place)
    return [
        site.name,
        site.source,
        f"{site.year_kwh_m2:.0f}",
        f"{ours.ghi_kwh_m2.sum():.0f}",
        signed(year_error_percent(site)),
        "–" if site.months_kwh_m2 is None else f"{rmse_percent(ours.ghi_kwh_m2, site.months_kwh_m2):.1f}",
        "–" if site.months_c is None else f"{np.sqrt(np.mean((ours.air_temp_c - site.months_c) ** 2)):.1f}",
    ]


def section() -> str:
    errors = {group: [year_error_percent(site) for site in sites] for group, sites in known_sites().items()}
    errors["All that nothing was fitted to"] = independent = independent_errors_percent()
    summary = table(["Sites", *SUMMARY_HEADER], ([group, *summarised(sizes)] for group, sizes in errors.items()))
    details = table(
        ["Site", "Source", "Real kWh/m²", "Atlas kWh/m²", "Year %", "Months, RMSE %", "Air by month, RMSE K"],
        (
            row
            for group, sites in known_sites().items()
            for row in [[f"**{group}**", *[""] * 6], *map(_site_row, sites)]
        ),
        text_columns=2,
    )
    stated_percent = UNCERTAINTY_PERCENT[COVERED]
    within = np.sum(np.abs(independent) <= stated_percent)
    return f"""## The atlas's radiation

Yearly GHI from the atlas, with stations out of reach. At the median reference year it is off by
{verdict(median_size(errors[REFERENCE]), MEDIAN_TARGET_PERCENT)}. An answer from the atlas states an uncertainty of
±{stated_percent:g} %, which holds at {within} of the {len(independent)} sites that nothing was fitted to.

{summary}

The constants of the atlas and of the made year were fitted to these sites alone:
{", ".join(site.name for site in known_sites()[FITTED])}.
Miami is a reference year too. The other sites, and the peers' answers, were looked at while choosing between
methods, so expect somewhat larger errors elsewhere.

The references have errors of their own: the files for Brisbane and Queensland lie 40 km apart and differ by 13 %.
The atlas tends to read low against satellites and recent years, and high against NREL's older typical years.

{details}
"""
