"""A sample customer's bill, through the resolver and the engine, before and after an edit."""

from collections.abc import Callable
from dataclasses import dataclass
from datetime import date

from django.db import transaction
from django.db.models import Model
from django.utils import timezone
from django.utils.translation import gettext as _

from calculations import run_quote
from calculations.errors import InputError
from calculations.notes import Json, Remarks
from tariffs import models
from tariffs.models.brazil import HIGH_VOLTAGE
from tariffs.models.owned import Priced
from tariffs.places import Place, find_place
from tariffs.resolve import catalogue_for, distributors_for, resolve_tariff
from tenants.models import Company
from ui import formats
from ui.notes import note_text

SITES = {
    "br_net_metering": {"latitude": -15.8, "longitude": -47.9, "timezone": "America/Sao_Paulo"},
    "pt_self_consumption": {"latitude": 38.7, "longitude": -9.1, "timezone": "Europe/Lisbon"},
    "co_agpe": {"latitude": 4.6, "longitude": -74.1, "timezone": "America/Bogota"},
}
HOME_KWH, BUSINESS_KWH, BUSINESS_KW = 500, 20_000, 100
SOLAR_SHARE = 0.8
SCHEDULE_TARIFFS = {"BTN": "btn-tri-horaria", "BTE": "bte", "MT": "mt"}
HOME = {"connection": "two_phase"}


@dataclass(frozen=True)
class Sample:
    section: Json
    kwh: int = HOME_KWH
    place: Place | None = None


@dataclass(frozen=True)
class Preview:
    caption: str
    rows: list[tuple[str, list[str]]]
    """Each line without solar, before and after the edit, and then with solar. The last is the total."""
    problems: list[str]


def preview_edit(row: Model, company: Company | None, save: Callable[[], None]) -> Preview:
    """Runs `save` and undoes it."""
    sample, month = _sample(row, company), _month(row)
    before, old_problem = _bill(sample, month, company)
    with transaction.atomic():
        save()
        after, new_problem = _bill(sample, month, company)
        transaction.set_rollback(True)
    problems = [_("Before the edit: %s") % old_problem] if old_problem else []
    problems += [_("After the edit: %s") % new_problem] if new_problem else []
    caption = _(
        "A sample customer who uses %(used)s kWh in %(month)s, and with solar generates %(made)s kWh."
    ) % {
        "used": formats.number(sample.kwh),
        "made": formats.number(sample.kwh * SOLAR_SHARE),
        "month": formats.month(f"{month:%Y-%m}"),
    }
    return Preview(caption, _rows(before, after), problems)


def _month(row: Model) -> date:
    if isinstance(row, Priced):
        return row.valid_from
    start = date(row.from_year, 1, 1) if isinstance(row, models.FioBStep) else getattr(row, "valid_from")  # noqa: B009
    return max(start, timezone.localdate())


def _sample(row: Model, company: Company | None) -> Sample:
    match row:
        case models.TariffVersion():
            section = {"code": row.distributor.code, "modality": row.modality, "subgroup": row.subgroup}
            if row.subgroup in HIGH_VOLTAGE:
                return Sample(section | {"demand": {"contracted_kw": BUSINESS_KW}}, BUSINESS_KWH)
            return Sample(section | HOME | {"social": row.social})
        case models.DistributorTaxes():
            return Sample(HOME | {"code": row.distributor.code})
        case models.ColombiaTariff():
            return Sample({"code": row.code, "customer_class": "commercial"})
        case models.PortugalTariff():
            return _portuguese(row.code, row.level, company)
        case models.TimeSchedule():
            sample = _portuguese(SCHEDULE_TARIFFS[row.level], row.level, company)
            return Sample(sample.section | {"cycle": row.cycle}, sample.kwh)
    return _brazilian(row, company)


def _portuguese(code: str, level: str, company: Company | None) -> Sample:
    if level != "BTN":
        return Sample({"code": code, "contracted_power": BUSINESS_KW}, BUSINESS_KWH)
    tariffs = models.PortugalTariff.objects.visible_to(company).filter(code=code)
    steps = [float(step.kva) for step in models.PowerStep.objects.filter(tariff__in=tariffs)]
    return Sample({"code": code, "contracted_power": min(steps, key=lambda kva: abs(kva - 6.9), default=6.9)})


def _brazilian(row: Model, company: Company | None) -> Sample:
    """For a table that many distributors share, the first to which it applies."""
    section: Json = dict(HOME)
    social, place = isinstance(row, models.SocialTable), None
    priced = (
        models.TariffVersion.objects.visible_to(company).filter(subgroup="B1", social=social).exclude(te=None)
    )
    distributors = catalogue_for(company).filter(pk__in=priced.values("distributor"))
    if isinstance(row, models.IcmsTable):
        distributors = distributors.filter(state=row.state)
    chosen = distributors.first()
    if isinstance(row, models.CosipTable):
        place = find_place(f"{row.town}, {row.state}", "BR")
        chosen = next(iter(distributors_for(place, company)), None)
    if isinstance(row, models.TariffFlag):
        section["flag"] = row.colour
    return Sample(section | {"code": chosen.code if chosen else None, "social": social}, place=place)


def _bill(sample: Sample, month: date, company: Company | None) -> tuple[Json | None, str]:
    if sample.section["code"] is None:
        return None, _("No tariff in the catalogue uses this yet.")
    try:
        tariff = resolve_tariff(
            sample.section, place=sample.place, start=month, today=month, company=company, remarks=Remarks()
        ).section
        profile = "home" if sample.kwh == HOME_KWH else "factory"
        document = {
            "start": f"{month:%Y-%m}",
            "years": 1,
            "site": SITES[tariff["rule"]],
            "system": {"panel": {"power_w": 600}, "roofs": [{"panels": sample.kwh // 100}]},
            "production": {"monthly_kwh": [sample.kwh * SOLAR_SHARE] * 12},
            "consumption": {"average_kwh": sample.kwh, "profile": profile},
            "tariff": tariff,
            "price": {"total": 1},
            "economics": {"tariff_escalation": 0, "discount_rate": 0},
        }
        return run_quote(document), ""
    except InputError as error:
        return None, note_text(error.problems[0].note)


def _rows(*results: Json | None) -> list[tuple[str, list[str]]]:
    known = [result for result in results if result]
    if not known:
        return []
    labels = {line["code"]: _(line["label"]) for result in known for line in result["tariff"]["lines"]}
    bills = [
        result and result["months"][0][f"lines_{side}"] | {"total": result["months"][0][f"bill_{side}"]}
        for side in ("before", "after")
        for result in results
    ]
    return [
        (label, [formats.money(bill.get(code, 0), known[0]["currency"]) if bill else "–" for bill in bills])
        for code, label in (labels | {"total": _("Total")}).items()
        if code == "total" or any(bill and bill.get(code) for bill in bills)
    ]
