"""The atlas's world maps and their file. A map's rows run from south to north, its columns east from 180° W."""

import math
from collections.abc import Mapping
from dataclasses import dataclass
from functools import cache
from pathlib import Path

import numpy as np
from numpy.typing import NDArray

from app.paths import SEED_DATA
from app.physics.calendar import Array

FOLDER = SEED_DATA / "atlas"
MAPS_FILE = FOLDER / "maps.npz"
# The values of the map `coverage`.
OPEN_SEA, INFERRED, COVERED = range(3)
# Temperatures are stored as if at sea level, so that each point can have its own height.
LAPSE_K_PER_M = 0.0065
_STEPS = 255


@dataclass(frozen=True, eq=False)
class WorldMap:
    """One byte for each cell, or twelve for its months: small enough to keep in every worker."""

    codes: NDArray[np.uint8]
    lowest: float
    step: float

    @classmethod
    def of(cls, values: Array) -> "WorldMap":
        lowest, step = float(values.min()), float(np.ptp(values)) / _STEPS
        return cls(np.rint((values - lowest) / step).astype(np.uint8), lowest, step)

    def cell(self, latitude: float, longitude: float) -> tuple[int, int]:
        rows, columns = self.codes.shape[:2]
        return min(int((latitude + 90) / 180 * rows), rows - 1), int((longitude + 180) / 360 * columns) % columns

    def at(self, latitude: float, longitude: float) -> Array:
        """Interpolated between the four nearest cell centres, across the date line too."""
        rows, columns = self.codes.shape[:2]
        y = min(max((latitude + 90) / 180 * rows - 0.5, 0), rows - 1)
        x = (longitude + 180) / 360 * columns - 0.5
        row, column = min(int(y), rows - 2), math.floor(x)
        corners = self.codes[row : row + 2, [column % columns, (column + 1) % columns]]
        west, east = corners[0] * (row + 1.0 - y) + corners[1] * float(y - row)
        return self.lowest + self.step * (west * (column + 1 - x) + east * (x - column))


def save_maps(maps: Mapping[str, WorldMap], path: Path = MAPS_FILE) -> None:
    arrays = {name: world.codes for name, world in maps.items()}
    scales = {f"{name}.scale": np.array([world.lowest, world.step]) for name, world in maps.items()}
    np.savez_compressed(path, allow_pickle=False, **arrays, **scales)


@cache
def load_maps(path: Path = MAPS_FILE) -> dict[str, WorldMap]:
    with np.load(path) as file:
        return {name: WorldMap(file[name], *file[f"{name}.scale"].tolist()) for name in file if "." not in name}
