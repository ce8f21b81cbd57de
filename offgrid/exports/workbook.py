from django.utils.translation import gettext as _

from calculations.notes import Json
from offgrid.exports.report import Report
from offgrid.results import words
from offgrid.results.overview import best_option
from ui.notes import assumption_value, note_text
from ui.workbook import WHOLE, Book, Cell, decimals

COST, KM, DEGREES = decimals(4), decimals(2), "0.00000"


def render(report: Report) -> bytes:
    book, ranked = Book(), report.ranked()
    _summary(book, report)
    _communities(book, report.result, ranked)
    _options(book, report.result, ranked)
    _sensitivity(book, report.result)
    return book.content()


def _cost_heads(currency: str) -> list[str]:
    heads = [_("Per kWh delivered"), _("Per kWh generated"), _("Present cost")]
    return [f"{head} ({currency})" for head in (*heads, *(label for label, _colour in words.COSTS.values()))]


def _costs(delivered: float, generated: float, breakdown: Json) -> list[Cell]:
    parts = [breakdown[key] for key in words.COSTS]
    return [
        Cell(delivered, COST),
        Cell(generated, COST),
        *(Cell(part, WHOLE) for part in (sum(parts), *parts)),
    ]


def _summary(book: Book, report: Report) -> None:
    result = report.result
    sheet = book.sheet(_("Summary"), [30, *[15] * 11])
    sheet.paragraph(report.title, "title")
    sheet.paragraph(words.headline(result, len(result["communities"])))
    sheet.section(_("Means by technology"))
    sheet.heads(_("Technology"), _("Cheapest in"), _("Feasible in"), *_cost_heads(result["currency"]))
    for item in result["technologies"]:
        means = (item["mean_lcoe_delivered"], item["mean_lcoe_generated"], item["mean_breakdown"])
        counts = Cell(item["wins"], WHOLE), Cell(item["feasible"], WHOLE)
        sheet.add(item["name"], *counts, *(_costs(*means) if item["feasible"] else []))
    sheet.section(_("Assumptions"))
    for item in result["assumptions"]:
        sheet.add(_(item["label"]), Cell(assumption_value(item, result["currency"]), align="right"))
    sheet.row += 1
    for warning in result["warnings"]:
        sheet.paragraph(note_text(warning))


def _communities(book: Book, result: Json, ranked: list[tuple[int, Json]]) -> None:
    facts = {
        "latitude": (_("Latitude"), DEGREES),
        "longitude": (_("Longitude"), DEGREES),
        "demand_kwh": (_("Demand a year") + " (kWh)", WHOLE),
        "ghi_kwh_m2_day": (_("Daily sun") + " (kWh/m²)", KM),
        "wind_m_s": (_("Mean wind") + " (m/s)", KM),
        "river_km": (_("To the river") + " (km)", KM),
        "grid_km": (_("To the line") + " (km)", KM),
        "distance_km": (_("To the supply town") + " (km)", KM),
        "travel_hours": (_("Travel time") + " (h)", KM),
    }
    names = [f"{item['name']} ({result['currency']}/kWh)" for item in result["technologies"]]
    sheet = book.sheet(_("Communities"), [7, 30, 22, *[14] * (1 + len(facts) + len(names))])
    heads = (head for head, _format in facts.values())
    sheet.heads("#", _("Community"), _("Cheapest"), _("Unit count"), *heads, *names, left=3)
    sheet.freeze(2)
    nothing = _("Nothing feasible")
    for rank, place in ranked:
        sheet.add(
            rank,
            place["name"],
            place["best"] or nothing,
            Cell((best_option(place) or {}).get("units"), WHOLE),
            *(Cell(place[key], number_format) for key, (_head, number_format) in facts.items()),
            *(Cell(option["lcoe_delivered"], COST) for option in place["options"]),
        )


def _options(book: Book, result: Json, ranked: list[tuple[int, Json]]) -> None:
    sheet = book.sheet(_("Every option"), [30, 22, *[14] * 12, 44])
    sheet.heads(
        _("Community"),
        _("Technology"),
        _("Unit count"),
        *_cost_heads(result["currency"]),
        _("Grid break-even") + " (km)",
        _("First year short of demand"),
        "",
        left=2,
    )
    sheet.freeze(2)
    for _rank, place in ranked:
        for option, technology in zip(place["options"], result["technologies"], strict=True):
            if not option["feasible"]:
                sheet.add(
                    place["name"], option["name"], *[None] * 12, words.why_not(technology["kind"], place)
                )
                continue
            sheet.add(
                place["name"],
                option["name"],
                Cell(option["units"], WHOLE),
                *_costs(option["lcoe_delivered"], option["lcoe_generated"], option["breakdown"]),
                Cell(option.get("break_even_km"), KM),
                Cell(option["first_unmet_year"], WHOLE),
            )


def _sensitivity(book: Book, result: Json) -> None:
    names = [item["name"] for item in result["technologies"]]
    sheet = book.sheet(_("Sensitivity"), [24, 8, *[14] * (2 * len(names)), 80])
    sheet.band([("", 2), (_("Communities won"), len(names)), (_("Mean cost per kWh"), len(names)), ("", 1)])
    sheet.heads("", "×", *names, *names, _("Where the winner changes"))
    sheet.freeze(2)
    for lever in result["sensitivity"]:
        for step in lever["steps"]:
            sheet.add(
                _(lever["label"]),
                Cell(step["factor"], KM),
                *(Cell(wins, WHOLE) for wins in step["wins"]),
                *(Cell(mean, COST) for mean in step["mean_lcoe"]),
                words.changes(step, 20),
            )
