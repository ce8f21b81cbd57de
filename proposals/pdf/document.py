from collections import Counter
from collections.abc import Sequence

from django.utils.safestring import SafeString
from django.utils.translation import gettext

from calculations.confidential import public_document, public_result
from calculations.notes import Json
from proposals.closing.qr import qr_code
from proposals.layout.photos import jpeg_uri
from proposals.layout.sections import SECTIONS
from proposals.layout.services import frozen, photo_bytes
from proposals.models import PdfLayout
from proposals.options.cards import Card
from proposals.presentation import Presentation
from proposals.presentation.charts import chart_colour, offer_chart
from proposals.presentation.credits import units_chart
from proposals.presentation.offers import ShownOffer
from proposals.presentation.proposal import proposal_context
from proposals.presentation.words import compass_point
from ui.charts import chart_svg
from ui.pdf import render_pdf

TEXT_WIDTH = 493
"""In points, like the heights below."""
HALF_WIDTH = 235
MOST_PANELS_DRAWN = 48
FEW_ASSUMPTIONS = 16
OFF_GRID_SECTIONS = ("system", "energy", "days", "bill")


def render_proposal(
    result: Json,
    snapshot: Json,
    document: Json,
    *,
    photo: bytes | None = None,
    cards: Sequence[Card] = (),
    link: str = "",
) -> bytes:
    """In the active language. `document` is the self-contained one that gave the result.

    A snapshot that names a cover photo needs its company's scope open, unless `photo` stands in for it.
    """
    result, document = public_result(result), public_document(document)
    context = proposal_context(result, snapshot)
    shown = context["shown"]
    layout = snapshot.get("layout") or frozen(PdfLayout())
    taken = Counter({section["key"]: _wording_height(section) for section in layout["sections"]})
    context |= {
        "sections": _sections(shown, layout, cards),
        "cards": cards,
        "link": link,
        "qr_code": link and qr_code(link),
        "photo": jpeg_uri(photo_bytes(layout["photo"]) if photo is None else photo),
        "offer_pages": []
        if shown.is_lone_purchase
        else [
            _offer_page(offer, shown, 0 if index else taken["offers"])
            for index, offer in enumerate(shown.offers)
        ],
        "start": document["start"],
        "drawings": _drawings(shown, taken),
        "units_page": _units_page(shown, taken["units"]),
        "roofs": _roofs(result, document),
        "panel_grid": _panel_grid(result["system"]["panels"]),
        "co2_tonnes": (result["indicators"]["co2_avoided_kg"] or 0) / 1000,
        "has_long_figures": _has_long_figures(shown),
        "terms_lines": _terms_lines(snapshot)
        + taken["terms"] // 14
        + (1 + len(shown.offers) if shown.has_choice else 0),
        "assumption_lines": _assumption_lines(shown) + taken["assumptions"] // 14,
        "has_few_assumptions": len(result["assumptions"]) <= FEW_ASSUMPTIONS,
    }
    return render_pdf("proposals/pdf/proposal.html", context)


def _wording_height(section: Json) -> int:
    """What the company's own title and introduction take from their page."""
    lines = -(-len(section["intro"]) // 100)
    return (6 if section["title"] else 0) + (6 + 14 * lines if lines else 0)


def _sections(shown: Presentation, layout: Json, cards: Sequence[Card]) -> list[Json]:
    wanted = {
        "options": cards,
        "days": "summer" in shown.charts or shown.is_off_grid,
        "units": shown.units_table,
        "comparison": shown.has_choice,
        "offers": not shown.is_lone_purchase,
        "risk": shown.result.get("risk"),
    }
    return [
        section
        | {
            "template": _template(shown, section["key"]),
            "standard": gettext(SECTIONS[section["key"]].title),
            "height": _wording_height(section),
        }
        for section in layout["sections"]
        if wanted.get(section["key"], True)
    ]


def _template(shown: Presentation, key: str) -> str:
    if shown.is_off_grid and key in OFF_GRID_SECTIONS:
        return f"proposals/standalone/pdf_{key}.html"
    return f"proposals/pdf/{key}.html"


def _offer_page(offer: ShownOffer, shown: Presentation, taken: int) -> Json:
    """It has a chart if the table leaves room for one."""
    rows = len(offer.table.rows) if offer.table else 0
    room = 430 - taken - 14.5 * rows - 70 * (len(offer.key_figure_rows) - 1) - 34 * -(-len(offer.terms) // 4)
    page: Json = {"offer": offer, "is_tight": room < 0}
    if room >= 130:
        page["chart"] = offer_chart(offer.offer, shown.currency, chart_colour(shown.colour))
        page["drawing"] = chart_svg(page["chart"], TEXT_WIDTH, min(room - 30, 320), 8)
    return page


def _units_page(shown: Presentation, taken: int) -> Json:
    """Its chart, if the table leaves room for one."""
    room = 430 - taken - 19 * len(shown.units_table.rows) if shown.units_table else 0
    if room < 120:
        return {}
    chart = units_chart(shown.result, chart_colour(shown.colour))
    return {"chart": chart, "drawing": chart_svg(chart, TEXT_WIDTH, room, 8)}


def _has_long_figures(shown: Presentation) -> bool:
    """Whether they need a smaller type to fit."""
    return any(len(shown.figures[name].text) > 13 for name in ("bill_before", "bill_after", "outlay")) or any(
        len(figure.text) > 19 for figure in shown.figures.values()
    )


def _terms_lines(snapshot: Json) -> int:
    """Roughly how many lines the company's own texts take."""

    def lines(paragraphs: list[str], letters: int) -> int:
        return sum(1 + len(paragraph) // letters for paragraph in paragraphs)

    terms = snapshot["terms"]
    headed = [text for text in (terms["payment"], snapshot["company"]["legal_text"]) if text]
    lists = max(lines(terms["scope"], 52), lines(terms["exclusions"], 52))
    return lists + sum(2 + lines(text.splitlines(), 120) for text in headed)


def _assumption_lines(shown: Presentation) -> int:
    """Roughly, in the small type."""
    return sum(
        1
        + max(
            len(item.label) // 44, len(item.value) // 32, (len(item.source) + 14 * (not item.confirmed)) // 62
        )
        for group in shown.assumptions
        for item in group.items
    )


def _drawings(shown: Presentation, taken: Counter[str]) -> dict[str, SafeString]:
    """Each chart takes the height that the rest of its page leaves."""
    row_height = 14.5 if shown.years <= 27 else 10.6
    is_paired = "credits" in shown.charts
    widths = dict.fromkeys(["energy", "credits"] if is_paired else [], HALF_WIDTH)
    heights = {
        "energy": (205 if is_paired else 250) - taken["energy"],
        "credits": 205 - taken["energy"],
        "summer": 205 - taken["days"] / 2,
        "winter": 205 - taken["days"] / 2,
        "offers": min(300, 470 - taken["comparison"] - 50 * len(shown.offers)),
        "bills": min(350, 485 - 19 * len(shown.bill.lines) - 56 * ((len(shown.bill_reasons) + 1) // 2))
        - taken["bill"],
        "cash_flow": min(
            330, 568 - taken["cash_flow"] - row_height * (shown.years + 1) - (80 if shown.years <= 10 else 0)
        ),
    }
    if shown.is_off_grid:
        heights |= {"load": 200 - taken["days"], "bills": 200}
    return {
        key: chart_svg(
            chart, widths.get(key, TEXT_WIDTH), max(heights[key], 170 if key == "offers" else 75), 8
        )
        for key, chart in shown.charts.items()
    }


def _roofs(result: Json, document: Json) -> list[Json]:
    """Those that hold panels. Where production is given, their angles played no part and are left out."""
    if document.get("production"):
        return []
    return [
        roof | {"number": number, "facing": compass_point(roof["azimuth"])}
        for number, roof in enumerate(result["system"]["roofs"], 1)
        if roof["panels"]
    ]


def _panel_grid(panels: int) -> Json:
    """Where to draw each panel of the system's picture."""
    drawn = min(panels, MOST_PANELS_DRAWN)
    rows = 1 if drawn <= 6 else 2 if drawn <= 20 else 3 if drawn <= 36 else 4
    columns = -(-drawn // rows)
    return {
        "corners": [(index % columns * 13, index // columns * 21) for index in range(drawn)],
        "width": columns * 13 - 1,
        "height": rows * 21 - 1,
        "is_partial": drawn < panels,
    }
