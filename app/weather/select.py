"""Which weather a point gets: a station nearby, else a downloaded satellite year, else the atlas."""

from app.errors import InputError
from app.extensions import current_settings
from app.geo.zones import region_of
from app.schema import Location
from app.weather.atlas import atlas_year
from app.weather.satellite import stored_year
from app.weather.stations import nearest_station, offered_station
from app.weather.year import WeatherYear


def choose_weather(location: Location, station_id: int | None = None) -> WeatherYear:
    if station_id is not None:
        station = offered_station(station_id)
        if station is None:
            raise InputError("station", "This weather station is not available. Pick another, or click the map.")
        return station.weather()
    latitude, longitude = location.latitude, location.longitude
    station = nearest_station(latitude, longitude, current_settings().station_radius_km)
    if station:
        return station.weather()
    try:
        return stored_year(latitude, longitude) or atlas_year(latitude, longitude)
    except InputError as error:
        if is_land_when_swapped(location):
            raise InputError(error.field, f"{error.message} Or are latitude and longitude swapped?") from None
        raise


def is_land_when_swapped(location: Location) -> bool:
    if abs(location.longitude) > 90:
        return False
    return region_of(location.longitude, location.latitude).country not in (None, "AQ")
