"""A stranger makes an account and a company."""

from contextlib import suppress
from datetime import timedelta
from ipaddress import IPv6Address, ip_address, ip_network

from django.conf import settings
from django.db import IntegrityError, transaction
from django.utils import timezone
from django.utils.crypto import salted_hmac

from calculations.errors import refusal
from tenants import audit
from tenants.companies import create_company
from tenants.models import Company, SignUpAttempt, User
from tenants.models.user import canonical_email

WINDOW = timedelta(hours=1)


def _source(address: str) -> str:
    """An IPv6 subscriber has a whole /64 to choose from."""
    with suppress(ValueError):
        if isinstance(parsed := ip_address(address), IPv6Address):
            address = str(parsed.ipv4_mapped or ip_network((int(parsed), 64), strict=False))
    return salted_hmac("sign-up", address, algorithm="sha256").hexdigest()


@transaction.atomic
def claim_attempt(address: str) -> bool:
    """False once the address, or the whole portal, has had its attempts for the hour."""
    attempts, source = SignUpAttempt.objects, _source(address)
    attempts.filter(at__lt=timezone.now() - WINDOW).delete()
    if (
        attempts.filter(source=source).count() >= settings.SIGN_UPS_PER_ADDRESS
        or attempts.count() >= settings.SIGN_UPS_PER_HOUR
    ):
        return False
    attempts.create(source=source)
    return True


def sign_up(company_name: str, market: str, name: str, email: str, password: str) -> tuple[Company, User]:
    """The account is always a new one: the database refuses an address that has one."""
    try:
        with transaction.atomic():
            user = User.objects.create_user(email, password, name=name)
            with audit.acting_as(user):
                return create_company(company_name, user.email, market=market), user
    except IntegrityError:
        if not User.objects.filter(email=canonical_email(email)).exists():
            raise
        raise refusal(
            "email", "This e-mail already has an account. Sign in, or reset its password."
        ) from None
