"""The three ways into a company: as a member, by an invitation, with an API key."""

from django.db import models
from django.utils import timezone
from django.utils.translation import gettext_lazy as _

from tenants.access import Access, Role
from tenants.models.base import TenantModel
from tenants.models.user import User


class Grant(TenantModel):
    role = models.CharField(_("role"), max_length=20, choices=Role, default=Role.REP)
    # Owners see confidential figures whatever this says: ask Access.sees_confidential.
    sees_confidential = models.BooleanField(_("sees costs and margins"), default=False)
    created_at = models.DateTimeField(_("created at"), auto_now_add=True)

    class Meta:
        abstract = True
        ordering = ["pk"]
        constraints = [
            models.CheckConstraint(condition=models.Q(role__in=Role.values), name="%(class)s_known_role")
        ]


class Membership(Grant):
    user = models.ForeignKey(User, models.CASCADE, related_name="memberships", verbose_name=_("user"))

    class Meta(Grant.Meta):
        verbose_name = _("member")
        verbose_name_plural = _("members")
        constraints = [
            *Grant.Meta.constraints,
            models.UniqueConstraint(fields=["company", "user"], name="one_membership_per_company"),
        ]

    def __str__(self) -> str:
        return str(self.user)

    @property
    def access(self) -> Access:
        return Access(self.company, self.role, self.user, self.sees_confidential)


class Invitation(Grant):
    """Deleted when it is accepted or withdrawn."""

    email = models.EmailField(_("e-mail"))
    token_hash = models.CharField(max_length=64, unique=True, editable=False)
    invited_by = models.ForeignKey(User, models.SET_NULL, null=True, related_name="+", editable=False)
    expires_at = models.DateTimeField(editable=False)

    class Meta(Grant.Meta):
        constraints = [
            *Grant.Meta.constraints,
            models.UniqueConstraint(fields=["company", "email"], name="one_invitation_per_address"),
        ]

    def __str__(self) -> str:
        return self.email

    @property
    def is_expired(self) -> bool:
        return self.expires_at <= timezone.now()


class ApiKey(Grant):
    name = models.CharField(_("name"), max_length=80)
    prefix = models.CharField(max_length=12, editable=False)
    token_hash = models.CharField(max_length=64, unique=True, editable=False)
    created_by = models.ForeignKey(User, models.SET_NULL, null=True, related_name="+", editable=False)
    revoked_at = models.DateTimeField(null=True, editable=False)
    last_used_at = models.DateTimeField(null=True, editable=False)
    requests_this_minute = models.PositiveIntegerField(default=0, editable=False)

    def __str__(self) -> str:
        return self.name

    @property
    def access(self) -> Access:
        return Access(self.company, self.role, None, self.sees_confidential)
