"""Limits on guessing passwords and on asking for reset e-mails."""

from collections.abc import Mapping
from datetime import timedelta
from typing import Any

from django.http import HttpRequest
from django.utils import timezone

from tenants.models.user import User, canonical_email

RESET_INTERVAL = timedelta(minutes=2)


def attempted_account(request: HttpRequest, credentials: Mapping[str, Any] | None) -> str:
    """One count of failures for an account, however its address is capitalised."""
    given = credentials or request.POST
    return canonical_email(given.get("username") or given.get("email") or "")


def claim_reset_email(user: User) -> bool:
    """False if the account was sent one a moment ago, so that nobody can flood its mailbox."""
    now = timezone.now()
    due = User.objects.filter(pk=user.pk).exclude(reset_sent_at__gt=now - RESET_INTERVAL)
    return bool(due.update(reset_sent_at=now))
