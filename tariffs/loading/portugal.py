from datetime import date
from decimal import Decimal

from calculations.billing.portugal.hours import official_schedules
from tariffs.loading.rows import Row, absent, create, dated, first_offer, not_overlapping, number, read_rows
from tariffs.models import PortugalTariff, PowerStep, TimeSchedule, TimeSpan
from tariffs.models.portugal import ENERGY_PRICES

CYCLES = {
    "BTN": ("daily", "weekly"),
    "BTE": ("daily", "weekly"),
    "MT": ("daily", "weekly", "weekly_optional"),
}
FIRST_MONTH = "2026-01"


def load_portugal() -> int:
    rows = first_offer("portugal", read_rows("portugal"), "code", "valid_from")
    added = {
        (item.code, str(item.valid_from)): item for item in create(not_overlapping(list(map(_tariff, rows))))
    }
    create(
        PowerStep(
            tariff=tariff,
            kva=Decimal(row["kva"]),
            price_per_day=Decimal(row["eur_day"]),
            price_all=number(row["all_eur_kwh"]),
        )
        for row in read_rows("portugal_power")
        if (tariff := added.get((row["code"], row["valid_from"])))
    )
    return len(added) + _load_schedules()


def _tariff(row: Row) -> PortugalTariff:
    return PortugalTariff(
        code=row["code"],
        name=row["name"],
        level=row["level"],
        valid_to=date.fromisoformat(row["valid_to"]),
        peak_power_price=number(row["peak_power_eur_kw_day"]),
        contracted_power_price=number(row["contracted_power_eur_kw_day"]),
        excise=number(row["excise_eur_kwh"]),
        vat=Decimal(row["vat_percent"]) / 100,
        is_example=row["example"] == "yes",
        **{f"price_{period}": number(row[f"{period}_eur_kwh"]) for period in ENERGY_PRICES},
        **dated(row),
    )


def _load_schedules() -> int:
    """From the engine's own hours, so that there is one copy of them."""
    official = {
        (level, cycle, f"{schedule.from_month or FIRST_MONTH}-01"): schedule
        for level, cycles in CYCLES.items()
        for cycle in cycles
        for schedule in official_schedules(level, cycle)
    }
    rows = [{"level": level, "cycle": cycle, "valid_from": start} for level, cycle, start in official]
    schedules = [
        TimeSchedule(
            level=row["level"],
            cycle=row["cycle"],
            holidays=bool(official[row["level"], row["cycle"], row["valid_from"]].holidays),
            **dated(row | _source(row)),
        )
        for row in first_offer("schedules", rows, "level", "cycle", "valid_from")
    ]
    added = create(absent(schedules, "level", "cycle", "valid_from"))
    create(
        TimeSpan(schedule=item, **span.model_dump())
        for item in added
        for span in official[item.level, item.cycle, str(item.valid_from)].spans
    )
    return len(added)


def _source(row: Row) -> Row:
    if row["valid_from"].startswith(FIRST_MONTH):
        return {"source": "ERSE's hours in force in 2026"}
    if row["level"] == "BTN":
        return {"source": "ERSE Diretiva 3/2026; July is assumed for BTN", "confirmed": "no"}
    # No optional cycle is known for 2027, so it takes the weekly hours.
    return {
        "source": "ERSE Diretiva 3/2026",
        "confirmed": "no" if row["cycle"] == "weekly_optional" else "yes",
    }
