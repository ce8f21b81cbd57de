"""How many panels lie on each roof."""

import numpy as np

from calculations.arrays import Floats, Ints
from calculations.document.quote import Quote
from calculations.document.system import MOST_PANELS, System
from calculations.errors import refusal
from calculations.notes import Remarks, note


def stated_layout(quote: Quote, remarks: Remarks) -> Ints | None:
    """The counts that the document fixes, or None if they are to be found. A roof with only an area is filled."""
    system = quote.system
    if all(roof.panels is None for roof in system.roofs):
        return None
    if quote.sizing:
        remarks.warn(note("counts_replaced", "Sizing has replaced the panel counts that were given."))
        return None
    counts = []
    for index, roof in enumerate(system.roofs):
        capacity = system.capacity(roof)
        count = capacity if roof.panels is None else roof.panels
        if count is None:
            raise refusal(f"system.roofs.{index}.panels", "Give the panels on every roof, or on none.")
        if capacity is not None and count > capacity:
            raise refusal(
                f"system.roofs.{index}.panels", "Only {count} panels fit on this roof.", count=capacity
            )
        counts.append(count)
    if not sum(counts):
        raise refusal("system.roofs.0.panels", "The system needs at least one panel.")
    return np.array(counts)


def capacities(system: System) -> Ints:
    """The most panels on each roof; a roof of unknown size takes any number."""
    known = [system.capacity(roof) for roof in system.roofs]
    fitting = np.array([MOST_PANELS if count is None else count for count in known])
    if not fitting.any():
        raise refusal(
            "system.roofs.0.area_m2",
            "The roof is too small for one panel, which takes {footprint} m².",
            footprint=system.panel.footprint_m2 or 0,
        )
    return fitting


def layouts(counts: Ints, fitting: Ints, yearly_yield: Floats) -> Ints:
    """(V, R): each total spread so that every panel lies where it yields most."""
    order = np.argsort(-yearly_yield, kind="stable")
    taken_before = np.empty_like(fitting)
    taken_before[order] = np.cumsum(fitting[order]) - fitting[order]
    return np.clip(counts[:, None] - taken_before, 0, fitting)
