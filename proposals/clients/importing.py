"""Adds a spreadsheet's clients: all of them or none, and never one that is already here."""

from collections import defaultdict
from dataclasses import dataclass, field
from functools import cache, partial

from django.core.exceptions import ValidationError
from django.db import transaction
from django.utils.text import capfirst

from calculations.errors import InputError, refusal
from proposals.clients.services import blank_client
from proposals.clients.sheets import Row
from proposals.clients.tax_ids import SCHEMES, formatted_tax_id
from proposals.models import Client, Site
from proposals.models.clients import languages
from readers.tables.base import shown
from tariffs.places import find_place
from tariffs.places.names import fold
from tenants import audit
from tenants.models import Company
from ui.notes import note_text

MOST_FAULTS = 50
KINDS = {
    "person": ("person", "pessoa", "pessoa fisica", "pessoa singular", "particular", "fisica", "pf", "persona", "persona natural"),
    "company": ("company", "empresa", "pessoa juridica", "pessoa coletiva", "juridica", "pj", "persona juridica"),
}  # fmt: skip


@dataclass
class ImportPlan:
    clients: list[Client] = field(default_factory=list)
    sites: list[Site] = field(default_factory=list)
    skipped: list[tuple[int, str]] = field(default_factory=list)
    """Lines that repeat a client, with that client's name."""
    faults: list[tuple[int, str]] = field(default_factory=list)


class _Known:
    """Two clients are one if they share a tax id, an e-mail, or a name that no contact tells apart."""

    def __init__(self) -> None:
        self._by_key: dict[tuple[str, str], list[Client]] = defaultdict(list)

    def add(self, client: Client) -> None:
        for key in self._keys(client):
            self._by_key[key].append(client)

    def twin_of(self, client: Client) -> Client | None:
        for key in self._keys(client):
            for other in self._by_key[key]:
                if not _differ(client.tax_id, other.tax_id) and (
                    key[0] != "name" or not _have_other_contacts(client, other)
                ):
                    return other
        return None

    @staticmethod
    def _keys(client: Client) -> list[tuple[str, str]]:
        keys = {"tax_id": client.tax_id, "email": client.email.lower(), "name": fold(client.name)}
        return [key for key in keys.items() if key[1]]


def _differ(one: str, other: str) -> bool:
    return bool(one and other and one != other)


def _have_other_contacts(one: Client, other: Client) -> bool:
    # The last digits, since a country's or an area's code is often left out.
    phones = ["".join(filter(str.isdecimal, client.phone))[-8:] for client in (one, other)]
    if phones[0] and phones[0] == phones[1]:
        return False
    return _differ(*phones) or _differ(one.email.lower(), other.email.lower())


def plan_import(company: Company, rows: list[Row]) -> ImportPlan:
    """Saves nothing. It stops at the fiftieth fault."""
    plan, known, sites_seen = ImportPlan(), _Known(), set()
    for existing in Client.objects.filter(erased_at=None).only("name", "tax_id", "email", "phone"):
        known.add(existing)
    town = cache(partial(_town, market=company.market))
    for line, cells in rows:
        try:
            client, site = _client(company, cells), Site(address=cells.get("address", ""))
            if "place" in cells or site.address:
                site.place = town(cells.get("place", ""), cells.get("state", ""))
                site.clean_fields(["company", "client"])
        except InputError as error:
            plan.faults.append((line, note_text(error.problems[0].note)))
        except ValidationError as error:
            plan.faults.append((line, _described(error)))
        else:
            site.client = known.twin_of(client) or client
            where = (id(site.client), site.place, site.address)
            if adds_site := bool(site.place and not site.client.pk and where not in sites_seen):
                sites_seen.add(where)
                plan.sites.append(site)
            if site.client is client:
                known.add(client)
                plan.clients.append(client)
            elif not adds_site:
                plan.skipped.append((line, site.client.name))
        if len(plan.faults) == MOST_FAULTS:
            break
    return plan


@transaction.atomic
def import_clients(company: Company, rows: list[Row]) -> ImportPlan:
    """Saves the plan unless it has faults. The lock keeps a double click from importing twice."""
    Company.objects.select_for_update().get(pk=company.pk)
    plan = plan_import(company, rows)
    if not plan.faults:
        for client in plan.clients:
            client.index_for_search()
        Client.objects.bulk_create(plan.clients)
        Site.objects.bulk_create(plan.sites)
        audit.record_many(audit.Action.IMPORTED, company, "client", len(plan.clients))
    return plan


def _client(company: Company, cells: dict[str, str]) -> Client:
    client, number = blank_client(company), cells.get("tax_id", "")
    client.name, client.email, client.phone = (cells.get(key, "") for key in ("name", "email", "phone"))
    client.kind = _kind(cells.get("kind", ""), number, company.market)
    client.tax_id = formatted_tax_id(company.market, client.kind, number)
    if language := cells.get("language"):
        codes = {fold(text): code for code, name in languages() for text in (code, name)}
        client.language = codes.get(fold(language), shown(language))
    if any("\0" in text for text in cells.values()):
        raise refusal("", "This line holds characters that are not text.")
    client.clean_fields(["company", "bill_taxes", "search_text", "erased_at"])
    return client


def _kind(text: str, tax_id: str, market: str) -> str:
    if not text:
        person, firm = (SCHEMES[market][kind].is_valid(tax_id) for kind in KINDS)
        # A Portuguese company's NIF starts with 5; a Colombian company's NIT has nine digits and starts with 8 or 9.
        digits = "".join(filter(str.isdecimal, tax_id))
        looks_firm = {"PT": digits[:1] == "5", "CO": digits[:1] in ("8", "9") and len(digits) == 10}
        return "company" if firm and (not person or looks_firm.get(market)) else "person"
    for kind, words in KINDS.items():
        if fold(text) in words:
            return kind
    raise refusal("kind", "“{text}” is not a type of client. Write Person or Company.", text=shown(text))


def _town(place: str, state: str, market: str) -> str:
    return find_place(f"{place}, {state}" if place and state and "," not in place else place, market).label


def _described(error: ValidationError) -> str:
    labels = {item.name: item.verbose_name for model in (Client, Site) for item in model._meta.fields}
    return " ".join(
        f"{capfirst(labels[name])}: {' '.join(texts)}" for name, texts in error.message_dict.items()
    )
