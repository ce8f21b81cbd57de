from django.core.files.base import ContentFile

from proposals.models import Inverter, Panel, Revision, Site
from tests.isolation.declare import OWNERS, SELLERS, Route, mark
from tests.isolation.routes_proposals import a_client, a_proposal, a_revision


def a_site(company):
    site = Site.objects.create(**a_client(company), place="Niterói, RJ", address=mark(company))
    return {"site_id": site.pk}


def a_panel(company):
    return {"pk": Panel.objects.create(model=mark(company), power_w=600, footprint_m2=3).pk}


def an_inverter(company):
    return {"pk": Inverter.objects.create(model=mark(company), power_kw=5).pk}


def a_revision_with_pdf(company):
    revision = Revision.objects.get(pk=a_revision(company)["revision_id"])
    revision.pdf.save("proposal.pdf", ContentFile(mark(company)), save=False)
    revision.save(update_fields=["pdf"])
    return {"pk": revision.pk}


def as_pk(build):
    return lambda company: {"pk": next(iter(build(company).values()))}


def listing(build):
    return lambda company: build(company) and {}


ROUTES = [
    Route("client-list", SELLERS, listing(a_client)),
    Route("client-new", SELLERS),
    Route("client-detail", SELLERS, a_client),
    Route("client-edit", SELLERS, a_client),
    Route("client-delete", SELLERS, a_client),
    Route("site-new", SELLERS, a_client),
    Route("site-edit", SELLERS, a_site),
    Route("site-delete", SELLERS, a_site),
    Route("equipment-list", SELLERS, listing(a_panel)),
    Route("price-bands", OWNERS),
    Route("panel-new", OWNERS),
    Route("panel-edit", OWNERS, a_panel),
    Route("panel-delete", OWNERS, a_panel),
    Route("inverter-new", OWNERS),
    Route("inverter-edit", OWNERS, an_inverter),
    Route("inverter-delete", OWNERS, an_inverter),
    Route("api-quotes", SELLERS),
    Route("api-client-list", SELLERS, listing(a_client)),
    Route("api-client-detail", SELLERS, as_pk(a_client)),
    Route("api-site-list", SELLERS, listing(a_site)),
    Route("api-site-detail", SELLERS, as_pk(a_site)),
    Route("api-panel-list", SELLERS, listing(a_panel), writers=OWNERS),
    Route("api-panel-detail", SELLERS, a_panel, writers=OWNERS),
    Route("api-inverter-list", SELLERS, listing(an_inverter), writers=OWNERS),
    Route("api-inverter-detail", SELLERS, an_inverter, writers=OWNERS),
    Route("api-price-bands", SELLERS, writers=OWNERS),
    Route("api-proposal-list", SELLERS, listing(a_proposal)),
    Route("api-proposal-detail", SELLERS, as_pk(a_proposal)),
    Route("api-proposal-send", SELLERS, as_pk(a_proposal)),
    Route("api-proposal-revisions", SELLERS, as_pk(a_proposal)),
    Route("api-revision-detail", SELLERS, as_pk(a_revision)),
    Route("api-revision-pdf", SELLERS, a_revision_with_pdf),
]
