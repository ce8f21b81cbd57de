from django.db import IntegrityError, transaction
from django.db.models import QuerySet, RestrictedError

from calculations.errors import InputError, Problem, refusal
from proposals.clients.tax_ids import formatted_tax_id
from proposals.models import Client, Site
from proposals.models.clients import market_language
from tariffs.places import find_place
from tariffs.places.names import fold
from tenants.models import Company
from uploads.services import erase_subject

MOST_SEARCH_WORDS = 12


def blank_client(company: Company) -> Client:
    return Client(company=company, language=market_language(company.market))


def search_clients(clients: QuerySet[Client], text: str) -> QuerySet[Client]:
    """Those that have every word in their name, e-mail, tax id or phone. Accents and case are ignored."""
    for word in fold(text[:200]).split()[:MOST_SEARCH_WORDS]:
        clients = clients.filter(search_text__contains=word)
    return clients


def refuse_erased(client: Client) -> None:
    if client.erased_at:
        raise refusal("", "This client's data was erased.")


def hold_against_erasure(client: Client) -> None:
    """Call it in the transaction that writes, before any other lock: the row in hand may predate an erasure."""
    for stored in Client.objects.select_for_update(no_key=True).filter(pk=client.pk).only("erased_at"):
        refuse_erased(stored)


def save_client(client: Client) -> Client:
    refuse_erased(client)
    client.name = " ".join(client.name.split())
    client.tax_id = formatted_tax_id(client.company.market, client.kind, client.tax_id)
    try:
        with transaction.atomic():
            hold_against_erasure(client)
            client.save()
    except IntegrityError:
        twin = Client.objects.exclude(pk=client.pk).exclude(tax_id="").filter(tax_id=client.tax_id).first()
        if twin is None:
            raise
        raise refusal("tax_id", "The client “{name}” already has this tax id.", name=twin.name) from None
    return client


@transaction.atomic
def delete_client(client: Client) -> None:
    subject = f"client:{client.pk}"
    try:
        client.delete()
    except RestrictedError:
        raise refusal("", "“{name}” has proposals, and so cannot be deleted.", name=client.name) from None
    erase_subject(subject)


def save_site(site: Site) -> Site:
    refuse_erased(site.client)
    try:
        site.place = find_place(site.place, site.client.company.market).label
    except InputError as error:
        raise InputError(*(Problem("place", problem.note) for problem in error.problems)) from None
    with transaction.atomic():
        hold_against_erasure(site.client)
        # A proposal's figures are for the town in its own document, which would not follow.
        if site.pk and site.proposals.exclude(site__place=site.place).exists():
            raise refusal("place", "Proposals use this site. Change the town in them, or add another site.")
        if site.client.sites.exclude(pk=site.pk).filter(place=site.place, address=site.address).exists():
            raise refusal("address", "The client already has a site at this address.")
        site.save()
    return site


@transaction.atomic
def delete_site(site: Site) -> None:
    if site.proposals.exists():
        raise refusal("", "Proposals use this site, so it cannot be removed.")
    site.delete()
