"""The cover's picture: a sun seeded like a sunflower, rising over panels, in the brand's colour."""

import math
from dataclasses import dataclass
from functools import lru_cache

from tenants.branding import WHITE, contrast, mix, palette

NIGHT, SUNLIGHT = "#0b1622", "#ffd56b"
GOLDEN_ANGLE = math.pi * (3 - math.sqrt(5))
SEEDS, SUN_RADIUS = 340, 41
ROW_EDGES = (-0.04, 0.1, 0.28, 0.52, 0.84, 1.28)


@dataclass(frozen=True)
class Artwork:
    sky: str
    sun: str
    ground: str
    glass: str
    seeds: str
    """Path data around the origin."""
    panels: list[tuple[str, str]]
    """Path data and fill, on a canvas of 210 by 170."""


def _seeds() -> str:
    circles = []
    for index in range(1, SEEDS):
        reach, angle = math.sqrt(index / SEEDS), index * GOLDEN_ANGLE
        x, y = SUN_RADIUS * reach * math.cos(angle), SUN_RADIUS * reach * math.sin(angle)
        radius = 1.78 - 1.3 * reach**3
        half = f"a{radius:.2f} {radius:.2f} 0 0 0"
        circles.append(f"M{x - radius:.2f} {y:.2f}{half} {2 * radius:.2f} 0{half} {-2 * radius:.2f} 0z")
    return "".join(circles)


def _point(across: float, near: float) -> str:
    """A point of the roof in perspective. `near` runs from 0 at the ridge to 1 at the reader's feet."""
    x = 150 + across * 15 * (1 + 1.5 * near) - 42 * near
    return f"{x:.2f} {126 + 50 * near - (x - 105) * 0.085:.2f}"


def _panels(sky: str) -> list[tuple[str, str]]:
    panels = []
    for row in range(len(ROW_EDGES) - 1):
        far, near = ROW_EDGES[row] + 0.016, ROW_EDGES[row + 1]
        for column in range(-11, 5):
            left, right = column + 0.025, column + 0.975
            corners = (_point(left, far), _point(right, far), _point(right, near), _point(left, near))
            shine = math.exp(-(((column + 0.5) / 2.6) ** 2)) * (1 - row * 0.15)
            fill = mix(mix(sky, NIGHT, 0.62), mix(sky, WHITE, 0.4), 0.04 + 0.5 * shine)
            panels.append((f"M{'L'.join(corners)}z", fill))
    return panels


@lru_cache(maxsize=64)
def artwork(colour: str) -> Artwork:
    shades = palette(colour)
    is_dark = shades.on_brand == WHITE
    # A pale brand would leave a white sun nothing to shine against.
    sun = SUNLIGHT if is_dark else WHITE if contrast(shades.brand, WHITE) > 1.3 else shades.dark
    return Artwork(
        shades.brand,
        sun,
        mix(shades.brand, NIGHT, 0.85),
        mix(shades.dark, NIGHT, 0.45),
        _seeds(),
        _panels(shades.brand),
    )
