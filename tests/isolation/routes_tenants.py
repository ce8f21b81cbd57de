from io import BytesIO
from uuid import uuid4

from PIL import Image

from tenants import jobs
from tenants.access import Permission
from tenants.api_keys import create_api_key
from tenants.branding import set_logo
from tenants.invitations import invite
from tenants.members import add_member
from tenants.models import Job
from tests.isolation.declare import MEMBERS, OWNERS, PUBLIC, SELLERS, Route, mark

jobs.job_handler("isolation-test", permission=Permission.SELL)(lambda job: None)


def an_address(company):
    return f"{mark(company)}-{uuid4().hex}@example.com"


def a_brand(company):
    png = BytesIO()
    Image.new("RGB", (8, 4), company.colour).save(png, "PNG")
    company.legal_text = mark(company)
    company.save()
    set_logo(company, BytesIO(png.getvalue()))
    return {}


def a_member(company):
    return {"pk": add_member(company, an_address(company), "rep").pk}


def an_invitation(company):
    return {"pk": invite(company, an_address(company), "rep", site_url="/").invitation.pk}


def a_key(company):
    return {"pk": create_api_key(company, mark(company), "rep")[0].pk}


def a_job(company):
    return {"pk": Job.objects.create(kind="isolation-test", state="failed", error=mark(company)).pk}


ROUTES = [
    Route("home", PUBLIC),
    Route("set_language", PUBLIC),
    Route("sign-in", PUBLIC),
    Route("sign-out", PUBLIC),
    Route("password-change", PUBLIC),
    Route("password-reset", PUBLIC),
    Route("password-reset-confirm", PUBLIC),
    Route("invitation", PUBLIC),
    Route("api-schema", PUBLIC),
    Route("api-docs", PUBLIC),
    Route("company-home", MEMBERS),
    Route("company-logo", MEMBERS, a_brand),
    Route("brand", OWNERS, a_brand),
    Route("team", OWNERS),
    Route("team-member", OWNERS, a_member),
    Route("team-remove", OWNERS, a_member),
    Route("team-withdraw", OWNERS, an_invitation),
    Route("key-list", OWNERS),
    Route("key-revoke", OWNERS, a_key),
    Route("job-status", SELLERS, a_job, refusal=404),
    Route("job-retry", SELLERS, a_job, refusal=404),
    Route("job-cancel", SELLERS, a_job, refusal=404),
    Route("api-company", MEMBERS, a_brand, writers=OWNERS),
    Route("api-company-logo", MEMBERS, a_brand, writers=OWNERS),
    Route("api-member-list", OWNERS),
    Route("api-member-detail", OWNERS, a_member),
    Route("api-invitation-list", OWNERS),
    Route("api-invitation-detail", OWNERS, an_invitation),
    Route("api-job-detail", SELLERS, a_job, refusal=404),
    Route("api-job-retry", SELLERS, a_job, refusal=404),
    Route("api-job-cancel", SELLERS, a_job, refusal=404),
]
