"""Draw the map's radiation layer."""

import numpy as np
from PIL import Image, ImageColor

from app.physics.calendar import Array
from app.weather.atlas_layer import COLOURS, NORTH, SOUTH
from scripts.build_atlas import sources
from scripts.build_atlas.grids import FINE_DEGREES, centres, resample

WIDTH_PIXELS = 4096
_TRANSPARENT = len(COLOURS)


def draw_layer(yearly_kwh_m2: Array) -> Image.Image:
    top, bottom = np.arcsinh(np.tan(np.radians([NORTH, SOUTH])))
    height = round(WIDTH_PIXELS * (top - bottom) / (2 * np.pi))
    latitudes = np.degrees(np.arctan(np.sinh(top - (np.arange(height) + 0.5) / height * (top - bottom))))
    longitudes = centres(360 / WIDTH_PIXELS)[1]
    pixels = np.digitize(resample(yearly_kwh_m2, *centres(FINE_DEGREES), (latitudes, longitudes)), list(COLOURS)[1:])
    land = sources.land()
    cells_per_degree = len(land) / 180
    rows, columns = (
        ((latitudes + 90) * cells_per_degree).astype(int),
        ((longitudes + 180) * cells_per_degree).astype(int),
    )
    image = Image.fromarray(np.where(land[np.ix_(rows, columns)], pixels, _TRANSPARENT).astype(np.uint8))
    image.putpalette([part for colour in [*COLOURS.values(), "white"] for part in ImageColor.getrgb(colour)])
    image.info["transparency"] = _TRANSPARENT
    return image
