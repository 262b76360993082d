"""Bar charts as SVG, which the PDF and the customer's page share. No user's text goes into them."""

import math
from collections.abc import Sequence

from app.quotes.wording import number

WIDTH, HEIGHT = 500, 160
LEFT, TOP, BOTTOM = 40, 10, 18
MUTED, GRID = "#56655f", "#e2e3db"


def tag(name: str, inner: str = "", **attributes: float | str) -> str:
    written = " ".join(
        f'{key.replace("_", "-")}="{value if isinstance(value, str) else round(value, 2)}"'
        for key, value in attributes.items()
    )
    return f"<{name} {written}>{inner}</{name}>"


def svg(width: int, height: int, shapes: list[str]) -> str:
    return tag(
        "svg",
        "".join(shapes),
        xmlns="http://www.w3.org/2000/svg",
        viewBox=f"0 0 {width} {height}",
        font_family="Source Sans Pro, sans-serif",
        font_size=8.5,
        text_anchor="middle",
        fill=MUTED,
    )


def bar_chart(labels: Sequence[str], series: Sequence[tuple[str, Sequence[float]]]) -> str:
    """Stacks the series, each a colour and its values. One bar's values must have one sign."""
    sums = [sum(values) for values in zip(*(values for _, values in series), strict=True)]
    ticks = _ticks(min(*sums, 0), max(*sums, 0))
    slot = (WIDTH - LEFT) / len(labels)

    def height_of(value: float) -> float:
        return TOP + (HEIGHT - TOP - BOTTOM) * (ticks[-1] - value) / (ticks[-1] - ticks[0])

    shapes = []
    for tick in ticks:
        y = height_of(tick)
        shapes.append(tag("line", x1=LEFT, x2=WIDTH, y1=y, y2=y, stroke=GRID if tick else MUTED, stroke_width=0.5))
        shapes.append(tag("text", _short(tick), x=LEFT - 5, y=y + 3, text_anchor="end"))
    for index, label in enumerate(labels):
        left, base = LEFT + slot * index, 0.0
        for colour, values in series:
            top, bottom = sorted((height_of(base), height_of(base + values[index])))
            shapes.append(tag("rect", x=left + slot * 0.16, y=top, width=slot * 0.68, height=bottom - top, fill=colour))
            base += values[index]
        shapes.append(tag("text", label, x=left + slot / 2, y=HEIGHT - 4))
    return svg(WIDTH, HEIGHT, shapes)


def _ticks(low: float, high: float) -> list[float]:
    rough = max(high - low, 5) / 5
    power = 10 ** math.floor(math.log10(rough))
    step = next(power * factor for factor in (1, 2, 5, 10) if power * factor >= rough)
    first = math.floor(low / step)
    return [step * index for index in range(first, max(math.ceil(high / step), first + 1) + 1)]


def _short(value: float) -> str:
    for size, letter in ((1e9, "bn"), (1e6, "M"), (1e3, "k")):
        if abs(value) >= max(size, 5000):
            return f"{value / size:g}{letter}".replace("-", "−")
    return number(value)
