from tenants.access import Role
from tenants.models.base import TenantModel
from tenants.models.company import Company, Market
from tenants.models.job import Job, JobCancelled
from tenants.models.team import ApiKey, Invitation, Membership
from tenants.models.user import User

__all__ = [
    "ApiKey",
    "Company",
    "Invitation",
    "Job",
    "JobCancelled",
    "Market",
    "Membership",
    "Role",
    "TenantModel",
    "User",
]
