"""What no backup, restore or migration may change. When a model changes, change how a fact is read, not the fact."""

import hashlib
import json

from monitoring.models import Day, Import
from offgrid.models import Outcome, OutcomeRow
from proposals.closing.contracts import revision_hash
from proposals.models import Acceptance, Proposal, Revision
from tenants.models import Company, Membership
from tenants.scoping import company_scope
from uploads.models import Original


def sha256(content):
    if not isinstance(content, bytes):
        content = json.dumps(content, sort_keys=True, default=str).encode()
    return hashlib.sha256(content).hexdigest()


def _file(stored):
    if not stored:
        return None
    with stored.open("rb") as file:
        return sha256(file.read())


def _values(model, *fields):
    return list(model.objects.order_by("pk").values("id", *fields))


def _company(company):
    return {
        "logo": _file(company.logo),
        "members": _values(Membership, "user__email", "role"),
        "proposals": _values(
            Proposal, "number", "client__name", "status", "kwp", "price", "currency", "updated_at"
        ),
        "revisions": [
            {
                "token": revision.token,
                "hash": revision_hash(revision),
                "indicators": revision.result["indicators"],
                "result": sha256(revision.result),
                "pdf": _file(revision.pdf),
            }
            for revision in Revision.objects.order_by("pk")
        ],
        "acceptances": [
            {"at": signed.accepted_at, "hash": signed.revision_hash, "contract": _file(signed.contract)}
            for signed in Acceptance.objects.order_by("pk")
        ],
        "readings": [sha256(bytes(own.packed)) for own in Import.objects.order_by("pk")],
        "days": {"count": Day.objects.count(), "all": sha256(_values(Day, "date", "kwh", "coverage"))},
        "studies": [sha256(_values(model, "result")) for model in (Outcome, OutcomeRow)],
        "uploads": [_file(original.content) for original in Original.objects.all()],
    }


def facts():
    found = {}
    for company in Company.objects.order_by("pk"):
        with company_scope(company):
            found[company.slug] = _company(company)
    return json.loads(json.dumps(found, default=str))
