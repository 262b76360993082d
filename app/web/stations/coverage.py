"""The coverage map's layers, drawn by Folium.

Folium's own page needs inline scripts and a CDN, and our pages allow neither. So only its script is taken, and
served as a module that the page puts on the product's base map.
"""

from collections.abc import Iterable

import folium
from flask import url_for

from app.models.stations import Station

IN_USE = "#0d6650"
NOT_IN_USE = "#7d4e00"


def coverage_module(stations: Iterable[Station], radius_km: float) -> str:
    """JavaScript whose default export is a Leaflet feature group. A marker's tag is its station's page."""
    figure = folium.Figure()
    group = folium.FeatureGroup(show=False).add_to(figure)
    for station in stations:
        place, in_use = (station.latitude, station.longitude), station.usable and not station.hidden
        if in_use:
            folium.Circle(place, radius_km * 1000, color=IN_USE, weight=1, fill=True, fill_opacity=0.15).add_to(group)
        folium.CircleMarker(
            place,
            radius=6,
            tooltip=_inert(station.name),
            color="#fff" if in_use else NOT_IN_USE,
            weight=2,
            fill_color=IN_USE if in_use else "#fff",
            fill_opacity=1,
            tags=[url_for("stations.show", station_id=station.id)],  # type: ignore[arg-type]
        ).add_to(group)
    figure.render()
    return f"{figure.script.render()}\nexport default {group.get_name()};\n"


def _inert(text: str) -> str:
    """Folium puts a tooltip through Jinja, a JavaScript template and HTML. Character references stay text in all."""
    return "".join(letter if letter.isalnum() else f"&#{ord(letter)};" for letter in text)
