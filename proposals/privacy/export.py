"""All that is held about a client, to be handed to them: so no cost, margin or secret link."""

import json
from collections.abc import Iterator
from io import BytesIO
from pathlib import PurePath
from typing import Any
from zipfile import ZIP_DEFLATED, ZipFile

from django.conf import settings
from django.core.serializers.json import DjangoJSONEncoder
from django.db.models.fields.files import FieldFile
from django.http import FileResponse
from django.utils.module_loading import import_string
from django.utils.text import slugify

from calculations.confidential import public_result
from calculations.notes import Json
from proposals.models import Acceptance, Client, Proposal
from proposals.privacy.holdings import uploads_about

Entry = tuple[str, bytes]
# Named one by one, so that a confidential key added to documents later stays out.
CLIENTS_OWN_KEYS = ("site", "consumption", "production", "tariff", "tariff_after", "units", "standalone")


def archive_response(client: Client) -> FileResponse:
    content = BytesIO()
    with ZipFile(content, "w", ZIP_DEFLATED) as archive:
        for exporter in (_entries, *map(import_string, settings.CLIENT_EXPORTERS)):
            for name, data in exporter(client):
                archive.writestr(name, data)
    content.seek(0)
    name = f"client-{client.pk}.zip"
    return FileResponse(content, as_attachment=True, filename=name, content_type="application/zip")


def _entries(client: Client) -> Iterator[Entry]:
    details = _values(client, "name kind tax_id email phone language bill_taxes created_at erased_at")
    yield _json("client.json", details | {"sites": list(client.sites.values("place", "address"))})
    for proposal in client.proposals.select_related("site"):
        yield from _proposal_entries(proposal)
    for upload in uploads_about(client):
        for original in upload.originals.all():
            given = PurePath(original.name)
            name = f"{original.pk}-{slugify(given.stem)[:80]}.{slugify(given.suffix)[:10]}".rstrip(".")
            yield from _file(f"uploads/{name}", original.content)


def _proposal_entries(proposal: Proposal) -> Iterator[Entry]:
    folder = f"proposals/{proposal}" + (f"/option-{proposal.pk}" if proposal.main_id else "")
    details = _values(
        proposal, "number option_name status kwp price currency lost_reason created_at sent_at decided_at"
    )
    details |= {"address": str(proposal.site or ""), "inputs": _inputs(proposal.document)}
    details["activity"] = list(proposal.activities.values("kind", "text", "at"))
    yield _json(f"{folder}/proposal.json", details)
    for revision in proposal.revisions.all():
        sent = _values(revision, "number sent_at valid_until") | {
            "client": revision.snapshot["client"],
            "site": revision.snapshot["site"],
            "inputs": _inputs(revision.document),
            "result": public_result(revision.result),
        }
        yield _json(f"{folder}/revision-{revision.number}.json", sent)
        yield from _file(f"{folder}/revision-{revision.number}.pdf", revision.pdf)
    for acceptance in Acceptance.objects.filter(proposal=proposal):
        accepted = _values(acceptance, "name accepted_at offer_index revision_hash contract_text")
        yield _json(f"{folder}/acceptance.json", accepted)
        yield from _file(f"{folder}/contract.pdf", acceptance.contract)


def _inputs(document: Json) -> Json:
    return {key: document[key] for key in CLIENTS_OWN_KEYS if key in document}


def _values(row: Any, names: str) -> Json:
    return {name: getattr(row, name) for name in names.split()}


def _json(name: str, data: Json) -> Entry:
    return name, json.dumps(data, cls=DjangoJSONEncoder, ensure_ascii=False, indent=1).encode(
        errors="replace"
    )


def _file(name: str, stored: FieldFile) -> Iterator[Entry]:
    if stored.name and stored.storage.exists(stored.name):
        with stored.open("rb") as content:
            yield name, content.read()
