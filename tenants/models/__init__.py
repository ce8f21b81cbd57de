from tenants.access import Role
from tenants.models.audit import AuditEntry
from tenants.models.base import TenantModel
from tenants.models.company import Company, Market
from tenants.models.job import Job, JobCancelled
from tenants.models.recovery import RecoveryCode
from tenants.models.sign_ups import SignUpAttempt
from tenants.models.team import ApiKey, Invitation, Membership
from tenants.models.user import User
from tenants.models.webhooks import Webhook, WebhookDelivery

__all__ = [
    "ApiKey",
    "AuditEntry",
    "Company",
    "Invitation",
    "Job",
    "JobCancelled",
    "Market",
    "Membership",
    "RecoveryCode",
    "Role",
    "SignUpAttempt",
    "TenantModel",
    "User",
    "Webhook",
    "WebhookDelivery",
]
