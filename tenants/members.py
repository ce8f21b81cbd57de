"""Who is in a company, and in what role."""

from django.core.validators import validate_email
from django.db import transaction

from calculations.errors import refusal
from tenants.models import Company, Invitation, Membership, Role, User
from tenants.models.user import canonical_email
from tenants.scoping import company_scope


@transaction.atomic
def add_member(
    company: Company,
    email: str,
    role: str,
    name: str = "",
    password: str | None = None,
    *,
    sees_confidential: bool = False,
) -> Membership:
    """For commands: pages invite instead. An existing account or membership is left as it is."""
    email = canonical_email(email)
    validate_email(email)
    user = User.objects.filter(email=email).first() or User.objects.create_user(email, password, name=name)
    with company_scope(company):
        grant = {"role": role, "sees_confidential": sees_confidential}
        return Membership.objects.get_or_create(user=user, defaults=grant)[0]


def _step_down(member: Membership) -> None:
    """Readies a member to be no owner. The lock keeps two owners from removing each other at once."""
    Company.objects.select_for_update().get(pk=member.company_id)
    owners = Membership.objects.filter(role=Role.OWNER)
    if not owners.filter(pk=member.pk).exists():
        return
    if not owners.exclude(pk=member.pk).filter(user__is_active=True).exists():
        raise refusal("role", "A company needs an owner. Make someone else an owner first.")
    # They have seen these links, and could use one to come back.
    Invitation.objects.filter(invited_by=member.user).delete()


@transaction.atomic
def change_member(member: Membership, role: str, sees_confidential: bool) -> None:
    if role != Role.OWNER:
        _step_down(member)
    member.role, member.sees_confidential = role, sees_confidential
    member.save(update_fields=["role", "sees_confidential"])


@transaction.atomic
def remove_member(member: Membership) -> None:
    _step_down(member)
    member.delete()
