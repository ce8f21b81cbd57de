"""Each market's words for what stays on the bill, and for what becomes of the surplus."""

from dataclasses import dataclass

from django.utils.translation import gettext as _

from calculations.notes import Json
from proposals.presentation.bills import MonthlyBill


@dataclass(frozen=True)
class Reason:
    title: str
    text: str


Explanations = list[tuple[set[str], Reason]]
"""Each with the bill's lines that call for it."""


def reasons(result: Json, bill: MonthlyBill) -> list[Reason]:
    """Explains the lines that are still on the bill after solar."""
    remaining = {line.code for line in bill.lines if line.after}
    explain = {"br_net_metering": _brazil, "pt_self_consumption": _portugal, "co_agpe": _colombia}
    found = explain.get(result["tariff"]["rule"], _flat)(result)
    return [reason for codes, reason in found if codes & remaining]


def surplus_words(result: Json) -> str:
    rule, year = result["tariff"]["rule"], result["years"][0]
    if rule == "br_net_metering":
        return _("It comes back as credits, which you can use for up to 60 months.")
    if year["lines_after"].get("swap_fee"):
        return _("It is swapped for energy that you take in the same month, and any more is sold.")
    if year["export_revenue"]:
        return _("It is sold as it is made. Nothing is stored or carried over.")
    return _("The grid takes what is left over, and supplies you at night.")


def _grid() -> Reason:
    return Reason(
        _("Energy from the grid"),
        _(
            "At night and under heavy cloud the panels give too little, and you buy that energy as you do today."
        ),
    )


def _flat(_result: Json) -> Explanations:
    sold = _(
        "Energy that you do not use at once is sold, and what it earns is taken off the bill shown here."
    )
    return [({"energy"}, _grid()), ({"export_revenue"}, Reason(_("Surplus sold"), sold))]


def _portugal(_result: Json) -> Explanations:
    power = _(
        "Solar does not lower the contracted power. Any charge for peak hours falls only with what you take in them."
    )
    taxes = _("They fall on what is still billed, and some are a fixed amount.")
    sold = _(
        "What you do not use within each quarter hour is sold. What it earns is taken off the bill shown here."
    )
    return [
        ({"all", "fora_vazio", "ponta", "cheias", "vazio", "vazio_normal", "super_vazio"}, _grid()),
        ({"contracted_power", "peak_power"}, Reason(_("Charges for power"), power)),
        ({"levies", "vat"}, Reason(_("Taxes"), taxes)),
        ({"export_revenue"}, Reason(_("Surplus sold"), sold)),
    ]


def _colombia(result: Json) -> Explanations:
    net = _(
        "You pay the full tariff for what you take from the grid beyond what you send to it in the month."
    )
    swap = _(
        "Each kWh that you send and take back pays the retail margin, and above 100 kW the network's charges too."
    )
    contribution = _("It is a share of the energy that is billed, and falls with it.")
    subsidy = _("It covers part of the subsistence consumption, so it shrinks when less energy is billed.")
    sold = _(
        "What you send beyond what you take in the month is paid at the spot price, and comes off the bill."
    )
    if not result["years"][0]["lines_after"].get("swap_fee"):
        energy = _flat(result)
    else:
        energy = [
            ({"energy"}, Reason(_("Energy from the grid"), net)),
            ({"swap_fee"}, Reason(_("Charges on swapped energy"), swap)),
            ({"export_revenue"}, Reason(_("Surplus sold"), sold)),
        ]
    return [
        *energy,
        ({"contribution"}, Reason(_("Solidarity contribution"), contribution)),
        ({"subsidy"}, Reason(_("Subsidy"), subsidy)),
    ]


def _brazilian_energy(result: Json) -> Reason:
    periods = _("Daytime credits are worth fewer kWh in peak hours, when energy costs more.")
    if "demand" in result["years"][0]["lines_after"]:
        uncovered = _("You pay for energy that your credits do not cover.")
        return Reason(_("Energy from the grid"), f"{uncovered} {periods}")
    text = _(
        "You pay for energy that your credits do not cover, and never less than the minimum for staying connected."
    )
    has_peak = any(item["key"] == "tariff.peak" for item in result["assumptions"])
    return Reason(_("Grid energy and the minimum bill"), f"{text} {periods}" if has_peak else text)


def _brazil(result: Json) -> Explanations:
    demand = _(
        "Solar does not offset it. Inverter power above it may pay a generation charge (TUSDg) as well."
    )
    social = _("It applies only to the energy that is still billed.")
    fio_b = _(
        "Energy that you take back with credits pays a share of the cost of the wires, set by Lei 14.300."
    )
    taxes = _(
        "Taxes fall on the energy that is billed, and ICMS may also fall on part of the energy that is compensated."
    )
    cosip = _("The town collects this charge through the electricity bill, with or without solar.")
    return [
        ({"energy", "minimum"}, _brazilian_energy(result)),
        ({"demand", "generation_demand"}, Reason(_("Contracted demand"), demand)),
        ({"social"}, Reason(_("Social tariff discount"), social)),
        ({"fio_b"}, Reason(_("Use of the grid (Fio B)"), fio_b)),
        ({"pis_cofins", "icms", "icms_compensated"}, Reason(_("Taxes"), taxes)),
        ({"cosip"}, Reason(_("Public lighting (COSIP)"), cosip)),
    ]
