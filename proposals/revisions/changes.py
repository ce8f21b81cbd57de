"""What differs between two revisions, in the words and figures that the pages use."""

from collections.abc import Iterator
from dataclasses import dataclass

from django.utils.translation import gettext as _

from calculations.confidential import public_document
from calculations.notes import Json
from proposals.closing.contracts import offer_terms
from proposals.models import Revision
from proposals.options.cards import equipment_lines
from proposals.options.family import option_label, sent_options
from proposals.presentation import Presentation
from proposals.presentation.off_grid import present
from proposals.presentation.proposal import warranties
from proposals.presentation.words import kwh, years_text
from proposals.pricing.wording import cost_lines, price_lines
from proposals.quoting import paths
from proposals.quoting.calculation import visible
from tenants.access import Access
from ui import formats
from ui.notes import assumption_value

Facts = Iterator[tuple[str, str]]
HEADLINES = ("kwp", "production", "bill_before", "bill_after", "saving", "payback", "irr", "npv", "total")


@dataclass(frozen=True)
class Change:
    label: str
    before: str
    after: str


@dataclass(frozen=True)
class OptionChanges:
    name: str
    state: str
    """`added`, `removed` or `kept`."""
    figures: list[Change]
    inputs: list[Change]
    has_other_changes: bool = False
    """Something that the figures rest on differs, such as an hourly curve, and no line of `inputs` says so."""


def previous_of(revision: Revision) -> Revision | None:
    return Revision.objects.filter(proposal=revision.proposal_id, number__lt=revision.number).first()


def changes_between(before: Revision, after: Revision, access: Access) -> list[OptionChanges]:
    """Takes main revisions. An option is known again by its name, or else by its row."""
    old, new = sent_options(before), sent_options(after)
    left, pairs = list(old), {}
    for key in ("option_name", "proposal_id"):
        for option in new:
            same = next((own for own in left if getattr(own, key) == getattr(option, key)), None)
            if same and option.pk not in pairs:
                pairs[option.pk] = same
                left.remove(same)
    found = [
        _compared(option_label(option.option_name, place), pairs.get(option.pk), option, access)
        for place, option in enumerate(new, 1)
    ]
    return found + [
        _compared(option_label(own.option_name, old.index(own) + 1), own, None, access) for own in left
    ]


def _compared(name: str, before: Revision | None, after: Revision | None, access: Access) -> OptionChanges:
    figures = _differences(*(_figures(own, access) if own else iter(()) for own in (before, after)))
    if before is None or after is None:
        return OptionChanges(name, "added" if after else "removed", figures, [])
    inputs = _differences(_inputs(before, access), _inputs(after, access))
    inputs_differ = public_document(before.document) != public_document(after.document)
    terms = _differences(_terms(before), _terms(after))
    return OptionChanges(name, "kept", figures, inputs + terms, inputs_differ and not inputs)


def _differences(before: Facts, after: Facts) -> list[Change]:
    old, new = _by_label(before), _by_label(after)
    rows = (Change(label, old.get(label, ""), new.get(label, "")) for label in new | old)
    return [row for row in rows if row.before != row.after]


def _by_label(facts: Facts) -> dict[str, str]:
    """Two facts may share a label, and neither may hide the other."""
    found: dict[str, str] = {}
    for label, text in facts:
        found[label] = f"{found[label]}\n{text}" if label in found else text
    return found


def _shown(revision: Revision, access: Access) -> Presentation:
    return present(visible(revision.result, access), "")


def _figures(revision: Revision, access: Access) -> Facts:
    shown = _shown(revision, access)
    yield _("Price"), shown.figures["price"].text
    yield from ((shown.figures[name].label, shown.figures[name].text) for name in HEADLINES)


def _inputs(revision: Revision, access: Access) -> Facts:
    shown, document = _shown(revision, access), revision.document
    result = shown.result
    yield _("Town"), revision.snapshot["site"]["place"]
    yield _("First month of operation"), formats.month(document["start"])
    yield _("Horizon"), years_text(shown.years)
    yield _("Distributor"), result["tariff"]["name"] or ""
    yield _("Consumption in the first year"), kwh(result["years"][0]["consumption_kwh"])
    yield _("Equipment"), "\n".join(equipment_lines(shown))
    for number, roof in enumerate(shown.system["roofs"], 1):
        for key, label in (("tilt", _("Tilt")), ("azimuth", _("Direction"))):
            if roof[key] is not None:
                yield _("Roof") + f" {number} · {label}", formats.short_number(roof[key], 2) + "°"
    yield from price_lines(result)[:-1]
    for offer in shown.offers:
        yield _("Ways to pay"), offer.name
        yield from ((f"{offer.name} · {label}", text) for label, text in offer_terms(offer))
        for item in paths.read(offer.offer, "investor.assumptions") or []:
            yield f"{offer.name} · " + _(item["label"]), assumption_value(item, shown.currency)
    yield from ((_(item["label"]), assumption_value(item, shown.currency)) for item in result["assumptions"])
    yield from _costs(result)


def _costs(result: Json) -> Facts:
    if costing := result["pricing"].get("costing"):
        for label, amount in [*cost_lines(costing), (_("Margin"), costing.get("margin"))]:
            if amount is not None:
                yield _("Costs") + f" · {label}", formats.money(amount, result["currency"])


def _terms(revision: Revision) -> Facts:
    snapshot = revision.snapshot
    yield _("Name of the option"), revision.option_name
    yield _("Recommended"), _("Yes") if revision.is_recommended else _("No")
    yield _("Client"), snapshot["client"]["name"]
    yield _("Address"), snapshot["site"]["address"]
    yield _("Valid until"), formats.day(revision.valid_until)
    yield _("Included"), "\n".join(snapshot["terms"]["scope"])
    yield _("Not included"), "\n".join(snapshot["terms"]["exclusions"])
    yield _("Payment"), snapshot["terms"]["payment"]
    yield from ((_("Warranties") + f" · {label}", text) for label, text in warranties(snapshot))
    yield _("Legal terms"), snapshot["company"]["legal_text"]
    yield _("Contract text"), revision.contract_text
