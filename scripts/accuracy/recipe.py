"""What each refinement of the atlas gains, and how far its guess for remote islands holds."""

from functools import cache

import numpy as np

from app.physics.calendar import Array
from app.weather.atlas import UNCERTAINTY_PERCENT, atlas_months, monthly_above_air_kwh_m2
from app.weather.atlas_grid import INFERRED, WorldMap
from scripts.accuracy.atlas import independent_errors_percent, year_error_percent
from scripts.accuracy.sites import FITTED, KnownSite, known_sites, unfitted
from scripts.accuracy.tables import error_percent, median_size, nine_in_ten, rmse_percent, table
from scripts.build_atlas import maps
from scripts.build_atlas.grids import FINE_DEGREES, cell_points_km, centres, distances_km

MERRA_SEASONS_ALONE = (1, 0, 0)
POLAR_LATITUDE = 62


@cache
def gldas_alone_kwh_m2() -> WorldMap:
    known = maps.gldas_clearness()
    near_land = np.isfinite(distances_km(cell_points_km(np.isfinite(known)), 2 * maps.COVERED_KM))
    return WorldMap.of(maps.yearly_clearness(known, near_land) * maps.yearly_above_air_kwh_m2())


def hidden_island_errors_percent() -> Array:
    """Take GLDAS's small islands out, infer them as the build infers those that it lacks, and compare."""
    truth, islands = maps.blended_clearness(), maps.small_islands()
    remote = islands & np.isinf(distances_km(cell_points_km(np.isfinite(truth) & ~islands), maps.COVERED_KM))
    remote &= (np.abs(centres(FINE_DEGREES)[0]) < POLAR_LATITUDE)[:, None]
    return error_percent(maps.yearly_clearness(np.where(islands, np.nan, truth), remote)[remote], truth[remote])


def _comparison(sites: list[KnownSite], merra_seasons: WorldMap) -> list[str]:
    plain = [error_percent(gldas_alone_kwh_m2().at(*site.place), site.year_kwh_m2) for site in sites]
    years = [np.sqrt(np.mean(np.square(errors))) for errors in (plain, list(map(year_error_percent, sites)))]
    shapes = [
        [
            rmse_percent(months / months.sum() * site.year_kwh_m2, site.months_kwh_m2)
            for months in (
                merra_seasons.at(*site.place) * monthly_above_air_kwh_m2(site.place[0]),
                atlas_months(*site.place).ghi_kwh_m2,
            )
        ]
        for site in sites
        if site.months_kwh_m2 is not None
    ]
    return [f"{size:.1f}" for size in years] + (
        [f"{size:.1f}" for size in np.mean(shapes, axis=0)] if shapes else ["–"] * 2
    )


def section() -> str:
    merra_seasons = WorldMap.of(np.exp(np.tensordot(MERRA_SEASONS_ALONE, maps.season_clues(), axes=1)))
    groups = {group: unfitted(sites) for group, sites in known_sites().items() if group != FITTED}
    gains = table(
        ["Sites", "Count", "Year: GLDAS alone", "Year: atlas", "Seasons: MERRA-2 alone", "Seasons: atlas"],
        ([group, len(sites), *_comparison(sites, merra_seasons)] for group, sites in groups.items()),
    )
    islands = hidden_island_errors_percent()
    combined = np.hypot(nine_in_ten(islands), nine_in_ten(independent_errors_percent()))
    return f"""## The atlas against its plain sources

RMSE in %, at sites that nothing was fitted to. "Seasons" compares the twelve months once the year's total is matched.

{gains}

Islands that GLDAS lacks are inferred from cloud and rain maps. With the small islands that it does have hidden and
inferred in that way, {len(islands)} remote cells differ by {median_size(islands):.1f} % at the median and nine in ten
by at most {nine_in_ten(islands):.1f} %. Added in quadrature to the atlas's own error that makes {combined:.1f} %;
such answers state ±{UNCERTAINTY_PERCENT[INFERRED]:g} %. No measurement on a remote island or in Antarctica was at
hand to check this.
"""
