"""The store of downloaded satellite years."""

from dataclasses import asdict
from datetime import timedelta
from functools import lru_cache

from sqlalchemy import bindparam, delete, func, select

from app.extensions import current_settings, db
from app.geo.distance import KM_PER_DEGREE, distance_km
from app.lookups import look_up
from app.models.base import utc_now
from app.models.satellite import SatelliteYear
from app.physics.sun import Site
from app.weather.packing import pack_weather, unpack_weather
from app.weather.year import Provenance, WeatherYear

# Less than half of the finest satellite cell, so that nudging the marker needs no new download.
REACH_KM = 2.0
# A full store drops no year younger than this, so that a flood of new points cannot flush it.
KEPT_AT_LEAST = timedelta(days=180)

_IN_BAND = select(SatelliteYear.id, SatelliteYear.latitude, SatelliteYear.longitude).where(
    SatelliteYear.latitude.between(bindparam("south"), bindparam("north"))
)


def stored_year(latitude: float, longitude: float) -> WeatherYear | None:
    """The nearest downloaded year within reach of the point."""
    reach = REACH_KM / KM_PER_DEGREE
    rows = look_up(_IN_BAND, south=latitude - reach, north=latitude + reach)
    distances = ((distance_km(latitude, longitude, row.latitude, row.longitude), row.id) for row in rows)
    nearest = min((pair for pair in distances if pair[0] <= REACH_KM), default=None)
    return _load(nearest[1]) if nearest else None


@lru_cache(maxsize=16)
def _load(year_id: str) -> WeatherYear | None:
    row = db.session.get(SatelliteYear, year_id)
    if row is None:  # dropped by another worker a moment ago
        return None
    site = Site(row.latitude, row.longitude, row.utc_offset_hours, row.altitude_m)
    provenance = Provenance(
        "satellite",
        row.name,
        row.uncertainty_percent,
        row.credit,
        row.credit_url,
        includes_horizon=row.includes_horizon,
    )
    return WeatherYear(site, provenance, sample_minute=row.sample_minute, **unpack_weather(row.hours))


def has_room() -> bool:
    protected = select(func.count()).where(SatelliteYear.downloaded_at > utc_now() - KEPT_AT_LEAST)
    return db.session.execute(protected).scalar_one() < current_settings().satellite_max_years


def store_year(weather: WeatherYear) -> None:
    """Adds the year, and drops old ones as far as the store is over its size."""
    about = weather.provenance
    db.session.add(
        SatelliteYear(
            name=about.name,
            credit=about.credit,
            credit_url=about.credit_url,
            uncertainty_percent=about.uncertainty_percent,
            includes_horizon=about.includes_horizon,
            sample_minute=weather.sample_minute,
            hours=pack_weather(weather),
            **asdict(weather.site),
        )
    )
    db.session.commit()
    newest_first = select(SatelliteYear.id, SatelliteYear.downloaded_at).order_by(SatelliteYear.downloaded_at.desc())
    surplus = db.session.execute(newest_first.offset(current_settings().satellite_max_years)).all()
    old = [row.id for row in surplus if row.downloaded_at <= utc_now() - KEPT_AT_LEAST]
    db.session.execute(delete(SatelliteYear).where(SatelliteYear.id.in_(old)))
    db.session.commit()
