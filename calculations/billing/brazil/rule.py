from itertools import pairwise
from typing import Annotated, Any, Literal, Self

import numpy as np
from pydantic import BeforeValidator, Field, model_validator

from calculations.arrays import Floats
from calculations.balance import Balance
from calculations.billing.base import Bill, Context, Rule
from calculations.billing.brazil.credits import LIFE_MONTHS, run_credit_bank
from calculations.document.base import BANDS, Kwh, Money, Section, Share, band_index, check_bands
from calculations.errors import refusal
from calculations.notes import Note, Remarks, assumption, note, translatable
from calculations.timeline import Timeline

MINIMUM_KWH = {"single_phase": 30, "two_phase": 50, "three_phase": 100}
FLAGS = {"green": 0.0, "yellow": 0.01885, "red1": 0.04463, "red2": 0.07877}
FIO_B_STEPS = {2023: 0.15, 2024: 0.30, 2025: 0.45, 2026: 0.60, 2027: 0.75, 2028: 0.90, 2029: 1.0}
GD1_LAST_YEAR = 2045
FIRST_UNSET_YEAR = 2029
REGIMES = {"gd1": translatable("GD I: no Fio B until 2045"), "gd2": translatable("GD II: Fio B in steps")}
TAX_METHODS = {
    "gross_up": translatable("Inside the price, as on the bill"),
    "add_on": translatable("Added on top"),
}
LAW = note("law_14300", "Lei 14.300/2022")
RESOLUTION = note("ren_1000", "ANEEL REN 1.000/2021")


def _named_flag(value: Any) -> Any:
    if isinstance(value, str) and value not in FLAGS:
        raise refusal("", "This must be one of: {expected}.", expected=", ".join(FLAGS))
    return FLAGS[value] if isinstance(value, str) else value


# The limit catches a price in R$/MWh.
Reais = Annotated[float, Field(ge=0, le=10)]
TaxRate = Annotated[float, Field(ge=0, le=0.45)]


class IcmsBand(Section):
    up_to_kwh: Kwh | None = None
    rate: TaxRate


class CosipBand(Section):
    up_to_kwh: Kwh | None = None
    amount: Money


class FioBStep(Section):
    from_year: Annotated[int, Field(ge=1900, le=2200)]
    share: Share


class LaterCharge(Section):
    """What a compensated kWh pays instead of Fio B once ANEEL has set its rule."""

    from_year: Annotated[int, Field(ge=2023, le=2200)] = FIRST_UNSET_YEAR
    price: Reais


def compensable_kwh(imported: Floats, minimum: float, tariff: float, charge: Floats) -> Floats:
    """The most that credits may offset while the bill, Fio B included, stays at its minimum (art. 655-I)."""
    return np.minimum(np.maximum(imported - minimum, 0) * (tariff / (tariff - charge)), imported)


class BrazilNetMetering(Rule):
    """One group B unit."""

    rule: Literal["br_net_metering"]
    te: Annotated[float, Field(ge=0.0001, le=10)]
    tusd: Reais
    fio_b: Reais
    te_scee: Annotated[float, Field(ge=-10, le=10)] | None = None
    pis: TaxRate
    cofins: TaxRate
    icms: Annotated[list[IcmsBand], BANDS]
    cosip: Annotated[list[CosipBand], BANDS] = [CosipBand.model_construct(amount=0.0)]
    connection: Literal["single_phase", "two_phase", "three_phase"]
    regime: Literal["gd1", "gd2"] = "gd2"
    flag: Annotated[Reais, BeforeValidator(_named_flag)] = 0
    tax_method: Literal["gross_up", "add_on"] = "gross_up"
    tusd_icms_exempt: bool = False
    fio_b_schedule: Annotated[list[FioBStep], BANDS] = [
        FioBStep.model_construct(from_year=year, share=share) for year, share in FIO_B_STEPS.items()
    ]
    later_charge: LaterCharge | None = None

    LINES = {
        "energy": translatable("Energy (TE + TUSD)"),
        "flag": translatable("Tariff flag"),
        "minimum": translatable("Top-up to the minimum bill"),
        "fio_b": translatable("Fio B on compensated energy"),
        "pis_cofins": translatable("PIS and COFINS"),
        "icms": translatable("ICMS"),
        "icms_compensated": translatable("ICMS on compensated energy"),
        "cosip": translatable("Public lighting (COSIP)"),
    }

    @model_validator(mode="after")
    def _consistent(self) -> Self:
        check_bands("icms", [band.up_to_kwh for band in self.icms])
        check_bands("cosip", [band.up_to_kwh for band in self.cosip])
        if self.fio_b > self.tusd:
            raise refusal("fio_b", "Fio B is a part of TUSD and cannot exceed it.")
        if self.later_charge and self.later_charge.price >= self.te + self.tusd:
            raise refusal("later_charge.price", "This must be less than {lt}.", lt=self.te + self.tusd)
        if any(early.from_year >= late.from_year for early, late in pairwise(self.fio_b_schedule)):
            raise refusal("fio_b_schedule", "The years must rise.")
        return self

    @property
    def currency_code(self) -> str:
        return "BRL"

    def fio_b_share(self, timeline: Timeline) -> Floats:
        year = timeline.calendar_year
        step = np.searchsorted([step.from_year for step in self.fio_b_schedule], year, side="right")
        return np.array([0.0, *(step.share for step in self.fio_b_schedule)])[step]

    def charge(self, timeline: Timeline) -> Floats:
        """What a compensated kWh pays in each month, before escalation."""
        year, charge = timeline.calendar_year, self.fio_b * self.fio_b_share(timeline)
        if self.later_charge:
            charge = np.where(year >= self.later_charge.from_year, self.later_charge.price, charge)
        return np.where(year <= GD1_LAST_YEAR, 0, charge) if self.regime == "gd1" else charge

    def scenarios(self) -> list[tuple[Note, Self]]:
        ceiling = LaterCharge(
            price=min(max(self.tusd + (self.te_scee or 0), self.fio_b), self.tusd + 0.999 * self.te)
        )
        name = note("cautious_rule", "From 2029, credits pay every charge but the energy itself")
        return [(name, self.model_copy(update={"later_charge": ceiling}))]

    def tax_factor(self, icms: Floats) -> Floats:
        federal = self.pis + self.cofins
        return (1 + federal) * (1 + icms) if self.tax_method == "add_on" else 1 / ((1 - federal) * (1 - icms))

    def bill(self, balance: Balance, context: Context) -> Bill:
        imported, index = balance.imported, context.tariff_index
        tariff, minimum = self.te + self.tusd, MINIMUM_KWH[self.connection]
        charge = self.charge(context.timeline)
        credits = run_credit_bank(balance.exported, compensable_kwh(imported, minimum, tariff, charge))

        billed, compensated = (imported - credits.compensated) * index, credits.compensated * index
        energy, flag, fio_b = billed * tariff, billed * self.flag, compensated * charge
        top_up = np.maximum(minimum * tariff * index - energy - fio_b, 0)
        taxable = energy + flag + top_up
        federal = self.tax_factor(np.zeros(1))
        icms_by_band = self.tax_factor(np.array([band.rate for band in self.icms])) - federal
        icms = icms_by_band[band_index([band.up_to_kwh for band in self.icms], imported)]
        cosip_band = band_index([band.up_to_kwh for band in self.cosip], imported)
        lines = {
            "energy": energy,
            "flag": flag,
            "minimum": top_up,
            "fio_b": fio_b,
            "pis_cofins": taxable * (federal - 1),
            "icms": taxable * icms,
            "icms_compensated": compensated * icms * (0 if self.tusd_icms_exempt else self.tusd),
            "cosip": np.array([band.amount for band in self.cosip])[cosip_band] * index,
        }
        kwh = {
            "compensated_kwh": credits.compensated,
            "credit_kwh": credits.closing,
            "expired_kwh": credits.expired,
        }
        return Bill(lines, kwh)

    def explain(self, timeline: Timeline, bill: Bill, remarks: Remarks) -> None:
        source = self.source_of
        steps = source("fio_b_schedule") if "fio_b_schedule" in self.model_fields_set else LAW
        remarks.assume(
            assumption("tariff.te", "Energy tariff (TE), before tax", self.te, "money/kWh"),
            assumption("tariff.tusd", "Network tariff (TUSD), before tax", self.tusd, "money/kWh"),
            assumption("tariff.fio_b", "Fio B", self.fio_b, "money/kWh"),
            assumption("tariff.pis", "PIS", self.pis, "share"),
            assumption("tariff.cofins", "COFINS", self.cofins, "share"),
            assumption("tariff.icms", "ICMS", self.plain("icms"), "share"),
            assumption(
                "tariff.cosip", "Public lighting (COSIP)", self.plain("cosip"), "money", source("cosip")
            ),
            assumption("tariff.flag", "Tariff flag", self.flag, "money/kWh", source("flag")),
            assumption("tariff.connection", "Minimum bill", MINIMUM_KWH[self.connection], "kWh", RESOLUTION),
            assumption("tariff.regime", "Compensation regime", REGIMES[self.regime], "text", LAW),
            assumption(
                "tariff.fio_b_schedule",
                "Share of Fio B charged",
                self.plain("fio_b_schedule"),
                "share",
                steps,
            ),
            assumption(
                "tariff.tax_method", "Taxes", TAX_METHODS[self.tax_method], "text", source("tax_method")
            ),
            assumption(
                "tariff.tusd_icms_exempt",
                "Compensated TUSD is free of ICMS",
                self.tusd_icms_exempt,
                source=source("tusd_icms_exempt"),
                confirmed="tusd_icms_exempt" in self.model_fields_set,
            ),
        )
        last_share = float(self.charge(timeline)[-1]) / self.fio_b if self.fio_b else 0
        if timeline.calendar_year[-1] >= FIRST_UNSET_YEAR and last_share:
            unset = note("rule_unset", "ANEEL has not set the rule from 2029, and it may charge more")
            remarks.assume(
                assumption(
                    "tariff.after_2028",
                    "Fio B charged after 2028",
                    last_share,
                    "share",
                    unset,
                    confirmed=False,
                )
            )
        if (expired := float(bill.energy["expired_kwh"][0].sum())) >= 1:
            remarks.warn(
                note(
                    "credits_expire",
                    "{kwh} kWh of credits will lapse unused after {months} months. A smaller system may pay better.",
                    kwh=round(expired),
                    months=LIFE_MONTHS,
                )
            )
