from typing import Any

from django.http import QueryDict
from django.utils.translation import gettext_lazy as _

from calculations.notes import Json
from proposals.builder.binding import Part, Rows, at
from proposals.quoting import paths
from tenants.models import Company
from ui import formats
from ui.fields import NumberField, PercentField, WholeNumberField

MOST_REPLACEMENTS = 10


class MoneyField(NumberField):
    """In the company's currency, which MoneyPart adds as the unit."""

    def __init__(self, places: int = 2, **options: Any) -> None:
        super().__init__(places=places, maximum=1e13, **options)

    def hint(self, value: float) -> str:
        has_cents = self.places == 2 and round(value, 2) % 1
        return formats.number(value, 2) if has_cents else super().hint(value)


class MoneyPart(Part):
    def prepare(self, node: Json) -> None:
        symbol = formats.currency_symbol(paths.read(node, "tariff.currency") or self.company.currency)
        for field in self.fields.values():
            if isinstance(field, MoneyField):
                field.unit = symbol + field.unit


class EconomicsPart(MoneyPart):
    escalation = at(
        "economics.tariff_escalation",
        PercentField(label=_("Yearly tariff increase"), minimum=-50),
        sticky=True,
    )
    discount_rate = at(
        "economics.discount_rate", PercentField(label=_("Discount rate"), minimum=-50), sticky=True
    )
    inflation = at("economics.inflation", PercentField(label=_("Yearly inflation of costs"), minimum=-50))
    years = at("years", WholeNumberField(label=_("Horizon"), unit=_("years"), minimum=1, maximum=40))
    om_share = at("economics.om_share_of_price", PercentField(label=_("Maintenance a year, of the price")))
    om_per_year = at("economics.om_per_year", MoneyField(label=_("Maintenance a year")))
    om_of_savings = at("economics.om_share_of_savings", PercentField(label=_("Maintenance, of the savings")))
    insurance = at("economics.insurance_share_of_savings", PercentField(label=_("Insurance, of the savings")))


class ReplacementPart(MoneyPart):
    year = at("year", WholeNumberField(label=_("In year"), minimum=1, maximum=40), required=True)
    cost = at("cost", MoneyField(label=_("Cost today")))
    share = at("share_of_price", PercentField(label=_("Or, of the price")))

    def clean(self) -> Json:
        if not self.errors and (self.cleaned_data["cost"] is None) == (self.cleaned_data["share"] is None):
            self.add_error("cost", _("Type a cost or a share of the price, not both."))
        return super().clean()


def replacement_rows(company: Company, document: Json, data: QueryDict | None) -> Rows:
    return Rows(
        ReplacementPart, "economics.replacements", company, document, data, least=0, most=MOST_REPLACEMENTS
    )


class DeductionPart(Part):
    """Colombia's Ley 1715 allows 50% over up to 15 years."""

    share = at("economics.tax_deduction.share", PercentField(label=_("Deductible share of the price")))
    years = at(
        "economics.tax_deduction.years",
        WholeNumberField(label=_("Deduction spread over"), unit=_("years"), minimum=1, maximum=40),
    )
    rate = at("economics.tax_deduction.tax_rate", PercentField(label=_("Income tax rate")))

    def clean(self) -> Json:
        blank = [name for name, value in self.cleaned_data.items() if value is None]
        if not self.errors and 0 < len(blank) < len(self.fields):
            self.add_error(blank[0], _("Fill in all three, or none."))
        return super().clean()


class RiskPart(Part):
    sun = at("risk.sun_error", PercentField(label=_("Lasting error of the sun data"), maximum=30))
    weather = at(
        "risk.weather_variation", PercentField(label=_("Variation of the sun from year to year"), maximum=30)
    )
    wear = at(
        "risk.degradation_error", PercentField(label=_("Uncertainty of the yearly loss of output"), maximum=2)
    )
    rise = at(
        "risk.escalation_error",
        PercentField(label=_("Uncertainty of the yearly tariff increase"), maximum=10),
    )
