from django.http import QueryDict

from calculations.confidential import keep_costs
from calculations.curves.profiles import WORKPLACES
from calculations.document.quote import MOST_UNITS, Risk
from calculations.document.system import MOST_ROOFS
from calculations.errors import InputError
from calculations.notes import Json
from calculations.offers import KIND_NAMES
from proposals.builder.binding import Part, Rows
from proposals.builder.editor import DocumentEditor
from proposals.builder.parts import brazil, colombia, portugal
from proposals.builder.parts.consumption import ConsumptionPart
from proposals.builder.parts.money import DeductionPart, EconomicsPart, RiskPart, replacement_rows
from proposals.builder.parts.offers import OfferRows
from proposals.builder.parts.price import ExtraRows, PricePart
from proposals.builder.parts.site import SitePart
from proposals.builder.parts.sun import YieldPart
from proposals.builder.parts.system import LossesPart, RoofPart, SystemPart
from proposals.plans.terms import keep_confidential
from proposals.quoting import paths
from proposals.quoting.calculation import Calculation, calculate
from tenants.access import Access

MOST_CHANGES = 10
PARTS: dict[str, type[Part]] = {
    "consumption": ConsumptionPart,
    "system": SystemPart,
    "production": YieldPart,
    "losses": LossesPart,
    "price": PricePart,
    "economics": EconomicsPart,
    "deduction": DeductionPart,
    "risk": RiskPart,
}
TARIFF_PARTS: dict[str, dict[str, type[Part]]] = {
    "BR": {
        "tariff": brazil.BrazilTariffPart,
        "after": brazil.PricesAfterSolarPart,
        "sharing": brazil.AllocationPart,
    },
    "PT": {"tariff": portugal.PortugalTariffPart},
    "CO": {"tariff": colombia.ColombiaTariffPart},
}
CHANGE_PARTS: dict[str, type[Part]] = {
    "BR": brazil.BrazilChangePart,
    "PT": portugal.PortugalChangePart,
    "CO": colombia.ColombiaChangePart,
}
CURVES = {"consumption": {"series"}, "production": {"series"}, "weather": {"hourly"}}


class BuilderForm(DocumentEditor):
    TEMPLATE = "proposals/builder/page.html"
    CALCULATE_ROUTE = "proposal-calculate"
    OFFER_KINDS: tuple[str, ...] = tuple(KIND_NAMES)

    def __init__(self, access: Access, document: Json, data: QueryDict | None = None) -> None:
        super().__init__(document, data)
        self.access = access
        self.company = company = access.company
        # A whole tariff that came through the API is left as it is; the form would only lose it.
        from_catalogue = paths.read(document, "tariff.code") or not paths.read(document, "tariff.rule")
        parts: dict[str, type[Part]] = {
            "site": SitePart,
            **(TARIFF_PARTS[company.market] if from_catalogue else {}),
            **PARTS,
        }
        self.parts = {name: part(company, document, data, name) for name, part in parts.items()}
        self.rows = {
            "roofs": Rows(RoofPart, "system.roofs", company, document, data, least=1, most=MOST_ROOFS),
            "replacements": replacement_rows(company, document, data),
            "extras": ExtraRows(company, document, data),
            "offers": OfferRows(access, document, data),
        }
        if from_catalogue:
            change = CHANGE_PARTS[company.market]
            self.rows["changes"] = Rows(
                change, "tariff.changes", company, document, data, least=0, most=MOST_CHANGES
            )
        if "sharing" in parts:
            self.rows["units"] = Rows(
                brazil.UnitPart, "units", company, document, data, least=0, most=MOST_UNITS
            )

    def document(self) -> Json:
        document = super().document()
        roofs = paths.read(document, "system.roofs") or []
        if paths.read(document, "system.kit_id") or any("panels" in roof for roof in roofs):
            document.pop("sizing", None)
        keep_costs(document, self.base)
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
        """The document with every default filled in, and with what the engine chose for it."""
        result, effective = calculation.result, calculation.quote.model_dump(exclude=CURVES)
        for roof, built in zip(effective["system"]["roofs"], result["system"]["roofs"], strict=True):
            roof.update(built)
        for offer, worked_out in zip(effective["offers"], result["offers"], strict=True):
            offer.update(
                {
                    key: worked_out[key]
                    for key in offer.keys() & {"price_per_kwh", "monthly_fee"} & worked_out.keys()
                }
            )
        for unit, served in zip(
            effective["units"], (paths.read(result, "sharing.units") or [])[1:], strict=True
        ):
            unit["share"] = served["share"]
        if usual := WORKPLACES.get(effective["consumption"]["profile"]):
            effective["consumption"]["working_hours"] = vars(usual)
        pricing = result["pricing"]
        per_kwp = [{"price": round(pricing["system"] / result["system"]["kwp"], 2)}]
        effective["price"] = {"total": round(pricing["system"], 2), "per_kwp": per_kwp}
        effective["price"]["extras"] = pricing["extras"]
        effective["sizing"] = effective["sizing"] or {"coverage": 1 if result["sizing"] else None}
        effective["risk"] = Risk().model_dump()
        return self.hints(effective)
