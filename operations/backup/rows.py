"""A table's rows as lines of JSON that mean the same to SQLite and PostgreSQL."""

import json
from base64 import b64encode
from collections.abc import Callable, Generator
from datetime import date, time, timedelta
from decimal import Decimal
from io import BufferedReader
from itertools import islice
from typing import IO, Any
from uuid import UUID

from django.db import DEFAULT_DB_ALIAS, connection, connections, models
from django.db.models import Field, Model, QuerySet
from django.db.models.functions import Cast
from django.utils.duration import duration_iso_string

from operations.backup.schema import quoted

# JSON and bytes may take megabytes a row.
NARROW_ROWS, WIDE_ROWS = 2000, 10
BATCH_BYTES = 2**20
AS_THEY_ARE = (
    *(models.IntegerField, models.FloatField, models.BooleanField),
    *(models.CharField, models.TextField, models.FileField, models.JSONField),
)


def stored_fields(model: type[Model]) -> list[Field]:
    return [field for field in model._meta.local_fields if field.column and not field.generated]


def columns(model: type[Model]) -> list[str]:
    return [str(field.column) for field in stored_fields(model)]


def every_row(model: type[Model]) -> QuerySet:
    """Of all companies, whatever the model's managers hide."""
    return QuerySet(model).order_by("pk")


def _as_text(value: object) -> str:
    match value:
        case date() | time():
            return value.isoformat()
        case timedelta():
            return duration_iso_string(value)
        case bytes() | memoryview():
            return b64encode(value).decode()
        case Decimal() | UUID():
            return str(value)
    raise TypeError(f"A backup cannot hold a {type(value).__name__}.")


def dump(model: type[Model]) -> Generator[list[bytes], None, None]:
    """Lines, some at a time."""
    fields = stored_fields(model)
    # JSON travels as its text, which also keeps its null apart from SQL's.
    selected = [
        Cast(field.attname, models.TextField()) if isinstance(field, models.JSONField) else field.attname
        for field in fields
    ]
    is_wide = any(isinstance(field, models.JSONField | models.BinaryField) for field in fields)
    at_once = WIDE_ROWS if is_wide else NARROW_ROWS
    rows = every_row(model).values_list(*selected).iterator(at_once)
    encode = json.JSONEncoder(default=_as_text, separators=(",", ":")).encode
    try:
        while lines := [f"{encode(row)}\n".encode() for row in islice(rows, at_once)]:
            yield lines
    finally:
        # After a failure the cursor must not outlive its transaction.
        rows.close()  # type: ignore[attr-defined]


def _reader(field: Field) -> Callable[[Any], Any] | None:
    while isinstance(field, models.ForeignKey):
        field = field.target_field
    if isinstance(field, AS_THEY_ARE):
        return None
    database = connections[DEFAULT_DB_ALIAS]
    return lambda text: field.get_db_prep_save(field.to_python(text), database)


def load(model: type[Model], names: list[str], file: IO[bytes], renamed: dict[str, str]) -> None:
    """Past `save`, so that no time is renewed, no history is written and no signal is sent."""
    by_column = {field.column: field for field in stored_fields(model)}
    readers = [
        (lambda name: renamed.get(name, name)) if isinstance(field, models.FileField) else _reader(field)
        for field in (by_column[name] for name in names)
    ]

    def row(line: bytes) -> list[Any]:
        values = zip(readers, json.loads(line), strict=True)
        return [read(value) if read and value is not None else value for read, value in values]

    lines = BufferedReader(file, BATCH_BYTES)  # type: ignore[type-var]
    target = f"{quoted(model._meta.db_table)} ({', '.join(map(quoted, names))})"
    with connection.cursor() as cursor:
        if connection.vendor == "postgresql":
            with connection.wrap_database_errors, cursor.copy(f"COPY {target} FROM STDIN") as copy:
                for line in lines:
                    copy.write_row(row(line))
        else:
            insert = f"INSERT INTO {target} VALUES ({', '.join(['%s'] * len(names))})"
            # In batches, because Django holds on to every row that one call is given.
            while batch := lines.readlines(BATCH_BYTES):
                cursor.executemany(insert, [row(line) for line in batch])


def last_id(model: type[Model]) -> int | None:
    if not (key := model._meta.auto_field):
        return None
    table = model._meta.db_table
    with connection.cursor() as cursor:
        if connection.vendor == "postgresql":
            sql = "SELECT pg_sequence_last_value(pg_get_serial_sequence(%s, %s)::regclass)"
            cursor.execute(sql, [quoted(table), key.column])
        else:
            cursor.execute("SELECT max(seq) FROM sqlite_sequence WHERE name = %s", [table])
        return cursor.fetchone()[0] or None


def continue_ids(model: type[Model], last: int | None) -> None:
    """A deleted row's id is not given again: histories and other people's systems still know it."""
    if not (key := model._meta.auto_field):
        return
    table = model._meta.db_table
    last = max(
        last or 0, last_id(model) or 0, every_row(model).aggregate(highest=models.Max("pk"))["highest"] or 0
    )
    if not last:
        return
    with connection.cursor() as cursor:
        if connection.vendor == "postgresql":
            cursor.execute(
                "SELECT setval(pg_get_serial_sequence(%s, %s), %s)", [quoted(table), key.column, last]
            )
        else:
            cursor.execute("DELETE FROM sqlite_sequence WHERE name = %s", [table])
            cursor.execute("INSERT INTO sqlite_sequence (name, seq) VALUES (%s, %s)", [table, last])
