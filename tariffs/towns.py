from calculations.notes import Json
from tariffs.places import suggest_places
from tariffs.resolve import suggestions_for
from tenants.models import Company


def town_choices(text: str, company: Company) -> list[Json]:
    """The places of the company's market that match what was typed, each with its distributors."""
    places = suggest_places(text, company.market)
    return [
        vars(place)
        | {
            "distributors": [{"code": item.code, "name": item.name} for item in distributors],
            "likely": likely.code if likely else None,
        }
        for place, (distributors, likely) in zip(places, suggestions_for(places, company), strict=True)
    ]
