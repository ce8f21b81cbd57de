"""A verification's statistics and verdict, in words."""

from dataclasses import dataclass

from django.utils.translation import gettext as _

from calculations.notes import Json
from proposals.presentation.figures import Figure
from proposals.presentation.words import kwh, unit_price
from ui import formats
from ui.notes import note_text


def basis(option: str) -> str:
    return {
        "A": _("The array's power is measured. Its yield and the value of a kWh are agreed."),
        "B": _("Metered generation, at what it takes off the bill."),
        "C": _("The site's bills, against what a regression on earlier bills says they would have been."),
        "D": _("The forecast model, calibrated to the measured months."),
    }[option]


@dataclass(frozen=True)
class ShownVerification:
    report: Json

    @property
    def title(self) -> str:
        return _("Verified savings: IPMVP option %(option)s") % {"option": self.report["option"]}

    @property
    def basis(self) -> str:
        if self.report["option"] == "B" and self.is_done and self.report["savings"] is None:
            return _("Metered generation. This plant has no tariff or value of a kWh to price it.")
        return basis(self.report["option"])

    @property
    def is_done(self) -> bool:
        return self.report["savings_kwh"] is not None

    @property
    def verdict(self) -> str:
        if not self.is_done:
            return _("Not verified")
        return _("Meets the criteria") if self.report["accepted"] else _("Does not meet the criteria")

    @property
    def warnings(self) -> list[str]:
        return [note_text(warning) for warning in self.report["warnings"]]

    @property
    def figures(self) -> list[Figure]:
        report = self.report
        if not self.is_done:
            return []
        margin = ""
        if "uncertainty_kwh" in report:
            margin = _("± %(energy)s, at %(confidence)s confidence") % {
                "energy": kwh(report["uncertainty_kwh"]),
                "confidence": formats.percent(report["confidence"]),
            }
        figures = [Figure("verified-kwh", _("Energy saved"), kwh(report["savings_kwh"]), margin)]
        if report["savings"] is not None:
            price = unit_price(report["price"], report["currency"]) if "price" in report else ""
            value = formats.money(report["savings"], report["currency"])
            figures.append(Figure("verified-money", _("Value"), value, price))
        return figures + self._statistics()

    def _statistics(self) -> list[Figure]:
        report, option = self.report, self.report["option"]
        if option == "A":
            power = f"{formats.short_number(report['measured_kwp'], 3)} kWp"
            return [
                Figure("power", _("Measured power"), power),
                Figure("agreed", _("Agreed yearly yield"), f"{kwh(report['kwh_per_kwp'])}/kWp"),
            ]
        if option == "B":
            return []
        error = formats.percent(report["cv_rmse"])
        if option == "C":
            r2 = formats.NO_VALUE if report["r_squared"] is None else formats.number(report["r_squared"], 2)
            return [
                Figure("r2", "R²", r2, _("how much of the variation is explained")),
                Figure("cv-rmse", "CV(RMSE)", error, _("a month's typical error; limit 25%")),
            ]
        return [
            Figure("cv-rmse", "CV(RMSE)", error, _("a month's typical error; limit 15%")),
            Figure("nmbe", "NMBE", formats.percent(report["nmbe"]), _("the model's bias; limit ±5%")),
        ]
