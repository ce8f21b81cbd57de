from calculations.notes import Json
from tariffs.places import Place, suggest_places
from tariffs.resolve import suggestions_for, tariff_choices
from tariffs.resolve.colombia import colombia_tariffs
from tenants.models import Company

Choices = list[tuple[str, str]]


def town_choices(text: str, company: Company) -> list[Json]:
    """The places of the company's market that match what was typed, each with its tariff codes."""
    places = suggest_places(text, company.market)
    return [
        vars(place)
        | {"distributors": [{"code": code, "name": name} for code, name in codes], "likely": likely}
        for place, (codes, likely) in zip(places, _codes(places, company), strict=True)
    ]


def _codes(places: list[Place], company: Company) -> list[tuple[Choices, str | None]]:
    if company.market == "PT":
        # Tariffs are national, so a town says nothing of which one a customer has.
        return [(tariff_choices(company), None)] * len(places)
    suggestions = suggestions_for(places, company)
    if company.market == "BR":
        return [
            ([(item.code, item.name) for item in nearby], likely.code if likely else None)
            for nearby, likely in suggestions
        ]
    tariffs = colombia_tariffs(company)
    return [
        (
            [(row.code, row.title) for item in nearby for row in tariffs if row.distributor == item],
            next((row.code for row in tariffs if row.distributor == likely), None),
        )
        for nearby, likely in suggestions
    ]
