"""Rows that are either shared by all companies or one company's own."""

from datetime import date
from typing import Any, ClassVar, Self, TypeVar

from django.core.exceptions import ValidationError
from django.db import models
from django.db.models import F, Q
from django.utils.translation import gettext_lazy as _

from tariffs.models.base import Dated
from tenants.models import Company
from tenants.scoping import IsolationError, open_company
from ui import formats

Row = TypeVar("Row", bound=models.Model)


class SharedRows(models.Manager[Row]):
    """Gives the shared rows, as do relations such as `distributor.versions`, unless a company is named."""

    def get_queryset(self) -> models.QuerySet[Row]:
        return self.owned_by(None)

    def owned_by(self, company: Company | None) -> models.QuerySet[Row]:
        return super().get_queryset().filter(company=company)

    def visible_to(self, company: Company | None) -> models.QuerySet[Row]:
        return super().get_queryset().filter(Q(company=None) | Q(company=company))


class Owned(Dated):
    company = models.ForeignKey(Company, models.CASCADE, related_name="+", editable=False, null=True)
    """None in the shared catalogue."""

    objects: ClassVar[SharedRows[Self]] = SharedRows()

    SERIES: ClassVar[tuple[str, ...]] = ()
    """The fields that successive versions of one thing have in common."""

    class Meta:
        abstract = True

    def save(self, *args: Any, **kwargs: Any) -> None:
        self._check_scope()
        super().save(*args, **kwargs)

    def delete(self, *args: Any, **kwargs: Any) -> tuple[int, dict[str, int]]:
        self._check_scope()
        return super().delete(*args, **kwargs)

    def _check_scope(self) -> None:
        company = open_company()
        if company is not None and self.company_id not in (None, company.pk):
            raise IsolationError(f"This {type(self).__name__} is not of the open company.")

    @property
    def series(self) -> dict[str, Any]:
        return {name: getattr(self, name) for name in self.SERIES}

    def siblings(self) -> models.QuerySet[Self]:
        """The same owner's other versions of the same thing."""
        return type(self).objects.owned_by(self.company).filter(**self.series).exclude(pk=self.pk)


class Priced(Owned):
    """Prices with a last day."""

    valid_to = models.DateField(_("valid until"))

    class Meta:
        abstract = True

    @property
    def title(self) -> str:
        raise NotImplementedError

    def __str__(self) -> str:
        return f"{self.title}: {self.period}"

    @property
    def period(self) -> str:
        return f"{formats.day(self.valid_from, 'short')} – {formats.day(self.valid_to, 'short')}"

    def overlaps(self, other: "Priced") -> bool:
        return (
            self.valid_from <= other.valid_to
            and other.valid_from <= self.valid_to
            and self.series == other.series
        )

    def has_expired(self, today: date) -> bool:
        return self.valid_to < today

    def clean(self) -> None:
        if faults := self.faults():
            raise ValidationError(faults)

    def faults(self) -> dict[str, Any]:
        if self.valid_from and self.valid_to and self.valid_to < self.valid_from:
            return {"valid_to": _("The end cannot come before the start.")}
        return {}


def starts_once(name: str, *series: str) -> list[models.BaseConstraint]:
    """Two constraints, because SQL takes no two NULL companies for equal."""
    fields = [*series, "valid_from"]
    return [
        models.UniqueConstraint(fields=fields, condition=Q(company=None), name=f"shared_{name}_starts_once"),
        models.UniqueConstraint(fields=["company", *fields], name=f"own_{name}_starts_once"),
    ]


def dates_in_order(name: str) -> models.CheckConstraint:
    return models.CheckConstraint(condition=Q(valid_to__gte=F("valid_from")), name=f"{name}_dates_in_order")


def price_column(label: Any, *, required: bool = False, help_text: Any = "") -> Any:
    return models.DecimalField(
        label, max_digits=12, decimal_places=5, null=not required, blank=not required, help_text=help_text
    )
