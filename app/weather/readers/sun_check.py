"""Where radiation says that its clock stands, by comparing it with the sun."""

from dataclasses import dataclass

import numpy as np

from app.physics.calendar import Array
from app.physics.sun import declination, equation_of_time_woolf_hours, extraterrestrial_w_m2, from_hour_angle
from app.tables.stamps import Integers
from app.tables.times import DAY_S

_YEAR_DAYS = 365.2422
_CLEAREST_SHARE = 0.3
_DAY_SCATTER_MINUTES = 25.0  # of one day's centre of light, where too few days tell it
_LEAST_DAY_W_M2 = 5


@dataclass(frozen=True, eq=False)
class Days:
    """The well-lit days that have all their daylight rows."""

    noon_s: Array
    """Solar noon, in UTC."""
    lead_minutes: Array
    """What must be added to the times to centre the day's light on solar noon."""
    clearness: Array
    """The share of the radiation above the atmosphere."""

    def __len__(self) -> int:
        return len(self.noon_s)

    def where(self, chosen: np.ndarray) -> "Days":
        return Days(self.noon_s[chosen], self.lead_minutes[chosen], self.clearness[chosen])

    def lead(self) -> tuple[float, float]:
        """Minutes to add to the times, and their standard error."""
        months = self.monthly_leads()
        medians = [np.median(leads) for leads in months]
        deviations = np.concatenate([leads - median for leads, median in zip(months, medians, strict=True)])
        scatter = np.std(deviations) if len(deviations) > 5 else _DAY_SCATTER_MINUTES
        return float(np.average(medians, weights=list(map(len, months)))), float(scatter / np.sqrt(len(deviations)))

    def monthly_leads(self) -> list[Array]:
        """Of each month's clearest days, since clouds that favour mornings or afternoons move a day's centre."""
        turns = np.exp(2j * np.pi * self.lead_minutes / 1440)
        rough = np.angle(turns.sum()) * 1440 / (2 * np.pi)
        leads = (self.lead_minutes - rough + 720) % 1440 - 720 + rough
        months = self.noon_s.astype("datetime64[s]").astype("datetime64[M]")
        clearest = []
        for month in np.unique(months):
            in_month = months == month
            clearness = self.clearness[in_month]
            clearest.append(leads[in_month][clearness >= np.quantile(clearness, 1 - _CLEAREST_SHARE)])
        return clearest


def top_of_atmosphere_w_m2(latitude: float, days_from_1970: Array) -> Array:
    """The day's mean on a horizontal plane."""
    day = days_from_1970 % _YEAR_DAYS + 1
    sun = from_hour_angle(latitude, declination(day)[:, None], np.arange(-177.5, 180, 5))
    return extraterrestrial_w_m2(day) * np.maximum(sun.cos_zenith, 0).mean(axis=1)


def measured_days(utc_s: Integers, ghi_w_m2: Array, interval_s: Integers, latitude: float, longitude: float) -> Days:
    """`utc_s` are sorted. Loggers that rest at night are served too."""
    known = ~np.isnan(ghi_w_m2)
    solar_s = utc_s[known] + round(longitude * 240)
    lengths = interval_s[known]
    energy = ghi_w_m2[known] * lengths
    angles = (solar_s % DAY_S).astype(np.float32) * np.float32(2 * np.pi / DAY_S)
    cosines, sines = energy * np.cos(angles), energy * np.sin(angles)
    # Days are cut at the darkest time, which is not midnight if the clock is far off.
    darkest_s = round(np.arctan2(-sines.sum(), -cosines.sum()) * DAY_S / (2 * np.pi))
    solar_s -= darkest_s
    starts = np.flatnonzero(np.diff(solar_s // DAY_S, prepend=-(10**9)))
    if not starts.size:
        return Days(np.empty(0), np.empty(0), np.empty(0))
    days = solar_s[starts] // DAY_S
    cosine, sine, total = (np.add.reduceat(values, starts) for values in (cosines, sines, energy))
    day_numbers = days % _YEAR_DAYS + 1
    time_equation_minutes = equation_of_time_woolf_hours(day_numbers) * 60
    lead = np.arctan2(sine, -cosine) * 1440 / (2 * np.pi) - time_equation_minutes
    top = top_of_atmosphere_w_m2(latitude, days.astype(float))

    # A day counts if it has no hole between its first and last light, and those are faint.
    lit = energy > 0.01 * np.repeat(np.maximum.reduceat(energy, starts), np.diff(starts, append=len(energy)))
    first_s = np.minimum.reduceat(np.where(lit, solar_s, np.iinfo(np.int64).max // 2), starts)
    last_s = np.maximum.reduceat(np.where(lit, solar_s, np.iinfo(np.int64).min // 2), starts)
    is_unbroken = np.add.reduceat(lengths * lit, starts) >= 0.95 * (last_s - first_s + lengths[starts])
    peak = np.maximum.reduceat(energy, starts)
    ends = np.append(starts[1:], len(energy)) - 1
    fades = np.maximum(energy[starts], energy[ends]) < 0.3 * peak
    usable = is_unbroken & fades & (total > 0) & (top > 10 * _LEAST_DAY_W_M2)
    noon_s = (days + 0.5) * DAY_S - longitude * 240
    return Days(noon_s, lead, total / DAY_S / np.maximum(top, 1)).where(usable)
