"""Records each save and delete of a tracked model, so that no page, API view or command has to."""

from typing import Any

from django.db.models import Model, signals

from tenants.audit.recording import Action, record
from tenants.audit.subjects import SUBJECTS, Subject

BOOKKEEPING = ("id", "company", "created_at", "updated_at")


def watch_tracked_models() -> None:
    for model in SUBJECTS:
        signals.pre_save.connect(_note_changes, model)
        signals.post_save.connect(_saved, model)
        signals.post_delete.connect(_deleted, model)


def _watched(model: type[Model], subject: Subject, saved: frozenset[str] | None) -> list[Any]:
    return [
        field
        for field in model._meta.concrete_fields
        if field.name not in BOOKKEEPING + subject.ignored
        and (subject.fields is None or field.name in subject.fields)
        and (saved is None or field.name in saved or field.attname in saved)
    ]


def _comparable(field: Any, value: Any) -> Any:
    return None if value is None or value == "" else field.get_prep_value(value) or value


def _note_changes(sender: Any, instance: Any, raw: bool, update_fields: Any, **_: Any) -> None:
    subject, instance._audit_changes = SUBJECTS[sender], {}
    fields = _watched(sender, subject, update_fields)
    if raw or not fields:
        return
    if instance.pk is not None:
        stored = sender._base_manager.filter(pk=instance.pk).values(*(field.attname for field in fields))
        before = stored.first() or {}
    else:
        before = {field.attname: field.get_default() for field in fields} if subject.is_settings else {}
    instance._audit_changes = {
        field.name: before[field.attname]
        for field in (fields if before else [])
        if _comparable(field, before[field.attname]) != _comparable(field, getattr(instance, field.attname))
    }


def _saved(sender: Any, instance: Any, created: bool, raw: bool, **_: Any) -> None:
    subject, changes = SUBJECTS[sender], instance.__dict__.pop("_audit_changes", {})
    is_new = created and not subject.is_settings
    # Raw saves come from a restore, which brings its own trail.
    if raw or not (is_new or changes) or (created and subject.is_starter(instance)):
        return
    if subject.part_of:
        _part_changed(instance, subject)
    elif is_new:
        values = {name: getattr(instance, name) for name in subject.values}
        record(Action.CREATED, instance, **({"to": values} if values else {}))
    else:
        details: dict[str, Any] = {"fields": list(changes)}
        if shown := [name for name in subject.values if name in changes]:
            details["from"] = {name: changes[name] for name in shown}
            details["to"] = {name: getattr(instance, name) for name in shown}
        record(Action.CHANGED, instance, **details)


def _deleted(sender: Any, instance: Any, origin: Any, **_: Any) -> None:
    is_cascade = origin is not instance and getattr(origin, "model", None) is not sender
    if is_cascade or sender._meta.label == "tenants.Company":
        return
    if (subject := SUBJECTS[sender]).part_of:
        _part_changed(instance, subject)
    else:
        record(Action.DELETED, instance)


def _part_changed(part: Any, subject: Subject) -> None:
    relation = part._meta.get_field(subject.part_of).remote_field
    record(Action.CHANGED, getattr(part, subject.part_of), fields=[relation.name])
