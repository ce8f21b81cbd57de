"""Small previews of a measured series: a heat map of day by hour, and bars for coarser data.

The plot stretches to any width, and its labels are HTML placed by percentage, so they stay legible on a phone.
"""

import base64
import math
from collections.abc import Sequence
from dataclasses import dataclass
from datetime import date, timedelta
from io import BytesIO

import numpy as np
from babel import dates
from numpy.typing import NDArray
from PIL import Image

from ui import formats

# Lightness falls steadily, so the order survives colour blindness. static/css/uploads.css repeats them in the key.
RAMP = [(255, 250, 224), (253, 208, 98), (240, 134, 42), (190, 54, 44), (84, 20, 62)]
MISSING = (143, 163, 179)
MOST_TICKS = 6


@dataclass(frozen=True)
class Tick:
    percent: str
    label: str


@dataclass(frozen=True)
class Plot:
    image: str
    """A data address."""
    across: list[Tick]
    down: list[Tick]
    top: float
    """The value of the darkest colour, or of the top edge."""
    has_gaps: bool


def _tick(share: float, label: str) -> Tick:
    return Tick(f"{share * 100:.2f}%", label)


def _data_address(kind: str, content: bytes) -> str:
    return f"data:image/{kind};base64,{base64.b64encode(content).decode()}"


def date_ticks(days: Sequence[date], *, with_year: bool = True) -> list[Tick]:
    """Labels for the left edges of columns that begin on these days: months where there are several."""
    marked = [index for index, day in enumerate(days) if day.day == 1]
    pattern = "MMM yy" if with_year else "MMM"
    if len(marked) < 3 and len(marked) < len(days):
        marked, pattern = list(range(len(days))), "d MMM"
    locale = formats.active_locale()
    return [
        _tick(index / len(days), dates.format_date(days[index], pattern, locale).replace(".", ""))
        for index in marked[:: math.ceil(len(marked) / MOST_TICKS)]
        if index / len(days) < 0.92
    ]


def days_from(first: date, count: int) -> list[date]:
    return [first + timedelta(days=offset) for offset in range(count)]


def heat_map(grid: NDArray[np.float64], across: list[Tick]) -> Plot:
    """`grid` has a row for each day and 24 columns. NaN is a gap."""
    gaps = np.isnan(grid)
    # One spike must not wash out the rest.
    positive = grid[grid > 0]
    top = float(np.percentile(positive, 99.5)) if positive.size else 1.0
    shares, stops = np.nan_to_num(grid) / top, np.linspace(0, 1, len(RAMP))
    pixels = np.stack([np.interp(shares, stops, channel) for channel in zip(*RAMP, strict=True)], axis=-1)
    pixels[gaps] = MISSING
    png = BytesIO()
    Image.fromarray(pixels.swapaxes(0, 1).round().astype(np.uint8)).save(png, "PNG")
    hours = [_tick(hour / 24, f"{hour:02}:00") for hour in range(0, 25, 6)]
    return Plot(_data_address("png", png.getvalue()), across, hours, top, bool(gaps.any()))


def _round_top(highest: float) -> float:
    if highest <= 0:
        return 1
    power = 10.0 ** math.floor(math.log10(highest))
    return next(power * factor for factor in (1, 1.5, 2, 3, 4, 5, 6, 8, 10) if power * factor >= highest)


def bars(values: NDArray[np.float64], across: list[Tick]) -> Plot:
    """A bar for each value. NaN is a gap, drawn as a pale column."""
    gaps = np.isnan(values)
    top = _round_top(float(np.nan_to_num(values).max()))
    heights = np.where(gaps, 1, np.clip(values / top, 0, 1))
    width = 0.8 if len(values) <= 100 else 1
    shapes = "".join(
        f'<rect x="{index + (1 - width) / 2}" y="{1 - height:.4f}" width="{width}" height="{height:.4f}" '
        f'fill="rgb{MISSING if gap else RAMP[2]}" opacity="{0.45 if gap else 1}"/>'
        for index, (height, gap) in enumerate(zip(heights, gaps, strict=True))
    )
    svg = (
        f'<svg xmlns="http://www.w3.org/2000/svg" viewBox="0 0 {len(values)} 1" '
        f'preserveAspectRatio="none" shape-rendering="crispEdges">{shapes}</svg>'
    )
    down = [_tick(1 - share, formats.short_number(top * share, 2)) for share in (1, 0.5, 0)]
    return Plot(_data_address("svg+xml", svg.encode()), across, down, top, bool(gaps.any()))
