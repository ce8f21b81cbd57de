"""The load benchmark's companies and reps, and the check of what they left in the database."""

from django.apps import apps
from django.conf import settings
from django.db.models import F
from django.test import Client as Browser

from benchmarks.quote import typed_quote
from calculations.notes import Json
from proposals.models import Client, Proposal, Revision
from tenants.companies import create_company
from tenants.members import add_member
from tenants.models import Job, TenantModel
from tenants.routing import company_url
from tenants.scoping import company_scope


def hire(companies: int, reps_each: int) -> list[Json]:
    """Signed-in reps, each with a client. Neighbours in the list are of different companies."""
    firms = [create_company(f"Load firm {number:02}") for number in range(companies)]
    reps = []
    for number, company in enumerate(firms * reps_each):
        user = add_member(company, f"rep{number}@example.com", "rep", f"Load rep {number}", None).user
        browser = Browser()
        browser.force_login(user)
        with company_scope(company):
            client = Client.objects.create(name=f"Client of {company.name}")
        reps.append(
            {
                "user": user.pk,
                "company": company.name,
                "session": browser.cookies[settings.SESSION_COOKIE_NAME].value,
                "typed": typed_quote(company),
                "new": company_url(company, "proposal-new", client.pk),
                "calculate": company_url(company, "proposal-calculate"),
            }
        )
    return reps


def stock() -> Json:
    crossed = sum(
        model._base_manager.filter(**{f"{key.name}__isnull": False})
        .exclude(**{f"{key.name}__company": F("company")})
        .count()
        for model in apps.get_models()
        if issubclass(model, TenantModel)
        for key in model._meta.concrete_fields
        if isinstance(key.related_model, type) and issubclass(key.related_model, TenantModel)
    )
    pdfs = Job._base_manager.filter(kind="proposal_pdf").values_list("created_at", "finished_at")
    return {
        "crossed_keys": crossed,
        "proposals": list(Proposal._base_manager.values_list("author", "company__name")),
        "pdfs": Revision._base_manager.exclude(pdf="").count(),
        "pdf_seconds": [(end - start).total_seconds() for start, end in pdfs if end],
    }
