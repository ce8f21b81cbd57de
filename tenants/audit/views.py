from collections.abc import Iterator, Sequence
from dataclasses import dataclass
from typing import Any

from django.core.exceptions import FieldDoesNotExist
from django.core.paginator import Paginator
from django.http import HttpResponse
from django.shortcuts import render
from django.utils import timezone
from django.utils.functional import Promise
from django.utils.text import capfirst
from django.utils.translation import gettext
from django.utils.translation import gettext_lazy as _
from django.views.decorators.http import require_safe

from tenants.access import CompanyRequest, Permission, requires
from tenants.audit.filters import AuditFilter
from tenants.audit.subjects import SUBJECTS, TYPE_LABELS
from tenants.models import AuditEntry, Company
from tenants.routing import company_url
from ui import formats

PAGE_SIZE = 50
FIELD_LABELS = {"secret": _("Signing secret"), "events": _("Events"), "irradiations": _("Irradiation")}


@dataclass(frozen=True)
class Line:
    entry: AuditEntry
    type_label: str
    name: str
    url: str
    details: list[str]

    @property
    def is_one_of_many(self) -> bool:
        settings = {subject.type for subject in SUBJECTS.values() if subject.is_settings}
        return self.entry.object_id is not None and self.entry.object_type not in settings


def _field(object_type: str, name: str) -> Any:
    for model, subject in SUBJECTS.items():
        if subject.type == object_type:
            try:
                return model._meta.get_field(name)
            except FieldDoesNotExist:
                continue
    return None


def _value(field: Any, value: Any) -> str:
    if isinstance(value, bool):
        return gettext("Yes") if value else gettext("No")
    return str(dict(getattr(field, "flatchoices", ())).get(value, value))


def _details(entry: AuditEntry) -> Iterator[str]:
    details = entry.details
    for name in details.get("fields") or details.get("to", ()):
        field = _field(entry.object_type, name)
        label = FIELD_LABELS.get(name) or getattr(field, "verbose_name", None)
        # A column with no translated name means nothing to an owner. The API lists it.
        if not isinstance(label, Promise):
            continue
        label = capfirst(str(label))
        values = [_value(field, details[end][name]) for end in ("from", "to") if name in details.get(end, ())]
        yield f"{label}: {' → '.join(values)}" if values else str(label)
    if "count" in details:
        yield gettext("Rows: %(count)s") % {"count": formats.number(details["count"])}


def _lines(company: Company, entries: Sequence[AuditEntry]) -> Iterator[Line]:
    """Clients' names are looked up now and never stored, so an erased one is gone from here too."""
    present = {}
    for model, subject in SUBJECTS.items():
        if subject.page and (
            ids := {entry.object_id for entry in entries if entry.object_type == subject.type}
        ):
            for row in model._default_manager.filter(pk__in=ids):
                present[subject.type, row.pk] = str(row), company_url(company, subject.page, row.pk)
    for entry in entries:
        name, url = present.get((entry.object_type, entry.object_id or 0), ("", ""))
        label = str(TYPE_LABELS.get(entry.object_type, entry.object_type))
        yield Line(entry, label, entry.object_name or name, url, list(_details(entry)))


@requires(Permission.MANAGE)
@require_safe
def audit_trail(request: CompanyRequest) -> HttpResponse:
    chosen = AuditFilter(request.GET, AuditEntry.objects.all())
    entries = chosen.qs if chosen.is_valid() else AuditEntry.objects.none()
    # The filter's days are those that the page shows.
    with timezone.override(request.company.timezone):
        page = Paginator(entries, PAGE_SIZE).get_page(request.GET.get("page"))
        context = {"form": chosen.form, "page": page, "lines": list(_lines(request.company, list(page)))}
    return render(request, "tenants/audit.html", context)
