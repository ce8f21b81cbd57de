import logging
from collections.abc import Iterable, Iterator
from contextlib import contextmanager
from pathlib import Path
from zipfile import ZipFile

from django.contrib.contenttypes.models import ContentType
from django.core.exceptions import ValidationError
from django.core.files.storage import default_storage
from django.db import DatabaseError, connection, transaction

from operations.backup import archive as archives
from operations.backup import files, rows, schema
from operations.backup.archive import Manifest
from operations.backup.errors import BackupError, explained

log = logging.getLogger(__name__)
UNCHANGED = "Nothing was restored."


@contextmanager
def restorable(path: Path) -> Iterator[tuple[ZipFile, Manifest]]:
    with archives.verified(path) as (archive, manifest):
        if unknown := schema.unknown_migration(manifest.migrations):
            raise BackupError(
                f"{path} is from a newer release ({manifest.release}): this one lacks the migration {unknown}. "
                "Upgrade it first."
            )
        yield archive, manifest


def restore(path: Path, *, replace: bool = False) -> Manifest:
    """All in one transaction, from dropping the tables to the last migration."""
    added: list[str] = []
    with (
        restorable(path) as (archive, manifest),
        explained(UNCHANGED),
        # SQLite changes tables only with its checks off, and cannot switch them inside a transaction.
        connection.constraint_checks_disabled(),
        transaction.atomic(durable=True),
    ):
        try:
            earlier = _clear(replace)
            tables = schema.build(manifest.migrations)
            _check_tables(manifest, tables)
            _load(archive, manifest, tables, files.put_back(archive, manifest, added))
            ContentType.objects.clear_cache()
            schema.migrate_forward()
            migrated = schema.current_tables()
            # SQLite forgets the last id whenever a migration rebuilds a table.
            for name in migrated.keys() & manifest.tables.keys():
                rows.continue_ids(migrated[name], manifest.tables[name].last_id)
            unused = earlier - files.named_files(migrated).keys()
        except BaseException:
            # Not after a failed commit: with the connection lost, it may have gone through.
            _delete(added)
            raise
        finally:
            ContentType.objects.clear_cache()
    _delete(unused)
    return manifest


def _clear(replace: bool) -> set[str]:
    """Returns the files that the dropped rows named."""
    if connection.vendor == "postgresql":
        with connection.cursor() as cursor:
            cursor.execute("SET LOCAL lock_timeout = '30s'")
    names = schema.own_table_names()
    if not replace and (table := schema.first_table_with_data(names)):
        raise BackupError(
            f"The database is not empty: {table} has rows. "
            "Restore into an empty one, or add --replace to discard all that it holds."
        )
    earlier = set(files.named_files(schema.current_tables()))
    schema.drop(names)
    return earlier


def _check_tables(manifest: Manifest, tables: schema.Tables) -> None:
    expected = {name: sorted(rows.columns(model)) for name, model in tables.items()}
    given = {name: sorted(table.columns) for name, table in manifest.tables.items()}
    for name in sorted(expected | given):
        if expected.get(name) != given.get(name):
            raise BackupError(
                f"The archive's table {name} is not as this release's migrations of the same names make it. {UNCHANGED}"
            )


def _load(archive: ZipFile, manifest: Manifest, tables: schema.Tables, renamed: dict[str, str]) -> None:
    for name, table in manifest.tables.items():
        model = tables[name]
        try:
            with archive.open(archives.table_member(name)) as member:
                rows.load(model, table.columns, member, renamed)
        except (DatabaseError, ValidationError, ValueError, TypeError) as error:
            raise BackupError(f"A row of {name} was refused: {str(error).strip()}\n{UNCHANGED}") from error
        if (count := rows.every_row(model).count()) != table.rows:
            raise BackupError(f"{name} has {count} rows, and the manifest says {table.rows}. {UNCHANGED}")
        rows.continue_ids(model, table.last_id)
    if connection.vendor == "postgresql":
        # The keys are checked row by row, which without statistics may scan a whole table each time.
        with connection.cursor() as cursor:
            cursor.execute(f"ANALYZE {', '.join(map(schema.quoted, tables))}")
    connection.check_constraints()


def _delete(names: Iterable[str]) -> None:
    for name in names:
        try:
            default_storage.delete(name)
        except Exception as error:
            # Each further try at a storage that is down would wait out its time-out.
            log.warning("Files that no row names were left in the storage, from %s on: %s", name, error)
            return
