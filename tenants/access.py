"""Roles, what each may do, and how a view says what it needs."""

from collections.abc import Callable
from dataclasses import dataclass
from enum import Enum, auto
from functools import wraps
from typing import TYPE_CHECKING, Any

from django.core.exceptions import PermissionDenied
from django.db import models
from django.http import HttpRequest, HttpResponseBase
from django.utils.translation import gettext_lazy as _

if TYPE_CHECKING:
    from tenants.models import Company, User

View = Callable[..., HttpResponseBase]


class Role(models.TextChoices):
    OWNER = "owner", _("Owner")
    REP = "rep", _("Sales rep")
    TARIFF_EDITOR = "tariff_editor", _("Tariff editor")
    TECHNICIAN = "technician", _("Technician")


class Permission(Enum):
    VIEW = auto()
    SELL = auto()
    MANAGE = auto()
    EDIT_TARIFFS = auto()
    MONITOR = auto()


ROLES_WITH = {
    Permission.VIEW: set(Role),
    Permission.SELL: {Role.OWNER, Role.REP},
    Permission.MANAGE: {Role.OWNER},
    Permission.EDIT_TARIFFS: {Role.OWNER, Role.TARIFF_EDITOR},
    Permission.MONITOR: {Role.OWNER, Role.TECHNICIAN, Role.REP},
}


@dataclass(frozen=True)
class Access:
    """What a member, or an API key (which has no user), may do in one company."""

    company: "Company"
    role: str
    user: "User | None" = None
    confidential_granted: bool = False

    def can(self, permission: Permission) -> bool:
        return self.role in ROLES_WITH[permission]

    @property
    def sees_confidential(self) -> bool:
        return self.role == Role.OWNER or self.confidential_granted


class CompanyRequest(HttpRequest):
    """The type of a request that the company middleware has let in."""

    company: "Company"
    access: Access
    user: "User"


def requires(permission: Permission) -> Callable[[View], View]:
    """Declares who may use a company view. A view that declares nothing is refused to everyone."""

    def decorate(view: View) -> View:
        @wraps(view)
        def guarded(request: HttpRequest, *args: Any, **kwargs: Any) -> HttpResponseBase:
            # The middleware has checked already, unless the view was mounted outside a company's routes.
            access = getattr(request, "access", None)
            if access is None or not access.can(permission):
                raise PermissionDenied
            return view(request, *args, **kwargs)

        guarded.permission = permission  # type: ignore[attr-defined]
        return guarded

    return decorate
