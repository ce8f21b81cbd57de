from django.conf import settings
from django.db import transaction
from django.db.models import Case, F, Q, When
from django.utils import timezone
from django_scopes import scopes_disabled

from tenants import audit
from tenants.models import ApiKey, Company, User
from tenants.tokens import new_token, token_hash


def create_api_key(
    company: Company, name: str, role: str, *, sees_confidential: bool = False, created_by: User | None = None
) -> tuple[ApiKey, str]:
    """Returns the key's row and its secret, which cannot be recovered later."""
    secret = new_token("gsl_")
    key = ApiKey.objects.create(
        company=company,
        name=name,
        role=role,
        sees_confidential=sees_confidential,
        created_by=created_by,
        prefix=secret[:10],
        token_hash=token_hash(secret),
    )
    return key, secret


@transaction.atomic
def revoke_api_key(key: ApiKey) -> None:
    if ApiKey.objects.filter(pk=key.pk, revoked_at=None).update(revoked_at=timezone.now()):
        audit.record(audit.Action.REVOKED, key)


def find_api_key(secret: str) -> ApiKey | None:
    with scopes_disabled():
        return (
            ApiKey.objects.select_related("company")
            .filter(token_hash=token_hash(secret), revoked_at=None)
            .first()
        )


def count_request(key: ApiKey) -> bool:
    """False if the key has spent this minute's requests. The count is in the row, so all processes share it."""
    now = timezone.now()
    this_minute = Q(last_used_at__gte=now.replace(second=0, microsecond=0))
    spent = this_minute & Q(requests_this_minute__gte=settings.API_REQUESTS_PER_MINUTE)
    count = Case(When(this_minute, then=F("requests_this_minute") + 1), default=1)
    row = ApiKey.objects.filter(pk=key.pk).exclude(spent)
    return bool(row.update(requests_this_minute=count, last_used_at=now))
