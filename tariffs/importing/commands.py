"""What the import and export commands share."""

from collections.abc import Iterator
from contextlib import contextmanager

from django.core.management import CommandError
from django.db import OperationalError, ProgrammingError
from django.utils import translation

from calculations.errors import InputError
from tariffs.models import TariffVersion
from tenants.models import Company
from tenants.scoping import company_scope


@contextmanager
def catalogue_of(slug: str | None) -> Iterator[Company | None]:
    """Opens a company's scope, or the shared catalogue's, and turns refusals into the command's errors."""
    try:
        TariffVersion.objects.first()
    except (OperationalError, ProgrammingError) as error:
        cause = str(error).partition("\n")[0]
        raise CommandError(
            f"The tariff catalogue cannot be read ({cause}). "
            "Run `manage.py migrate` and then `manage.py load_catalogue`."
        ) from None
    company = Company.objects.filter(slug=slug).first() if slug is not None else None
    if slug is not None and company is None:
        raise CommandError(f"--company: No company has the slug “{slug}”.")
    try:
        with company_scope(company), translation.override("en"):
            yield company
    except InputError as error:
        raise CommandError(str(error)) from None
