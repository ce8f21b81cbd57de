"""Which company's rows the running code may see."""

from contextlib import AbstractContextManager
from typing import TYPE_CHECKING

from django_scopes import get_scope, scope

if TYPE_CHECKING:
    from tenants.models import Company


class IsolationError(Exception):
    """A write that would cross from one company to another. Always a bug in the caller."""


def company_scope(company: "Company | None") -> AbstractContextManager[None]:
    """Opens one company's rows. With None, every company's rows are closed."""
    return scope(company=company)


def scopes_are_disabled() -> bool:
    return not get_scope().get("_enabled", True)


def open_company() -> "Company | None":
    return None if scopes_are_disabled() else get_scope().get("company")
