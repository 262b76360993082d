"""A year as a picture: a column for each day, a row for each hour."""

import base64
import io

import numpy as np
from PIL import Image

from app.stations.measurements import GHI
from app.stations.record import Year
from app.stations.timeline import by_day

# static/css/stations.css draws the legend in the same colours.
STOPS_W_M2 = (0, 15, 200, 500, 1000)
MEASURED = ((22, 36, 31), (62, 62, 44), (160, 104, 40), (242, 168, 29), (255, 248, 214))
FILLED = ((30, 52, 78), (44, 80, 116), (76, 134, 184), (140, 184, 222), (222, 238, 252))
NO_RECORD = (241, 241, 234)


def picture_url(year: Year) -> str:
    """A data URL of a PNG with one pixel an hour, midnight at the top."""
    ghi_w_m2, filled = by_day(year.series[GHI]).T, by_day(year.filled).T

    def shaded(colours: tuple[tuple[int, int, int], ...]) -> np.ndarray:
        return np.dstack([np.interp(ghi_w_m2, STOPS_W_M2, channel) for channel in zip(*colours, strict=True)])

    pixels = np.where(filled[..., None], shaded(FILLED), shaded(MEASURED))
    pixels[np.isnan(ghi_w_m2)] = NO_RECORD
    png = io.BytesIO()
    Image.fromarray(pixels.astype(np.uint8)).save(png, "PNG")
    return "data:image/png;base64," + base64.b64encode(png.getvalue()).decode()
