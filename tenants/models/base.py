"""The base of every row that belongs to a company. django-scopes guards reads; the checks here guard writes."""

from collections import defaultdict
from collections.abc import Iterable, Sequence
from typing import Any, ClassVar, Self, TypeVar

from django.db import models
from django_scopes.manager import DisabledQuerySet

from tenants.scoping import IsolationError, open_company, scopes_are_disabled

Row = TypeVar("Row", bound=models.Model)


def _tenant_keys(model: type[models.Model]) -> list[Any]:
    return [
        field
        for field in model._meta.concrete_fields
        if field.is_relation and hasattr(field.related_model, "company_id")
    ]


def _check_targets(key: Any, company_id: int | None, targets: Iterable[Any]) -> None:
    rows = key.related_model._base_manager.filter(**{f"{key.target_field.name}__in": targets})
    if rows.exclude(company_id=company_id).exists():
        raise IsolationError(f"{key} points to another company's row.")


def _check_scope(row: Any) -> None:
    company = open_company()
    if row.company_id is None and row._state.adding:
        if company is not None:
            row.company = company
        elif not row._meta.get_field("company").null:
            raise IsolationError(f"A {type(row).__name__} needs a company or an open scope.")
    if company is not None and row.company_id != company.pk:
        raise IsolationError(f"This {type(row).__name__} is not of the open company.")


def check_write(model: type[models.Model], rows: Sequence[Any]) -> None:
    """Gives rows the open company if they have none, and refuses any that is of, or points into, another."""
    for row in rows:
        _check_scope(row)
    for key in _tenant_keys(model):
        unloaded = defaultdict(set)
        for row in rows:
            if target := key.get_cached_value(row, None):
                if target.company_id != row.company_id:
                    raise IsolationError(f"{key} points to another company's row.")
            elif (target_id := getattr(row, key.attname)) is not None:
                unloaded[row.company_id].add(target_id)
        for company_id, targets in unloaded.items():
            _check_targets(key, company_id, targets)


class TenantQuerySet(models.QuerySet[Row]):
    def only(self, *fields: Any) -> Self:
        """The company's key is read from every row, and would otherwise cost a query for each."""
        return super().only(*fields, "company")

    def bulk_create(self, objs: Iterable[Row], *args: Any, **kwargs: Any) -> list[Row]:
        rows = list(objs)
        check_write(self.model, rows)
        return super().bulk_create(rows, *args, **kwargs)

    def bulk_update(self, objs: Iterable[Row], *args: Any, **kwargs: Any) -> int:
        rows = list(objs)
        check_write(self.model, rows)
        return super().bulk_update(rows, *args, **kwargs)

    def update(self, **values: Any) -> int:
        if "company" in values or "company_id" in values:
            raise IsolationError("A row cannot move to another company.")
        for key in _tenant_keys(self.model):
            target = values.get(key.name, values.get(key.attname))
            if target is None or hasattr(target, "resolve_expression"):
                continue
            for company_id in self.order_by().values_list("company_id", flat=True).distinct():
                _check_targets(key, company_id, [getattr(target, key.target_field.attname, target)])
        return super().update(**values)


class ClosedQuerySet(DisabledQuerySet, TenantQuerySet[Row]):
    """Raises ScopeError when read, and still checks the writes that django-scopes lets through."""


class TenantManager(models.Manager[Row]):
    """Like django-scopes' own manager, except that a scope of None opens nothing."""

    rows_class: type[TenantQuerySet[Any]] = TenantQuerySet

    def get_queryset(self) -> TenantQuerySet[Row]:
        rows: TenantQuerySet[Row] = self.rows_class(self.model, using=self._db)
        if scopes_are_disabled():
            return rows
        if (company := open_company()) is None:
            return ClosedQuerySet(self.model, using=self._db, missing_scopes={"company"})  # type: ignore[call-arg]
        # As a related manager does, so that `row.company` needs no query.
        rows._known_related_objects = {self.model._meta.get_field("company"): {company.pk: company}}  # type: ignore[attr-defined]
        return rows.filter(company=company)


class TenantModel(models.Model):
    company = models.ForeignKey("tenants.Company", models.CASCADE, related_name="+", editable=False)

    objects: ClassVar[TenantManager[Self]] = TenantManager()

    class Meta:
        abstract = True

    def save(self, *args: Any, **kwargs: Any) -> None:
        check_write(type(self), [self])
        super().save(*args, **kwargs)

    def delete(self, *args: Any, **kwargs: Any) -> tuple[int, dict[str, int]]:
        _check_scope(self)
        return super().delete(*args, **kwargs)
