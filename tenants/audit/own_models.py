from urllib.parse import urlsplit

from django.utils.translation import gettext_lazy as _

from tenants import models
from tenants.audit.middleware import FILE
from tenants.audit.subjects import Subject, leave_out, register_type, track

GRANT = ("role", "sees_confidential")

track(models.Company, Subject("company", _("Company"), str, values=("requires_two_factor",)))
track(models.Membership, Subject("member", _("Member"), lambda row: row.user.email, values=GRANT))
track(
    models.Invitation,
    Subject("invitation", _("Invitation"), str, fields=(*GRANT, "expires_at"), values=GRANT),
)
track(models.ApiKey, Subject("api_key", _("API key"), str, fields=("name", *GRANT), values=GRANT))
# The rest of a webhook's address is often a secret.
track(
    models.Webhook,
    Subject("webhook", _("Webhook"), lambda row: urlsplit(row.url).hostname or "", values=("is_active",)),
)
register_type(FILE, _("File"))
leave_out(models.AuditEntry, models.Job, models.WebhookDelivery)
