"""Each goal's pick among the allowed counts, and the limit that decided it."""

from dataclasses import dataclass

import numpy as np

from calculations.arrays import Flags, Floats


@dataclass(frozen=True)
class Choice:
    index: int
    limit: str
    """The goal's own name, or what stopped it: `min_irr`, or `end` for the last count tried."""


def _best(goal: str, score: Floats, allowed: Flags, cut_short: bool) -> Choice | None:
    """The highest score. `cut_short` says that the goal would go on past the last count."""
    scores = np.where(allowed, score, -np.inf)
    index = int(scores.argmax())
    if scores[index] == -np.inf:
        return None
    if index != score.argmax():
        return Choice(index, "min_irr")
    return Choice(index, "end" if cut_short and index == len(score) - 1 else goal)


def by_coverage(production: Floats, target: float, allowed: Flags) -> Choice | None:
    """The fewest panels that reach the target, or else the most."""
    enough, order = production >= target * (1 - 1e-12), np.arange(len(production), dtype=float)
    return _best("coverage", np.where(enough, 2 * len(order) - order, order), allowed, not enough.any())


def by_npv(npv: Floats, allowed: Flags) -> Choice | None:
    return _best("npv", npv, allowed, True)


def by_match(production: Floats, ceiling: float, allowed: Flags) -> Choice | None:
    """The most production that stays under the ceiling: the consumption of the sunny intervals, less the margin."""
    below = production < ceiling
    return _best("match", np.where(below, production, -np.inf), allowed, bool(below.all()))
