"""Print the fitted constants of app/weather/synthetic.py and scripts/build_atlas/maps.py.

Run: python -m scripts.fit_weather
It sees only `fitting_years()`, so the other reference years stay a fair test.
"""

from collections.abc import Iterable
from dataclasses import astuple

import numpy as np
from scipy.optimize import least_squares

from app.physics.calendar import MONTH_OF_DAY, Array, monthly_means, monthly_sums
from app.weather import synthetic
from app.weather.atlas import monthly_above_air_kwh_m2
from app.weather.atlas_grid import WorldMap
from app.weather.autoregression import Season, autocorrelation, fit, yule_walker
from app.weather.year import WeatherYear
from scripts.accuracy.planes import plane_kwh_m2, remade
from scripts.accuracy.recipe import MERRA_SEASONS_ALONE, gldas_alone_kwh_m2
from scripts.accuracy.reference import fitting_years
from scripts.build_atlas.maps import merra_excess, season_clues

# Longer lags only pick up the trace that taking the season out of a single year leaves.
MAX_ORDER = 2
DAY_NUMBERS = np.arange(1.0, 366)
# These files' clocks are up to an hour off, so their hours are left out and only their days and months count.
MISTIMED = ("Madrid", "Seville")


def by_day(hourly: Array) -> Array:
    return hourly.reshape(-1, 24)


def daily_clearness(year: WeatherYear) -> Array:
    return by_day(year.ghi_w_m2).sum(axis=1) / by_day(synthetic.above_air_w_m2(year.site)).sum(axis=1)


def about_the_month(daily: Array) -> Array:
    return daily - monthly_means(np.repeat(daily, 24))[MONTH_OF_DAY]


def hourly_departures(year: WeatherYear) -> Array:
    """Each hour's clearness less its day's; NaN under a low sun."""
    sky = year.sky()
    departures = np.full(sky.length, np.nan)
    high = sky.direction[2] > 0.3
    departures[sky.lit[high]] = (sky.clearness - daily_clearness(year)[sky.lit // 24])[high]
    return departures


def traits(year: WeatherYear) -> Array:
    """What a made year should share with the real one, scaled so that 1 is an ordinary mismatch."""
    sky = year.sky()
    roof, east, west = np.log(plane_kwh_m2(year, "olmo"))
    spreads = about_the_month(daily_clearness(year)).std(), np.nanstd(hourly_departures(year))
    brightest = np.percentile(sky.clearness[sky.direction[2] > 0.6], 95)
    hour_to_hour = autocorrelation(hourly_departures(year), 1)[1]
    return np.array([roof, east + west, *spreads, brightest, hour_to_hour]) / [0.01, 0.05, 0.015, 0.02, 0.02, 0.1]


def fit_clouds(years: list[WeatherYear]) -> synthetic.Clouds:
    real = np.array([traits(year) for year in years])

    def mismatch(constants: Array) -> Array:
        made = [remade(year, seed, synthetic.Clouds(*constants)) for seed, year in enumerate(years)]
        return (np.array([traits(year) for year in made]) - real).ravel()

    best = least_squares(mismatch, astuple(synthetic.CLOUDS), loss="soft_l1", diff_step=0.01, xtol=1e-3, ftol=1e-3)
    return synthetic.Clouds(*best.x.round(2).tolist())


def fit_air(years: list[WeatherYear]) -> Array:
    def mismatch_k(constants: Array) -> Array:
        return np.concatenate(
            [
                synthetic.hourly_air_temp_c(by_day(year.air_temp_c).mean(axis=1), year.ghi_w_m2, *constants)
                - year.air_temp_c
                for year in years
            ]
        )

    return least_squares(mismatch_k, (synthetic.AIR_LAG_HOURS, synthetic.AIR_K_PER_W_M2), x_scale="jac").x


def fit_temperature_spread(years: list[WeatherYear]) -> Array:
    terms = [synthetic.temperature_spread_clues(monthly_means(year.air_temp_c)) for year in years]
    departures_k = (about_the_month(by_day(year.air_temp_c).mean(axis=1)) for year in years)
    spreads_k = [np.sqrt(monthly_means(np.repeat(days**2, 24))) for days in departures_k]
    return np.linalg.lstsq(np.vstack(terms), np.concatenate(spreads_k))[0]


def fit_season_exponents(years: list[WeatherYear]) -> Array:
    """Least squares on the logarithm of each month's clearness, weighted by the month's radiation."""
    clues = [WorldMap.of(clue) for clue in season_clues()]
    rows = []
    for year in years:
        place, ghi_kwh_m2 = (year.site.latitude, year.site.longitude), monthly_sums(year.ghi_w_m2) / 1000
        clearness = ghi_kwh_m2 / monthly_above_air_kwh_m2(year.site.latitude)
        columns, weights = (
            np.array([np.log(clearness), *(clue.at(*place) for clue in clues)]).T,
            ghi_kwh_m2 / ghi_kwh_m2.sum(),
        )
        rows.append((columns - weights @ columns) * np.sqrt(weights)[:, None])
    table = np.vstack(rows)
    # So few sites, none with a monsoon, earn only half the step away from MERRA-2's own seasons.
    return (np.linalg.lstsq(table[:, 1:], table[:, 0])[0] + MERRA_SEASONS_ALONE) / 2


def fit_merra_weight(years: list[WeatherYear]) -> Array:
    gldas, excess = gldas_alone_kwh_m2(), WorldMap.of(merra_excess())
    places = [(year.site.latitude, year.site.longitude) for year in years]
    wanted = np.log([year.ghi_w_m2.sum() / 1000 / gldas.at(*place) for year, place in zip(years, places, strict=True)])
    return np.linalg.lstsq(np.array([[excess.at(*place)] for place in places]), wanted)[0]


def joined_anomalies(daily_series: Iterable[Array]) -> Array:
    return np.concatenate([Season.of(DAY_NUMBERS, days).remove(DAY_NUMBERS, days) for days in daily_series])


def main() -> None:
    years = list(fitting_years().values())
    timed = [year for name, year in fitting_years().items() if name not in MISTIMED]
    winds = [year.wind_m_s / year.wind_m_s.mean() for year in years if year.wind_m_s is not None]
    constants = {
        "DAILY_CLEARNESS": fit(joined_anomalies(map(daily_clearness, years)), MAX_ORDER).coefficients,
        "DAILY_TEMPERATURE": fit(
            joined_anomalies(by_day(year.air_temp_c).mean(axis=1) for year in years), MAX_ORDER
        ).coefficients,
        # A speed's correlation is about the square of its components'.
        "HOURLY_WIND": np.sqrt(yule_walker(np.concatenate(winds), 1).coefficients),
        "AIR_LAG_HOURS, AIR_K_PER_W_M2": fit_air(timed),
        "TEMPERATURE_SPREAD_TERMS": fit_temperature_spread(years),
        "MERRA_WEIGHT": fit_merra_weight(years),
        "SEASON_EXPONENTS": fit_season_exponents(years),
    }
    for name, values in constants.items():
        print(name, "=", ", ".join(f"{value:.3g}" for value in values))
    print(fit_clouds(timed))


if __name__ == "__main__":
    main()
