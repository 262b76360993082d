"""Build seed_data/atlas from registry packages. It takes about a minute and 2 GB of memory.

Run: python -m scripts.build_atlas
"""

from app.weather.atlas_grid import FOLDER, save_maps
from app.weather.atlas_layer import IMAGE_FILE
from scripts.build_atlas.layer import draw_layer
from scripts.build_atlas.maps import build_maps, yearly_above_air_kwh_m2


def main() -> None:
    FOLDER.mkdir(exist_ok=True)
    maps = build_maps()
    save_maps(maps)
    clearness = maps["clearness"].lowest + maps["clearness"].step * maps["clearness"].codes
    draw_layer(clearness * yearly_above_air_kwh_m2()).save(IMAGE_FILE, optimize=True)


if __name__ == "__main__":
    main()
