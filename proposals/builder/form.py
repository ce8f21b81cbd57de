from django.http import QueryDict

from calculations.document.quote import Risk, parse_quote
from calculations.document.system import MOST_ROOFS
from calculations.errors import InputError
from calculations.notes import Json
from proposals.builder.binding import Part, Rows
from proposals.builder.editor import DocumentEditor
from proposals.builder.parts.brazil import BrazilTariffPart
from proposals.builder.parts.consumption import ConsumptionPart
from proposals.builder.parts.money import DeductionPart, EconomicsPart, PricePart, RiskPart, replacement_rows
from proposals.builder.parts.offers import OfferRows
from proposals.builder.parts.site import SitePart
from proposals.builder.parts.system import LossesPart, RoofPart, SystemPart, YieldPart
from proposals.plans.terms import keep_confidential
from proposals.quoting import paths
from proposals.quoting.calculation import Calculation, calculate
from tenants.access import Access


class BuilderForm(DocumentEditor):
    def __init__(self, access: Access, document: Json, data: QueryDict | None = None) -> None:
        super().__init__(document, data)
        self.access = access
        self.company = company = access.company
        parts: dict[str, type[Part]] = {
            "site": SitePart,
            "tariff": BrazilTariffPart,
            "consumption": ConsumptionPart,
            "system": SystemPart,
            "production": YieldPart,
            "losses": LossesPart,
            "price": PricePart,
            "economics": EconomicsPart,
            "deduction": DeductionPart,
            "risk": RiskPart,
        }
        if paths.read(document, "tariff.rule") and not paths.read(document, "tariff.code"):
            # A whole tariff came through the API; the form would only lose it.
            del parts["tariff"]
        self.parts = {name: part(company, document, data, name) for name, part in parts.items()}
        self.rows = {
            "roofs": Rows(RoofPart, "system.roofs", company, document, data, least=1, most=MOST_ROOFS),
            "replacements": replacement_rows(company, document, data),
            "offers": OfferRows(access, document, data),
        }

    def document(self) -> Json:
        document = super().document()
        if any("panels" in roof for roof in paths.read(document, "system.roofs") or []):
            document.pop("sizing", None)
        if not self.access.sees_confidential:
            keep_confidential(document, self.base)
        return document

    @property
    def address(self) -> str:
        return self.parts["site"].cleaned_data["address"]

    def calculate(self) -> Calculation | None:
        """None if anything is wrong; the errors are then on the fields."""
        if self.is_valid():
            try:
                return calculate(self.document(), self.company, risk=False)
            except InputError as error:
                self.show(error)
        return None

    def hints_from(self, calculation: Calculation) -> dict[str, str]:
        result = calculation.result
        effective = parse_quote(calculation.document).model_dump()
        for roof, built in zip(effective["system"]["roofs"], result["system"]["roofs"], strict=True):
            roof.update(built)
        for offer, worked_out in zip(effective["offers"], result["offers"], strict=True):
            offer.update(
                {
                    key: worked_out[key]
                    for key in offer.keys() & {"price_per_kwh", "monthly_fee"} & worked_out.keys()
                }
            )
        effective["risk"] = Risk().model_dump()
        per_kwp = round(result["price"] / result["system"]["kwp"], 2)
        effective["price"] = {"total": round(result["price"], 2), "per_kwp": [{"price": per_kwp}]}
        effective["sizing"] = effective["sizing"] or {"coverage": 1 if result["sizing"] else None}
        return self.hints(effective)
