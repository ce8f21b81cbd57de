"""An annual review in words, tables and charts. It shows whatever its result holds, and nothing else."""

from collections.abc import Callable
from dataclasses import dataclass
from functools import cached_property

from django.utils.translation import gettext as _

from calculations.notes import Json
from monitoring.reports import paired
from monitoring.reports.facts import WHOLE
from monitoring.reports.shown_energy import energy_chart, energy_figures, energy_table
from monitoring.reports.shown_verification import ShownVerification
from proposals.presentation.figures import Figure
from proposals.presentation.tables import Row, Table
from proposals.presentation.words import irr_text, payback_text
from ui import formats
from ui.charts import Chart, Unit


@dataclass(frozen=True)
class Part:
    """One party's side of the money."""

    key: str
    title: str
    summary: str
    figures: list[Figure]
    charts: list[Chart]
    table: paired.PairedTable


@dataclass(frozen=True)
class ShownReview:
    result: Json
    colour: str

    @property
    def money(self) -> Json:
        """Empty for a plant with no money forecast."""
        return self.result["money"] or {}

    @property
    def headline(self) -> str:
        share = formats.percent(self.result["yield"], 2)
        return _("The plant generated %(share)s of what was expected") % {"share": share}

    @property
    def figures(self) -> list[Figure]:
        return energy_figures(self.result)

    @cached_property
    def chart(self) -> Chart:
        return energy_chart(self.result["months"], self.colour)

    @property
    def months(self) -> Table:
        return energy_table(self.result["months"])

    @cached_property
    def verification(self) -> ShownVerification:
        return ShownVerification(self.result["verification"])

    @property
    def investor(self) -> Json | None:
        return self.money["revised"]["contract"].get("investor") if self.money else None

    def _sides(self, *path: str) -> list:
        sides = [self.money["promised"], self.money["revised"]]
        for key in path:
            sides = [side[key] for side in sides]
        return sides

    def _whole(self, amount: float) -> str:
        return formats.money(amount, self.money["currency"], 0)

    @property
    def owed(self) -> str:
        owed = self.money["revised"]["contract"]["owed"]
        if owed is None:
            return _("Nothing is owed under the contract for this year.")
        if owed["payer"] != "customer":
            words = _("For this year the provider owes the customer %(amount)s.")
        elif owed["payee"] == "lender":
            words = _("For this year the customer owes the lender %(amount)s.")
        else:
            words = _("For this year the customer owes the provider %(amount)s.")
        amount = formats.money(owed["amount"], self.money["currency"])
        return words % {"amount": amount} + " " + _("Payments already made count towards it.")

    @property
    def floor(self) -> str:
        investor = self.investor
        if not investor or "irr_floor" not in investor:
            return ""
        if investor["below_floor"]:
            words = _("The investor's IRR (%(irr)s) is under its floor of %(floor)s.")
        else:
            words = _("The investor's IRR (%(irr)s) meets its floor of %(floor)s.")
        irr = irr_text(investor["irr"], has_outlay=True)
        return words % {"irr": irr, "floor": formats.percent(investor["irr_floor"])}

    @cached_property
    def outcome(self) -> Table:
        def row(label: str, amounts: list[float]) -> Row:
            promised, revised = (float(formats.rounded(amount, 0)) for amount in amounts)
            change = ("+" if revised > promised else "") + self._whole(revised - promised)
            return Row(label, [self._whole(promised), self._whole(revised), change])

        savings = [side[self.result["year"] - 1] for side in self._sides("savings")]
        rows = [
            row(_("Bill savings this year"), savings),
            row(_("Customer's NPV"), self._sides("contract", "customer", "npv")),
        ]
        if self.money["kind"] != "purchase":
            rows.append(row(_("NPV if self-financed"), self._sides("self_financed", "npv")))
        if self.investor:
            rows.append(row(_("Investor's NPV"), self._sides("contract", "investor", "npv")))
            rows.append(row(_("Buy-out value"), self._sides("contract", "investor", "buy_out")))
        return Table([_("Result"), _("Promised"), _("Revised"), _("Difference")], rows)

    def _returns(self, sides: list[Json], *keys: str) -> list[Figure]:
        ways: dict[str, tuple[str, Callable[[Json], str]]] = {
            "npv": (_("NPV"), lambda side: self._whole(side["npv"])),
            "total": (_("Final balance"), lambda side: self._whole(side["total"])),
            "payback": (_("Payback"), payback_text),
            "irr": (_("IRR"), lambda side: irr_text(side["irr"], has_outlay=side["cash_flows"][0] < 0)),
            "buy-out": (_("Buy-out value"), lambda side: self._whole(side["buy_out"])),
        }
        return [
            Figure(key, label, write(sides[1]), _("promised: %(value)s") % {"value": write(sides[0])})
            for key, (label, write) in ways.items()
            if key in keys
        ]

    @cached_property
    def parts(self) -> list[Part]:
        if not self.money:
            return []
        return [self._contract(), *([self._investor()] if self.investor else []), self._self_financed()]

    def _balance(self, key: str, sides: list[Json], years: int | None = None) -> Chart:
        flows = [side["cash_flows"][: years and years + 1] for side in sides]
        return paired.balance_chart(key, flows, self.money["currency"], self.colour)

    def _contract(self) -> Part:
        sides, years = self._sides("contract", "customer"), self._sides("contract", "years")
        kwh = [[year["production_kwh"] for year in side] for side in years]
        has_outlay = any(side["payback_years"] is not None or side["total"] < 0 for side in sides)
        return Part(
            "contract",
            _("The customer's side of the contract"),
            _("The avoided tariff is what each solar kWh takes off the bill."),
            self._returns(sides, "npv", "total", *(["payback"] if has_outlay else [])),
            [
                paired.paired_chart("production", _("Generation, kWh"), kwh, Unit("kWh"), self.colour),
                self._balance("contract", sides),
            ],
            paired.customer_table(years, self.money["currency"], self.result["year"]),
        )

    def _investor(self) -> Part:
        sides = self._sides("contract", "investor")
        # Nothing flows after the term.
        term = max((y["year"] for side in sides for y in side["years"] if y["cash_flow"]), default=1)
        years = [side["years"][:term] for side in sides]
        return Part(
            "investor",
            _("The investor's side of the contract"),
            _("The buy-out value is the present value of the investor's flows after this year."),
            self._returns(sides, "npv", "payback", "irr", "buy-out"),
            [self._balance("investor", sides, term)],
            paired.books_table(years, self.money["currency"], self.result["year"], _("Received")),
        )

    def _self_financed(self) -> Part:
        sides = self._sides("self_financed")
        years = [side["years"] for side in sides]
        return Part(
            "self-financed",
            _("Self-financing"),
            _("The customer pays for the system and its upkeep, and keeps all the savings."),
            self._returns(sides, "npv", "payback", "irr"),
            [self._balance("self-financed", sides)],
            paired.books_table(years, self.money["currency"], self.result["year"], _("Savings")),
        )

    @property
    def notes(self) -> list[str]:
        notes = []
        if self.result["coverage"] < WHOLE:
            notes.append(_("Only the time with readings is compared: a gap is not counted as a loss."))
        if not self.money:
            return [*notes, _("This plant has no money forecast, so only its energy is reviewed.")]
        notes.append(
            _(
                "The revised figures scale the original forecast by this year's yield, from this year on. "
                "Earlier years stay as measured. Consumption and tariffs are those of the proposal."
            )
        )
        if self.money["start"] != self.result["started_on"][:7]:
            words = _("The money follows the proposal's calendar, which starts in %(month)s.")
            notes.append(words % {"month": formats.month(self.money["start"])})
            if self.result["verification"]["savings"] is not None:
                notes.append(
                    _("Verified savings use the real dates, so they can differ from the bill savings.")
                )
        return notes
