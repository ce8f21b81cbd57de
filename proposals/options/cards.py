"""The options side by side, for the customer's page and the PDF."""

from collections.abc import Sequence
from dataclasses import dataclass

from django.utils.translation import gettext as _

from calculations.confidential import public_result
from calculations.notes import Json
from proposals.models import Proposal, Revision
from proposals.options.family import option_label
from proposals.presentation import Presentation
from proposals.presentation.figures import Figure
from proposals.presentation.off_grid import OffGridPresentation, present


@dataclass(frozen=True)
class Card:
    place: int
    name: str
    is_recommended: bool
    is_current: bool
    shown: Presentation

    @property
    def figures(self) -> list[Figure]:
        """Of the offer that the option's own headlines speak of."""
        glance = self.shown.glance
        return [glance["cost"], glance["saving"], glance["time"], self.shown.figures["total"]]

    @property
    def equipment(self) -> list[str]:
        return equipment_lines(self.shown)


def equipment_lines(shown: Presentation) -> list[str]:
    if isinstance(shown, OffGridPresentation):
        return [f"{kind}: {model}" for kind, model, _size in shown.equipment]
    panel, inverter = shown.system["panel"], shown.system["inverter"]
    lines = [f"{shown.system['panels']} × {panel['name']}" if panel["name"] else shown.figures["kwp"].hint]
    if inverter:
        lines.append(f"{inverter['count']} × " + (inverter["name"] or _("Inverter")))
    return lines


def option_cards(
    options: Sequence[tuple[Proposal | Revision, Json]], current: Proposal | Revision
) -> list[Card]:
    """From each option with its result. There are none where there is nothing to compare."""
    cards = [
        Card(
            place,
            option_label(option.option_name, place),
            option.is_recommended,
            option.pk == current.pk,
            present(public_result(result), ""),
        )
        for place, (option, result) in enumerate(options, 1)
    ]
    return cards if len(cards) > 1 else []
