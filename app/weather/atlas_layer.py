"""The map's radiation layer: an image in Web Mercator, and what its colours mean."""

from app.weather.atlas_grid import FOLDER

IMAGE_FILE = FOLDER / "layer.png"
SOUTH, NORTH = -60.0, 84.0
# Each colour holds from its yearly GHI in kWh/m² up to the next; the first also below. They darken
# steadily, so they read without colour vision too.
COLOURS = {
    600: "#fffbe0",
    800: "#fff1b0",
    1000: "#fee281",
    1200: "#fecb58",
    1400: "#fdae3b",
    1600: "#f78e28",
    1800: "#e96c1f",
    2000: "#d04a1e",
    2200: "#a92e22",
    2400: "#771a26",
}
