"""Writes entries, in the transaction of what they record."""

from typing import Any

from django_scopes import scopes_disabled

from tenants.audit.actors import current_actor
from tenants.audit.subjects import SUBJECTS
from tenants.models import AuditEntry, Company, Membership, User

Action = AuditEntry.Action
LONGEST_NAME = 254


def append(company_id: int, action: str, object_type: str, **more: Any) -> None:
    entry = AuditEntry(
        company_id=company_id, action=action, object_type=object_type, **more, **current_actor()
    )
    entry.object_name = entry.object_name[:LONGEST_NAME]
    # The company is that of the row itself, and a sign-in is written to several.
    with scopes_disabled():
        entry.save()


def record(action: str, row: Any, **details: Any) -> None:
    """For what a save does not show. The row's model must be tracked."""
    subject = SUBJECTS[type(row)]
    company_id = row.pk if isinstance(row, Company) else row.company_id
    # The shared catalogue is no company's, and has a history of its own.
    if company_id is not None:
        name = subject.name(row)
        append(company_id, action, subject.type, object_id=row.pk, object_name=name, details=details)


def record_many(action: str, company: Company, object_type: str, count: int) -> None:
    """One entry for a bulk write."""
    append(company.pk, action, object_type, details={"count": count})


def record_for_account(action: str, user: User) -> None:
    """In each of the user's companies."""
    with scopes_disabled():
        members = list(Membership.objects.filter(user=user).select_related("user"))
    for member in members:
        record(action, member)
