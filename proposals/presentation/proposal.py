"""A whole proposal, as the customer's page and the PDF show it: the result and its snapshot."""

from django.utils.translation import gettext as _

from calculations.confidential import public_result
from calculations.notes import Json
from proposals.presentation.artwork import artwork
from proposals.presentation.off_grid import present
from proposals.presentation.words import years_text
from tenants.branding import palette


def reference(snapshot: Json) -> str:
    """Such as "Proposal 0042-2"."""
    number = "-".join(str(part) for part in (snapshot["number"], snapshot["revision"]) if part)
    return _("Proposal %(number)s") % {"number": number} if number else _("Solar energy proposal")


def warranties(snapshot: Json) -> list[tuple[str, str]]:
    labels = {
        "panel_output_years": _("Panel output"),
        "panel_years": _("Panel defects"),
        "inverter_years": _("Inverter"),
        "workmanship_years": _("Installation work"),
    }
    years = snapshot["warranties"]
    return [(label, years_text(years[key])) for key, label in labels.items() if years[key]]


def contacts(snapshot: Json) -> list[str]:
    company, seller = snapshot["company"], snapshot["seller"] or {}
    email = seller.get("email") or company["email"]
    ways = (seller.get("name"), email, company["phone"], company["website"], company["address"])
    return [way for way in ways if way]


def proposal_context(result: Json, snapshot: Json) -> Json:
    brand = snapshot["company"]
    return {
        "shown": present(public_result(result), brand["colour"]),
        "snapshot": snapshot,
        "brand": brand,
        "palette": palette(brand["colour"]),
        "artwork": artwork(brand["colour"]),
        "reference": reference(snapshot),
        "is_draft": snapshot["revision"] is None,
        "warranties": warranties(snapshot),
        "contacts": contacts(snapshot),
    }
