from typing import Self

from calculations.balance import Balance
from calculations.billing.base import Bill, Columns, Context
from calculations.billing.brazil.credits import LIFE_MONTHS
from calculations.billing.brazil.keys import FIRST_UNSET_YEAR, LaterCharge
from calculations.billing.brazil.settlement import Settlement
from calculations.billing.brazil.tariff import BrazilTariff
from calculations.notes import Assumption, Note, Remarks, assumption, note, translatable
from calculations.timeline import Timeline

REGIMES = {
    "gd1": translatable("GD I: no Fio B until 2045"),
    "gd2": translatable("GD II: Fio B in steps"),
    "gd3": translatable("GD III: all of Fio B, and more"),
}
MODALITIES = {
    "conventional": translatable("Conventional (group B)"),
    "white": translatable("White (group B)"),
    "green": translatable("Green (group A)"),
    "blue": translatable("Blue (group A)"),
}
TAX_METHODS = {
    "gross_up": translatable("Inside the price, as on the bill"),
    "add_on": translatable("Added on top"),
}
LAW = note("law_14300", "Lei 14.300/2022")
RESOLUTION = note("ren_1000", "ANEEL REN 1.000/2021")


class BrazilNetMetering(BrazilTariff):
    LINES = {
        "energy": translatable("Energy (TE + TUSD)"),
        "flag": translatable("Tariff flag"),
        "minimum": translatable("Top-up to the minimum bill"),
        "social": translatable("Social tariff discount"),
        "demand": translatable("Contracted demand"),
        "generation_demand": translatable("Generation demand (TUSDg)"),
        "fio_b": translatable("Fio B on compensated energy"),
        "pis_cofins": translatable("PIS and COFINS"),
        "icms": translatable("ICMS"),
        "icms_compensated": translatable("ICMS on compensated energy"),
        "cosip": translatable("Public lighting (COSIP)"),
    }

    def bill(self, balance: Balance, context: Context) -> Bill:
        """Credits outlive a change of tariff, so the settlement handles the versions itself."""
        return Settlement(self, balance, context).bill()

    def lines(self, balance: Balance, context: Context) -> Columns:
        return self.bill(balance, context).lines

    def scenarios(self) -> list[tuple[Note, Self]]:
        name = note("cautious_rule", "From 2029, credits pay every charge but the energy itself")
        return [(name, self.model_copy(update={"later_charge": LaterCharge()}))]

    def explain(self, timeline: Timeline, bill: Bill, remarks: Remarks) -> None:
        remarks.assume(*self._prices(), *self._time_of_use(), *self._taxes(), *self._compensation(timeline))
        if (expired := float(bill.energy["expired_kwh"][0].sum())) >= 1:
            remarks.warn(
                note(
                    "credits_expire",
                    "{kwh} kWh of credits will lapse unused after {months} months. A smaller system may pay better.",
                    kwh=round(expired),
                    months=LIFE_MONTHS,
                )
            )

    def _prices(self) -> list[Assumption]:
        found = [
            assumption("tariff.te", "Energy tariff (TE), before tax", self.te, "money/kWh"),
            assumption("tariff.tusd", "Network tariff (TUSD), before tax", self.tusd, "money/kWh"),
            assumption("tariff.fio_b", "Fio B", self.fio_b, "money/kWh"),
            assumption("tariff.flag", "Tariff flag", self.flag, "money/kWh", self.source_of("flag")),
        ]
        if self.demand is None:
            found.append(assumption("tariff.connection", "Minimum bill", self.minimum_kwh, "kWh", RESOLUTION))
        if self.social:
            bands = [{"up_to_kwh": band.up_to_kwh, "rate": band.discount} for band in self.social.discounts]
            found.append(assumption("tariff.social", "Social tariff discount", bands, "share"))
        return found

    def _time_of_use(self) -> list[Assumption]:
        if self.peak is None:
            return []
        known = "peak_start" in self.model_fields_set
        found = [
            assumption("tariff.modality", "Kind of tariff", MODALITIES[self.modality], "text"),
            assumption(
                "tariff.peak_start",
                "Peak starts at",
                self.peak_start,
                "",
                self.source_of("peak_start"),
                confirmed=known,
            ),
            assumption("tariff.peak", "Peak TE + TUSD, before tax", self.peak.tariff, "money/kWh"),
        ]
        if self.intermediate:
            found.append(
                assumption(
                    "tariff.intermediate",
                    "Intermediate TE + TUSD, before tax",
                    self.intermediate.tariff,
                    "money/kWh",
                )
            )
        if demand := self.demand:
            above = note("tusdg", "Taken as due on inverter power above the contracted demand")
            found += [
                assumption("tariff.demand.contracted_kw", "Contracted demand, kW", demand.contracted_kw),
                assumption("tariff.demand.price", "Demand price, per kW", demand.price, "money"),
                assumption(
                    "tariff.demand.generation_price",
                    "TUSDg, per kW",
                    demand.generation_price,
                    "money",
                    above,
                    confirmed=False,
                ),
            ]
            if demand.peak_price is not None:
                found.append(
                    assumption(
                        "tariff.demand.peak_price", "Peak demand price, per kW", demand.peak_price, "money"
                    )
                )
        return found

    def _taxes(self) -> list[Assumption]:
        source = self.source_of
        found = [
            assumption("tariff.pis", "PIS", self.pis, "share"),
            assumption("tariff.cofins", "COFINS", self.cofins, "share"),
            assumption("tariff.icms", "ICMS", self.plain("icms"), "share"),
            assumption(
                "tariff.cosip", "Public lighting (COSIP)", self.plain("cosip"), "money", source("cosip")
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
        ]
        taxed = assumption("tariff.tax_on_minimum", "The minimum is taxed even when Fio B covers it", True)
        return [*found, taxed] if self.tax_on_minimum else found

    def _compensation(self, timeline: Timeline) -> list[Assumption]:
        found = [assumption("tariff.regime", "Compensation regime", REGIMES[self.regime], "text", LAW)]
        if self.regime == "gd3":
            found += [
                assumption(
                    "tariff.transmission",
                    "Transmission, of which 40% is charged",
                    self.transmission,
                    "money/kWh",
                ),
                assumption("tariff.pd_tfsee", "P&D and TFSEE", self.pd_tfsee, "money/kWh"),
            ]
        else:
            source = self.source_of("fio_b_schedule") if "fio_b_schedule" in self.model_fields_set else LAW
            found.append(
                assumption(
                    "tariff.fio_b_schedule",
                    "Share of Fio B charged",
                    self.plain("fio_b_schedule"),
                    "share",
                    source,
                )
            )
        dearest = max(self.prices.values(), key=lambda prices: prices.fio_b)
        share = float(self.charge(dearest, timeline)[-1]) / dearest.fio_b if dearest.fio_b else 0
        if timeline.calendar_year[-1] >= FIRST_UNSET_YEAR and share:
            unset = note("rule_unset", "ANEEL has not set the rule from 2029, and it may charge more")
            found.append(
                assumption(
                    "tariff.after_2028", "Fio B charged after 2028", share, "share", unset, confirmed=False
                )
            )
        return found
