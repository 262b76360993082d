"""How many modules are needed, and how many fit."""

import math

from app.physics.module import Module

LOSS_ALLOWANCE = 1.12
# A present-day module: 440 W on 1762 × 1134 mm.
STANDARD_POWER_W, STANDARD_LENGTH_M, STANDARD_WIDTH_M = 440, 1.762, 1.134
EDGE_MARGIN_M = 0.3
GAP_M = 0.02
# What margins and offcuts leave of a face whose shape is unknown.
USABLE_AREA_SHARE = 0.7
# An outline seen from above says little about a steeper face.
STEEPEST_OUTLINE_TILT = 60


def modules_needed(need_kwh: float, module_kwh: float, most: int) -> int | None:
    """Rounded up; None where `most` modules would not do."""
    if need_kwh <= 0:
        return 0
    return max(math.ceil(need_kwh / module_kwh - 1e-9), 1) if need_kwh <= module_kwh * most else None


def module_size_m(module: Module) -> tuple[float, float]:
    scale = math.sqrt(module.power_w / STANDARD_POWER_W * 22 / module.efficiency_percent)
    return module.length_m or STANDARD_LENGTH_M * scale, module.width_m or STANDARD_WIDTH_M * scale


def modules_on_rectangle(width_m: float, length_m: float, module: Module) -> int:
    """The better of portrait and landscape."""

    def in_line(room_m: float, side_m: float) -> int:
        return max(math.floor((room_m - 2 * EDGE_MARGIN_M + GAP_M) / (side_m + GAP_M) + 1e-9), 0)

    long_m, short_m = module_size_m(module)
    return max(
        in_line(width_m, short_m) * in_line(length_m, long_m), in_line(width_m, long_m) * in_line(length_m, short_m)
    )


def modules_on_outline(ground_area_m2: float, tilt: float, module: Module) -> int:
    sloped_m2 = ground_area_m2 / math.cos(math.radians(min(tilt, STEEPEST_OUTLINE_TILT)))
    return math.floor(sloped_m2 * USABLE_AREA_SHARE / math.prod(module_size_m(module)))


def share_out(need_kwh: float, module_kwh: list[float], room: list[int]) -> list[int]:
    """Even counts on several faces that together meet the need, as far as each has room."""
    counts = [0] * len(room)
    by_room = sorted(range(len(room)), key=room.__getitem__)
    for position, face in enumerate(by_room):
        row_kwh = sum(module_kwh[other] for other in by_room[position:])
        needed = modules_needed(need_kwh, row_kwh, room[face])
        counts[face] = room[face] if needed is None else needed
        need_kwh -= counts[face] * module_kwh[face]
    return counts
