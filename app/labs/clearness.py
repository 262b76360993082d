"""The clearness models on offer, and the regions outside which they refuse to answer."""

import json
from dataclasses import dataclass

import numpy as np
from sqlalchemy import select

from app.errors import InputError
from app.extensions import db
from app.geo.zones import region_of
from app.models.clearness import ClearnessFit
from app.physics.calendar import Array
from app.physics.fourier_clearness import DAYS, FourierModel, liu_jordan_kwh_m2

# No month anywhere is duller or clearer. A curve beyond these is an artefact of the polynomials.
PLAUSIBLE_CLEARNESS = (0.05, 0.88)


@dataclass(frozen=True)
class Area:
    """It runs eastwards from `west` to `east`, so it may cross the date line."""

    south: float
    north: float
    west: float
    east: float
    country: str | None = None

    def holds(self, latitude: float, longitude: float) -> bool:
        width = self.east - self.west + (360 if self.east < self.west else 0)
        return (
            self.south <= latitude <= self.north
            and (longitude - self.west) % 360 <= width
            and (self.country is None or self.country == region_of(latitude, longitude).country)
        )

    def __str__(self) -> str:
        south, north = (f"{abs(value):.1f}° {'S' if value < 0 else 'N'}" for value in (self.south, self.north))
        west, east = (f"{abs(value):.1f}° {'W' if value < 0 else 'E'}" for value in (self.west, self.east))
        return f"{south} to {north}, {west} to {east}"


@dataclass(frozen=True)
class RegionalModel:
    name: str
    area: Area
    series: FourierModel
    station_count: int
    left_out_percent: float
    others_mean_percent: float
    id: int | None = None  # None is the built-in one


# L. Umanand's fit to twelve stations (NPTEL, "Design of Photovoltaic Systems"), to seven decimals: the
# published four are too few for the x² column, and move Bangalore's clearest day from 0.69 to 0.75.
INDIA = RegionalModel(
    name="India",
    area=Area(south=8.4, north=28.8, west=68.0, east=90.0, country="IN"),
    series=FourierModel(
        water_terms=np.array(
            [
                [1.6224988, -0.2287573, -0.0067958],
                [1.6881161, -0.0068759, -0.0020372],
                [-1.2463450, -0.0815947, -0.0009809],
                [0.5667304, 0.0714023, 0.0018894],
                [-1.2174381, 0.0058633, 0.0013963],
                [-0.0974777, -0.0130567, -0.0003997],
                [0.4983331, 0.0606660, 0.0015257],
            ]
        ),
        clearness_terms=np.array(
            [
                [0.5564004, 0.0088564, 0.0002043, 0.0742549, -0.0088807],
                [-0.2351198, 0.0118661, 0.0004394, 0.1475233, -0.0237778],
                [-0.1007468, -0.0090361, -0.0003733, 0.1026662, -0.0200402],
                [0.0133522, 0.0040326, 0.0001673, -0.0070226, 0.0009518],
                [0.1300015, -0.0133002, -0.0003472, -0.0847724, 0.0097836],
                [-0.0601099, 0.0048196, 0.0001662, 0.0733994, -0.0132545],
                [0.0968318, 0.0058135, 0.0001508, -0.0281518, 0.0009765],
            ]
        ),
    ),
    station_count=12,
    left_out_percent=8.5,
    others_mean_percent=9.4,
)


def regional_models() -> list[RegionalModel]:
    fits = db.session.scalars(select(ClearnessFit).order_by(ClearnessFit.id))
    return [INDIA, *map(_from_row, fits)]


def store(model: RegionalModel) -> None:
    """The caller commits."""
    db.session.add(
        ClearnessFit(
            name=model.name,
            south=model.area.south,
            north=model.area.north,
            west=model.area.west,
            east=model.area.east,
            water_terms=json.dumps(model.series.water_terms.tolist()),
            clearness_terms=json.dumps(model.series.clearness_terms.tolist()),
            station_count=model.station_count,
            left_out_percent=model.left_out_percent,
            others_mean_percent=model.others_mean_percent,
        )
    )


def _from_row(row: ClearnessFit) -> RegionalModel:
    area = Area(row.south, row.north, row.west, row.east)
    series = FourierModel(np.array(json.loads(row.water_terms)), np.array(json.loads(row.clearness_terms)))
    return RegionalModel(
        row.name, area, series, row.station_count, row.left_out_percent, row.others_mean_percent, row.id
    )


def daily_clearness(latitude: float, longitude: float, field: str) -> tuple[RegionalModel, Array]:
    """By the model with the least leave-one-out error of those that hold there. A refusal names `field`."""
    models = regional_models()
    covering = [model for model in models if model.area.holds(latitude, longitude)]
    if not covering:
        regions = "; ".join(f"{model.name} ({model.area})" for model in models)
        raise InputError(
            field, f"No clearness model covers this place, and none holds outside its region. The regions: {regions}."
        )
    lowest, highest = PLAUSIBLE_CLEARNESS
    for model in sorted(covering, key=lambda one: one.left_out_percent):
        clearness = model.series.clearness(latitude, DAYS)
        if lowest <= clearness.min() and clearness.max() <= highest:
            return model, clearness
    raise InputError(
        field, f"The clearness model “{model.name}” gives impossible values here: too few of its stations are near."
    )


def daily_poa_kwh_m2(
    latitude: float, longitude: float, tilt: float, azimuth: float, albedo: float
) -> tuple[str, Array]:
    """The model's name and its 365 days on the plane, for off-grid sizing."""
    model, clearness = daily_clearness(latitude, longitude, "off_grid.source")
    return model.name, liu_jordan_kwh_m2(clearness, latitude, tilt, azimuth, albedo)
