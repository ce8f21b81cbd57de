"""The stored files that rows name."""

from collections.abc import Iterator
from pathlib import Path
from zipfile import ZipFile

from django.core.files import File
from django.core.files.storage import FileSystemStorage, default_storage
from django.db import connection
from django.db.backends.base.base import BaseDatabaseWrapper
from django.db.models import FileField

from operations.backup.archive import Manifest, checksum, file_member, flush_to_disk
from operations.backup.schema import Tables, quoted

Column = tuple[str, str]


def file_columns(tables: Tables) -> Iterator[Column]:
    """Only those that are there: a database that is being replaced may be of any release."""
    present = connection.introspection.table_names()
    for table, model in tables.items():
        wanted = [field.column for field in model._meta.local_fields if isinstance(field, FileField)]
        if wanted and table in present:
            with connection.cursor() as cursor:
                found = connection.introspection.get_table_description(cursor, table)
            yield from ((table, column.name) for column in found if column.name in wanted)


def named_files(tables: Tables) -> dict[str, Column]:
    names: dict[str, Column] = {}
    for place in file_columns(tables):
        table, column = map(quoted, place)
        with connection.cursor() as cursor:
            cursor.execute(f"SELECT {column} FROM {table} WHERE {column} <> ''")
            names.update((name, place) for (name,) in cursor)
    return names


def is_named(database: BaseDatabaseWrapper, place: Column, name: str) -> bool:
    table, column = map(quoted, place)
    with database.cursor() as cursor:
        cursor.execute(f"SELECT 1 FROM {table} WHERE {column} = %s LIMIT 1", [name])
        return cursor.fetchone() is not None


def put_back(archive: ZipFile, manifest: Manifest, added: list[str]) -> dict[str, str]:
    """Overwrites nothing, so the present database keeps its files until the restored one is committed.

    Returns the new names of the files whose own were taken, and notes in `added` what it may have written.
    """
    renamed = {}
    for name in manifest.missing_files:
        # The row must not come to point at a stranger's file.
        if default_storage.exists(name):
            renamed[name] = default_storage.get_available_name(name, max_length=100)
    for name, member in manifest.files.items():
        if default_storage.exists(name):
            with default_storage.open(name) as present:
                if checksum(present) == member.sha256:
                    continue
            renamed[name] = default_storage.get_available_name(name, max_length=100)
        added.append(free := renamed.get(name, name))
        with archive.open(file_member(name)) as content:
            default_storage.save(free, File(content))
        if isinstance(default_storage, FileSystemStorage):
            flush_to_disk(Path(default_storage.path(free)))
    return renamed
