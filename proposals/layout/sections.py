"""The PDF's sections. Each has a template in `proposals/pdf/`, named by its key."""

from collections.abc import Iterable
from dataclasses import dataclass
from itertools import pairwise

from django.utils.translation import gettext_noop

COVER = "cover"
LONGEST_TITLE = 60
LONGEST_INTRO = 240


@dataclass(frozen=True)
class Section:
    key: str
    title: str
    hint: str = ""
    is_required: bool = False
    """The customer needs it to decide, so no company can switch it off."""


_STANDARD = (
    Section(
        COVER,
        gettext_noop("Solar energy proposal"),
        gettext_noop("The cover, which always comes first"),
        True,
    ),
    Section(
        "options", gettext_noop("Your options"), gettext_noop("When there are two or more options"), True
    ),
    Section("glance", gettext_noop("At a glance"), gettext_noop("Holds the price and the caveats"), True),
    Section("system", gettext_noop("System and equipment")),
    Section("energy", gettext_noop("Generation and consumption")),
    Section("days", gettext_noop("Through the day"), gettext_noop("When there is a load curve or a profile")),
    Section("bill", gettext_noop("Your electricity bill")),
    Section("units", gettext_noop("Consumer units"), gettext_noop("When several units share the credits")),
    Section("cash_flow", gettext_noop("Return on the investment")),
    Section("comparison", gettext_noop("Ways to pay"), gettext_noop("When there are two or more offers")),
    Section("offers", gettext_noop("How you pay"), gettext_noop("Holds the terms of each offer"), True),
    Section("risk", gettext_noop("How sure are these figures?")),
    Section(
        "terms", gettext_noop("Scope and terms"), gettext_noop("Holds the validity and the signatures"), True
    ),
    Section(
        "assumptions",
        gettext_noop("Assumptions and sources"),
        gettext_noop("Holds what the figures rest on"),
        True,
    ),
)
SECTIONS = {section.key: section for section in _STANDARD}
"""In the standard order."""


def full_order(chosen: Iterable[str]) -> list[str]:
    """Every section once. One that `chosen` leaves out follows the one before it in the standard order."""
    order = [key for key in dict.fromkeys([COVER, *chosen]) if key in SECTIONS]
    for before, key in pairwise(SECTIONS):
        if key not in order:
            order.insert(order.index(before) + 1, key)
    return order
