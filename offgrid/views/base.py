from typing import Any

from django.core.files.uploadedfile import UploadedFile
from django.http import HttpResponse, QueryDict
from django.shortcuts import render

from offgrid.models import Outcome, Study
from readers.tables import Limits
from tenants.access import CompanyRequest

PAGE_SIZE = 50


def posted(request: CompanyRequest) -> QueryDict | None:
    return request.POST if request.method == "POST" else None


def content_of(upload: UploadedFile, limits: Limits) -> tuple[bytes, str]:
    limits.check_bytes(upload.size or 0)
    return upload.read(), upload.name or ""


def study_page(request: CompanyRequest, study: Study, template: str, **context: Any) -> HttpResponse:
    """A page under the study's heading and tabs."""
    calculated = Outcome.objects.filter(study=study).values_list("version", flat=True).first()
    count = study.communities.count()
    state = {"count": count, "has_outcome": bool(calculated), "is_current": calculated == study.version}
    return render(request, f"offgrid/{template}.html", {"study": study, **state, **context})
