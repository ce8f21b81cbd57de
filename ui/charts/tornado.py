"""How far each input moves one figure, as bars either side of it. `pdf/tornado.html` draws it."""

from collections.abc import Callable, Sequence
from dataclasses import dataclass


@dataclass(frozen=True)
class Swing:
    label: str
    step: str
    down: float
    """The change in the figure when the input is a step lower."""
    up: float


@dataclass(frozen=True)
class Bar:
    side: str
    left: str
    """A CSS percentage, like the width."""
    width: str
    text: str
    is_shorter: bool
    """It is drawn in front, since both bars may lie on one side."""


Tornado = list[tuple[Swing, list[Bar]]]


def tornado(swings: Sequence[Swing], text: Callable[[float], str]) -> Tornado:
    """The widest swing comes first."""
    reach = max(1, *(abs(change) for swing in swings for change in (swing.down, swing.up)))

    def bar(side: str, change: float, other: float) -> Bar:
        width = 50 * abs(change) / reach
        left = 50 - width if change < 0 else 50
        return Bar(
            side,
            f"{left:.2f}%",
            f"{width:.2f}%",
            ("+" if change >= 0.5 else "") + text(change),
            abs(change) < abs(other),
        )

    ordered = sorted(swings, key=lambda swing: -abs(swing.down) - abs(swing.up))
    return [
        (swing, [bar("down", swing.down, swing.up), bar("up", swing.up, swing.down)]) for swing in ordered
    ]
