"""Creating companies and changing their details."""

from typing import IO

from django.core.exceptions import ValidationError
from django.db import transaction
from django.utils.text import slugify
from django.utils.translation import gettext
from stdnum.br import cnpj, cpf
from stdnum.co import nit
from stdnum.pt import nif

from tenants import branding
from tenants.members import add_member
from tenants.models import Company, Role, User

TAX_IDS = {"BR": {"CNPJ": cnpj, "CPF": cpf}, "PT": {"NIF": nif}, "CO": {"NIT": nit}}


def companies_of(user: User) -> list[Company]:
    ids = User.objects.filter(pk=user.pk).values("memberships__company")
    return list(Company.objects.filter(pk__in=ids))


def checked_tax_id(market: str, text: str) -> str:
    """The tax id in its usual layout. Raises ValidationError if its check digits are wrong."""
    if not text:
        return ""
    kinds = TAX_IDS[market]
    for kind in kinds.values():
        if kind.is_valid(text):
            return getattr(kind, "format", kind.compact)(text)
    raise ValidationError(
        gettext("This is not a valid %(kind)s. Check the digits.") % {"kind": "/".join(kinds)}
    )


def _free_slug(name: str) -> str:
    stem = slugify(name)[:44].strip("-") or "company"
    taken = set(Company.objects.filter(slug__startswith=stem).values_list("slug", flat=True))
    candidates = (stem, *(f"{stem}-{number}" for number in range(2, len(taken) + 2)))
    return next(slug for slug in candidates if slug not in taken)


@transaction.atomic
def create_company(
    name: str,
    owner_email: str = "",
    owner_name: str = "",
    owner_password: str | None = None,
    *,
    slug: str = "",
    **details: str | bool,
) -> Company:
    """A company and, if an address is given, its owner. `details` are other fields of Company."""
    company = Company(name=name, slug=slug or _free_slug(name), **details)
    company.full_clean()
    company.tax_id = checked_tax_id(company.market, company.tax_id)
    company.save()
    if owner_email:
        add_member(company, owner_email, Role.OWNER, owner_name, owner_password)
    return company


@transaction.atomic
def save_brand(company: Company, logo: IO[bytes] | None = None, *, remove_logo: bool = False) -> None:
    company.save()
    if logo or remove_logo:
        branding.set_logo(company, logo)
