"""An account's second factor: an authenticator app, and recovery codes for when it is lost."""

import math
import secrets
from base64 import b32encode

from django.db import transaction
from django.utils import timezone
from django_otp.plugins.otp_totp.models import TOTPDevice

from calculations.errors import refusal
from tenants import audit
from tenants.audit import Action
from tenants.companies import companies_of
from tenants.models import Company, RecoveryCode, User
from tenants.tokens import token_hash

CODE_COUNT = 10
# 80 bits, so a fast hash is enough. The look-alikes i, l, o and u are left out.
CODE_LETTERS, CODE_LENGTH = "0123456789abcdefghjkmnpqrstvwxyz", 16


def _locked(user: User) -> User:
    """Every change takes this lock, so one code cannot be spent twice nor guesses be made in parallel."""
    return User.objects.select_for_update().get(pk=user.pk)


def _plain(code: str) -> str:
    return "".join(code.lower().replace("-", " ").split())


def in_fours(text: str, between: str) -> str:
    return between.join(text[start : start + 4] for start in range(0, len(text), 4))


def new_key() -> str:
    return secrets.token_hex(20)


def draft_device(user: User, key: str) -> TOTPDevice:
    return TOTPDevice(user=user, name="app", key=key)


def typed_key(device: TOTPDevice) -> str:
    return in_fours(b32encode(device.bin_key).decode(), " ")


@transaction.atomic
def turn_on(user: User, key: str, code: str) -> list[str]:
    """Returns the recovery codes, which cannot be shown again."""
    if _locked(user).two_factor_since:
        raise refusal("", "Two-factor sign-in is already on.")
    # This saves the device; a refusal rolls it back.
    if not draft_device(user, key).verify_token(_plain(code)):
        raise refusal(
            "code", "This code is wrong. Check that the phone's clock is right, and try the next one."
        )
    user.two_factor_since = timezone.now()
    user.save(update_fields=["two_factor_since"])
    audit.record_for_account(Action.TWO_FACTOR_ON, user)
    return _new_codes(user)


def _new_codes(user: User) -> list[str]:
    codes = ["".join(secrets.choice(CODE_LETTERS) for _ in range(CODE_LENGTH)) for _ in range(CODE_COUNT)]
    user.recovery_codes.all().delete()
    RecoveryCode.objects.bulk_create(RecoveryCode(user=user, code_hash=token_hash(code)) for code in codes)
    return [in_fours(code, "-") for code in codes]


@transaction.atomic
def renew_codes(user: User) -> list[str]:
    _locked(user)
    audit.record_for_account(Action.CODES_RENEWED, user)
    return _new_codes(user)


def check_code(user: User, code: str) -> bool:
    """Spends a code from the app or a recovery code, and says whether it was the latter."""
    code = _plain(code)
    with transaction.atomic():
        _locked(user)
        device = TOTPDevice.objects.filter(user=user).first()
        if device is None:
            raise refusal("code", "This code is wrong or was already used.")
        is_allowed, pause = device.verify_is_allowed()
        if not is_allowed:
            seconds = max(math.ceil((pause["locked_until"] - timezone.now()).total_seconds()), 1)
            raise refusal("code", "Too many wrong codes. Try again in {seconds} s.", seconds=seconds)
        if user.recovery_codes.filter(code_hash=token_hash(code)).delete()[0]:
            device.throttle_reset()
            audit.record_for_account(Action.CODE_USED, user)
            return True
        if device.verify_token(code):
            return False
        audit.record_for_account(Action.WRONG_CODE, user)
    # Outside the transaction, which must keep the count of failures.
    raise refusal("code", "This code is wrong or was already used.")


def companies_requiring(user: User) -> list[Company]:
    return [company for company in companies_of(user) if company.requires_two_factor]


def turn_off(user: User) -> None:
    if requiring := companies_requiring(user):
        raise refusal("", "{company} requires two-factor sign-in.", company=requiring[0].name)
    _remove(user, Action.TWO_FACTOR_OFF)


def reset(user: User) -> None:
    """For an operator. A company that requires it has the user set it up again."""
    _remove(user, Action.TWO_FACTOR_RESET)


@transaction.atomic
def _remove(user: User, action: str) -> None:
    _locked(user)
    TOTPDevice.objects.filter(user=user).delete()
    user.recovery_codes.all().delete()
    user.two_factor_since = None
    user.save(update_fields=["two_factor_since"])
    audit.record_for_account(action, user)


def set_required(company: Company, owner: User, is_required: bool) -> None:
    if is_required and not owner.two_factor_since:
        raise refusal("", "Turn on two-factor sign-in for your own account first.")
    company.requires_two_factor = is_required
    company.save(update_fields=["requires_two_factor"])
