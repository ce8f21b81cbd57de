"""A monthly report in the customer's words."""

from dataclasses import dataclass
from functools import cached_property

from django.utils.translation import gettext as _

from calculations.notes import Json
from monitoring.reports.facts import WHOLE, is_covered
from monitoring.reports.shown_energy import energy_chart, energy_figures, energy_table
from proposals.presentation.figures import Figure
from proposals.presentation.tables import Table
from proposals.presentation.words import kwh
from ui import formats
from ui.charts import Chart


@dataclass(frozen=True)
class ShownMonth:
    report: Json
    colour: str

    @property
    def headline(self) -> str:
        report = self.report
        if report["measured_kwh"] is None:
            return _("We have no readings for this month")
        if not is_covered(report["coverage"]):
            return _("We have readings for only part of this month")
        return _("Your system generated %(energy)s") % {"energy": kwh(report["measured_kwh"])}

    @property
    def gap(self) -> str:
        if self.report["measured_kwh"] is None:
            return _("Missing readings do not mean that the system stopped. Nothing is counted as a loss.")
        if self.report["coverage"] >= WHOLE:
            return ""
        return _(
            "Readings cover %(share)s of the month. Only that time is compared, and the gap is not a loss."
        ) % {"share": formats.percent(self.report["coverage"])}

    @property
    def figures(self) -> list[Figure]:
        return energy_figures(self.report, with_level=False)

    @cached_property
    def chart(self) -> Chart:
        return energy_chart(self.report["months"], self.colour)

    @property
    def months(self) -> Table:
        return energy_table(self.report["months"])

    @property
    def short_chart(self) -> Chart:
        """Few enough months for a phone to label each, since the label is what marks a gap."""
        return energy_chart(self.report["months"][-6:], self.colour)

    @cached_property
    def bills(self) -> list[Figure]:
        money = self.report["money"]
        if not money or money["bill_before"] is None:
            return []
        currency = money["currency"]
        places = formats.currency_places(currency)
        before, after = (formats.rounded(money[key], places) for key in ("bill_before", "bill_after"))
        hint = _("sales exceed the bill: you receive this") if after < 0 else ""
        return [
            Figure("bill-before", _("Bill without solar"), formats.money(before, currency)),
            Figure("bill-after", _("Bill with solar"), formats.money(after, currency), hint),
            Figure("saving", _("Saved on this bill"), formats.money(before - after, currency)),
        ]

    @cached_property
    def totals(self) -> list[Figure]:
        money = self.report["money"]
        if not money or not money["months_counted"]:
            return []
        since = _("since %(month)s") % {"month": formats.month(self.report["started_on"][:7])}
        saved = formats.money(money["savings_to_date"], money["currency"])
        figures = [Figure("to-date", _("Saved on bills to date"), saved, since)]
        if money["credit_kwh"] is not None:
            hint = _("estimated, at the end of the month")
            figures.append(Figure("credits", _("Credit balance"), kwh(money["credit_kwh"]), hint))
        return figures

    @property
    def notes(self) -> list[str]:
        if not self.totals:
            return []
        notes = [
            _(
                "Bills are estimated from the measured generation and your proposal's consumption and tariff. "
                "The distributor's bill may differ. Payments for the system are not included."
            )
        ]
        if self.report["money"]["months_with_gaps"]:
            notes.append(
                _(
                    "Gaps in the readings are billed at the expected generation. "
                    "A month with no readings adds nothing to the savings."
                )
            )
        return notes
