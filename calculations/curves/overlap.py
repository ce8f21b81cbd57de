"""Σ min(n × production, demand) over a set of intervals, for any number of n at once."""

import numpy as np

from calculations.arrays import Floats


class Overlap:
    """The sum is piecewise linear in n, with a corner where each interval's demand is just met.

    Sorting the intervals by that corner once turns every later n into a lookup.
    """

    def __init__(self, production: Floats, demand: Floats) -> None:
        lit = production > 1e-12
        in_the_dark = np.minimum(demand[~lit], 0).sum()
        production, demand = production[lit], demand[lit]
        corners = demand / production
        order = np.argsort(corners)
        corners, production, demand = corners[order], production[order], demand[order]
        # Summed from the far end: subtracting would leave noise that the largest corners magnify.
        unmet = np.append(np.cumsum(production[::-1])[::-1], 0)
        self.corners = np.append(corners.min(initial=0), corners)
        self.sums = in_the_dark + np.append(0, np.cumsum(demand)) + self.corners * unmet

    def at(self, n: Floats) -> Floats:
        return np.interp(n, self.corners, self.sums)
