"""A roof face as SVG: its modules to scale, a compass and the slope."""

import math

from app.estimate.answer import FaceResult
from app.estimate.request import Face
from app.physics.module import Module
from app.physics.sizing import EDGE_MARGIN_M, GAP_M, module_size_m
from app.quotes.charts import MUTED, svg, tag

WIDTH, HEIGHT = 240, 112
ROOF_WIDTH, ROOF_HEIGHT = 168, 96
PAPER, ROOF, PANEL, SUN = "#f6f6f1", "#dcd6cb", "#1f3550", "#d98a00"
MAX_MODULES_DRAWN = 400


def face_drawing(face: Face, result: FaceResult, module: Module) -> str:
    shapes = [tag("rect", width=WIDTH, height=HEIGHT, rx=5, fill=PAPER), *_roof(face, result["modules"], module)]
    if face.mount == "fixed":
        shapes += [*_compass(212, 36, result["azimuth"]), *_slope(197, 94, result["tilt"])]
    return svg(WIDTH, HEIGHT, shapes)


def _arrangement(face: Face, count: int, module: Module) -> tuple[int, float, float]:
    """Modules in a row, and each one's width and height with its gap."""
    long_m, short_m = (side_m + GAP_M for side_m in module_size_m(module))
    if face.width_m and face.length_m:
        room_across_m, room_up_m = (
            side_m - 2 * EDGE_MARGIN_M + GAP_M + 1e-9 for side_m in (face.width_m, face.length_m)
        )
        for across_m, up_m in ((short_m, long_m), (long_m, short_m)):
            in_a_row = int(room_across_m // across_m)
            if in_a_row > 0 and (rows := math.ceil(count / in_a_row)) * up_m <= room_up_m:
                return math.ceil(count / rows), across_m, up_m
    rows = max(round(math.sqrt(count * short_m / long_m * ROOF_HEIGHT / ROOF_WIDTH)), 1)
    return math.ceil(count / rows), short_m, long_m


def _roof(face: Face, count: int, module: Module) -> list[str]:
    in_a_row, across_m, up_m = _arrangement(face, count, module)
    array_width_m, array_height_m = in_a_row * across_m, math.ceil(count / in_a_row) * up_m
    width_m = face.width_m or array_width_m + 4 * EDGE_MARGIN_M
    height_m = face.length_m or array_height_m + 4 * EDGE_MARGIN_M
    scale = min(ROOF_WIDTH / max(width_m, array_width_m), (ROOF_HEIGHT - 10) / max(height_m, array_height_m))

    def box(left_m: float, top_m: float, wide_m: float, high_m: float, fill: str) -> str:
        """Measured from the middle of the face."""
        x, y = 10 + ROOF_WIDTH / 2 + left_m * scale, 4 + ROOF_HEIGHT / 2 + top_m * scale
        return tag("rect", x=x, y=y, width=wide_m * scale, height=high_m * scale, fill=fill)

    shapes = [box(-width_m / 2, -height_m / 2, width_m, height_m, ROOF)]
    left_m, top_m, seam_m = -array_width_m / 2, -array_height_m / 2, 0.06 * across_m
    if count > MAX_MODULES_DRAWN:
        shapes.append(box(left_m, top_m, array_width_m, array_height_m, PANEL))
    else:
        for row, column in (divmod(index, in_a_row) for index in range(count)):
            corner_m = (left_m + column * across_m + seam_m / 2, top_m + row * up_m + seam_m / 2)
            shapes.append(box(*corner_m, across_m - seam_m, up_m - seam_m, PANEL))
    size = f"Face {width_m:g}" if face.width_m else f"Modules {array_width_m:.1f}"
    size += f" × {height_m:g} m" if face.width_m else f" × {array_height_m:.1f} m"
    return [*shapes, tag("text", size, x=10 + ROOF_WIDTH / 2, y=HEIGHT - 6)]


def _compass(x: float, y: float, azimuth: float) -> list[str]:
    return [
        tag("circle", cx=x, cy=y, r=17, fill="#fff", stroke=MUTED, stroke_width=0.5),
        tag("text", "N", x=x, y=y - 20),
        tag("path", d="M0 -14 L6 8 L0 4 L-6 8 Z", fill=SUN, transform=f"translate({x} {y}) rotate({azimuth:.1f})"),
    ]


def _slope(x: float, y: float, tilt: float) -> list[str]:
    run, rise = 30 * math.cos(math.radians(tilt)), 30 * math.sin(math.radians(tilt))
    return [
        tag("path", d=f"M{x} {y} h{run:.1f} v{-rise:.1f} Z", fill=ROOF),
        tag("line", x1=x, y1=y, x2=x + 30, y2=y, stroke=MUTED, stroke_width=0.5),
        tag("line", x1=x, y1=y, x2=x + run, y2=y - rise, stroke=PANEL, stroke_width=2),
        tag("text", f"{tilt:.0f}°", x=x + 15, y=HEIGHT - 6),
    ]
