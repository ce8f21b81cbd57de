"""Who did what. Each app's `audit.py` names the models whose saves and deletes are recorded."""

from tenants.audit.actors import acting_as
from tenants.audit.recording import Action, record, record_for_account, record_many
from tenants.audit.subjects import Subject, leave_out, register_type, track

__all__ = [
    "Action",
    "Subject",
    "acting_as",
    "leave_out",
    "record",
    "record_for_account",
    "record_many",
    "register_type",
    "track",
]
