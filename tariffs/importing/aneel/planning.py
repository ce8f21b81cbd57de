"""Compares a file's tariffs with the shared catalogue."""

from itertools import count

from django.core.exceptions import ValidationError
from django.db import models
from django.utils.text import slugify

from calculations.notes import note
from tariffs.importing.aneel.reading import Findings, Series
from tariffs.importing.aneel.timeline import Span, merge
from tariffs.importing.plan import Change, Plan, assign, fault_on
from tariffs.models import Distributor, TariffVersion

PRICES = [column.name for column in TariffVersion._meta.fields if isinstance(column, models.DecimalField)]


def plan_aneel(findings: Findings) -> Plan:
    plan = Plan(warnings=list(findings.warnings))
    known = list(Distributor.objects.all())
    codes = {distributor.code for distributor in known}
    by_cnpj = {distributor.tax_id: distributor for distributor in known}
    by_owner: dict[str, list[Series]] = {}
    for series in sorted(findings.tariffs):
        by_owner.setdefault(series.cnpj, []).append(series)

    for tax_id, all_series in by_owner.items():
        owner = by_cnpj.get(tax_id) or _distributor(tax_id, findings.names[tax_id], codes)
        versions = list(owner.versions.order_by("valid_from")) if owner.pk else []
        before = len(plan.changes)
        for series in all_series:
            spans = [_span(row) for row in versions if (row.modality, row.subgroup, row.social) == series[1:]]
            for span in merge(spans, findings.tariffs[series]):
                change = _change(span, owner, series)
                if change.values:
                    _check(change.row, span.line)
                    plan.changes.append(change)
                elif span.line:
                    plan.unchanged += 1
        if not owner.pk and len(plan.changes) > before:
            plan.distributors.append(owner)
    _warn_of_halves(plan)
    return plan


def _distributor(tax_id: str, name: str, codes: set[str]) -> Distributor:
    stem = slugify(name)[:32].strip("-") or tax_id.lower()
    candidates = (stem if number == 1 else f"{stem}-{number}" for number in count(1))
    code = next(candidate for candidate in candidates if candidate not in codes)
    codes.add(code)
    return Distributor(code=code, name=name, tax_id=tax_id)


def _span(row: TariffVersion) -> Span:
    prices = {name: price for name in PRICES if (price := getattr(row, name)) is not None}
    return Span(row.valid_from, row.valid_to, row.source, prices, row.confirmed, row)


def _change(span: Span, owner: Distributor, series: Series) -> Change:
    row = span.row or TariffVersion(
        distributor=owner, modality=series.modality, subgroup=series.subgroup, social=series.social
    )
    prices = {name: span.prices[name] for name in PRICES if name in span.prices}
    dates = {"valid_from": span.start, "valid_to": span.end}
    return assign(row, dates | prices | {"source": span.source, "confirmed": span.confirmed})


def _check(row: TariffVersion, line: int) -> None:
    try:
        if line:
            row.clean()
    except ValidationError as error:
        raise fault_on(line, error) from None


def _warn_of_halves(plan: Plan) -> None:
    rows = [change.row for change in plan.changes if change.is_new]
    if lacking := sum(row.fio_b is None and row.peak_fio_b is None for row in rows):
        plan.warnings.append(
            note(
                "no_fio_b",
                "New versions without Fio B: {count}. Import ANEEL's component file to complete them.",
                count=lacking,
            )
        )
    if lacking := sum(row.tusd is None for row in rows):
        plan.warnings.append(
            note(
                "no_tusd",
                "New versions without TE and TUSD: {count}. Import ANEEL's tariff file to complete them.",
                count=lacking,
            )
        )
