from datetime import date

from dateutil.relativedelta import relativedelta

from tariffs.loading.rows import Row, create, first_offer, not_overlapping, number, read_rows, sourced
from tariffs.models import ColombiaTariff, Distributor, ServiceArea
from tariffs.models.colombia import COMPONENTS


def load_colombia() -> int:
    taken = set(Distributor.objects.values_list("code", flat=True))
    rows = first_offer("colombia_operators", read_rows("colombia_operators"), "code")
    departments = {row["code"]: row["departments"].split(";") for row in rows}
    added = create(
        Distributor(code=row["code"], name=row["name"], country="CO", state=departments[row["code"]][0])
        for row in rows
        if row["code"] not in taken
    )
    create(
        ServiceArea(distributor=item, state=state) for item in added for state in departments[item.code][1:]
    )
    operators = {item.code: item for item in Distributor.objects.filter(country="CO")}
    rows = [row for row in read_rows("colombia") if row["operator"] in operators]
    rows = first_offer("colombia", rows, "operator", "voltage_level", "month")
    return len(added) + len(
        create(not_overlapping([_tariff(operators[row["operator"]], row) for row in rows]))
    )


def _tariff(operator: Distributor, row: Row) -> ColombiaTariff:
    start = date.fromisoformat(f"{row['month']}-01")
    return ColombiaTariff(
        distributor=operator,
        voltage_level=int(row["voltage_level"]),
        valid_from=start,
        valid_to=start + relativedelta(day=31),
        **{name: number(row[f"{name}_cop_kwh"]) for name in COMPONENTS},
        **sourced(row),
    )
