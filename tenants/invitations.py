"""Joining a company by a link that works once."""

import logging
from dataclasses import dataclass
from datetime import timedelta

from django.conf import settings
from django.core.mail import send_mail
from django.db import IntegrityError, transaction
from django.template.loader import render_to_string
from django.urls import reverse
from django.utils import timezone
from django.utils.translation import gettext
from django_scopes import scopes_disabled

from calculations.errors import refusal
from tenants import audit
from tenants.models import Company, Invitation, Membership, User
from tenants.models.user import canonical_email
from tenants.scoping import company_scope
from tenants.tokens import new_token, token_hash

logger = logging.getLogger(__name__)

LIFETIME = timedelta(days=7)


@dataclass(frozen=True)
class Invited:
    invitation: Invitation
    link: str
    emailed: bool


def invite(
    company: Company,
    email: str,
    role: str,
    *,
    site_url: str,
    sees_confidential: bool = False,
    invited_by: User | None = None,
) -> Invited:
    """Replaces any earlier invitation to the same address."""
    email, token = canonical_email(email), new_token()
    with company_scope(company), transaction.atomic():
        if Membership.objects.filter(user__email=email).exists():
            raise refusal("email", "This person is already in the team.")
        invitation, _created = Invitation.objects.update_or_create(
            email=email,
            defaults={
                "role": role,
                "sees_confidential": sees_confidential,
                "invited_by": invited_by,
                "token_hash": token_hash(token),
                "expires_at": timezone.now() + LIFETIME,
            },
        )
    link = site_url.rstrip("/") + reverse("invitation", args=[token])
    return Invited(invitation, link, emailed=settings.SENDS_EMAIL and _send(invitation, link))


def _send(invitation: Invitation, link: str) -> bool:
    name = " ".join(invitation.company.name.split())
    subject = gettext("Join %(company)s on Girassol") % {"company": name}
    words = {"name": name, "role": invitation.get_role_display(), "link": link, "days": LIFETIME.days}
    try:
        send_mail(subject, render_to_string("tenants/invitation_email.txt", words), None, [invitation.email])
    except (OSError, ValueError) as error:
        logger.warning("Invitation %s was not e-mailed: %s", invitation.pk, error)
        return False
    return True


def find_invitation(token: str) -> Invitation | None:
    with scopes_disabled():
        valid = Invitation.objects.select_related("company").filter(expires_at__gt=timezone.now())
        return valid.filter(token_hash=token_hash(token)).first()


@transaction.atomic
def accept(invitation: Invitation, user: User) -> None:
    if user.email != invitation.email:
        raise refusal("", "This invitation is for another e-mail address.")
    with company_scope(invitation.company), audit.acting_as(user):
        deleted, _kinds = Invitation.objects.filter(token_hash=invitation.token_hash).delete()
        if not deleted:
            raise refusal("", "This invitation is no longer valid.")
        grant = {"role": invitation.role, "sees_confidential": invitation.sees_confidential}
        Membership.objects.get_or_create(user=user, defaults=grant)


@transaction.atomic
def accept_as_new_user(invitation: Invitation, name: str, password: str) -> User:
    """The link proves nothing about an existing account, since the inviter has it too. So it only creates."""
    try:
        user = User.objects.create_user(invitation.email, password, name=name)
    except IntegrityError:
        raise refusal("", "This address already has an account. Sign in to accept.") from None
    accept(invitation, user)
    return user
