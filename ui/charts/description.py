from collections.abc import Sequence
from dataclasses import dataclass
from typing import Literal

FONT = "Source Sans Pro"
INK, MUTED, GRID, NEUTRAL = "#1c2429", "#59666e", "#e6eaec", "#c3ccd1"
LINE_COLOURS = (
    "#d9730d",
    "#2f74c0",
    "#a0449b",
    "#2a9d6f",
    INK,
    "#c9364b",
    "#8b979d",
    "#b59b00",
    "#29b3c9",
    "#7a5230",
    "#f08cb4",
)
AREA_OPACITY = 0.25


@dataclass(frozen=True)
class Unit:
    """How values are written: as money if there is a currency, else as a number and a suffix."""

    suffix: str = ""
    currency: str = ""
    places: int = 0


@dataclass(frozen=True)
class Series:
    name: str
    values: Sequence[float]
    colour: str
    kind: Literal["bar", "line", "area"] = "bar"
    negative_colour: str | None = None
    """For bars under zero."""

    def colour_of(self, value: float) -> str:
        return self.negative_colour if value < 0 and self.negative_colour else self.colour


@dataclass(frozen=True)
class Marker:
    position: float
    """Counted in categories: 2.5 is halfway between the third and the fourth."""
    label: str


@dataclass(frozen=True)
class Chart:
    """The renderers draw the plot alone. Title and legend are set in HTML, where they can wrap."""

    key: str
    title: str
    """States the finding."""
    caption: str
    """Says what is plotted."""
    categories: Sequence[str]
    series: Sequence[Series]
    unit: Unit = Unit()
    stacked: bool = False
    """Bars stand on each other instead of side by side."""
    markers: Sequence[Marker] = ()
    reach: float = 0
    """A value that the axis must take in, so that charts can share a scale."""

    def __post_init__(self) -> None:
        if any(len(series.values) != len(self.categories) for series in self.series):
            raise ValueError(f"Each series of chart {self.key!r} needs one value for each category.")

    @property
    def bars(self) -> list[Series]:
        return [series for series in self.series if series.kind == "bar"]

    @property
    def legend(self) -> Sequence[Series]:
        return self.series if len(self.series) > 1 else ()
