import tomllib
from collections.abc import Iterator
from contextlib import closing, contextmanager, suppress
from importlib import metadata
from pathlib import Path
from typing import Any
from zipfile import ZipFile

from django.core.files.storage import default_storage
from django.db import DEFAULT_DB_ALIAS, connections, transaction
from django.db.models import Model
from django.utils import timezone

from operations.backup import archive as archives
from operations.backup import files, rows, schema
from operations.backup.archive import Manifest, Member, Table
from operations.backup.errors import BackupError, explained

ATTEMPTS = 3


class _Overtaken(Exception):
    """A file of the snapshot was deleted, with its row, before it could be copied."""


def back_up(path: Path) -> Manifest:
    with explained("No backup was written."):
        for _ in range(ATTEMPTS - 1):
            with suppress(_Overtaken):
                return _write(path, may_start_again=True)
        return _write(path, may_start_again=False)


def release() -> str:
    try:
        return metadata.version("girassol")
    except metadata.PackageNotFoundError:
        project = Path(__file__).parents[2] / "pyproject.toml"
        return tomllib.loads(project.read_text(encoding="utf-8"))["project"]["version"]


@contextmanager
def _snapshot() -> Iterator[None]:
    """Every query sees the same moment, and no writer waits."""
    database: Any = connections[DEFAULT_DB_ALIAS]
    database.ensure_connection()
    if database.vendor == "postgresql":
        with transaction.atomic(durable=True), database.cursor() as cursor:
            cursor.execute("SET TRANSACTION ISOLATION LEVEL REPEATABLE READ READ ONLY")
            yield
        return
    # The usual IMMEDIATE would hold the one write lock for the whole backup.
    usual, database.transaction_mode = database.transaction_mode, "DEFERRED"
    try:
        with transaction.atomic(durable=True):
            yield
    finally:
        database.transaction_mode = usual


def _write(path: Path, *, may_start_again: bool) -> Manifest:
    with archives.writing(path) as archive, _snapshot():
        created_at, migrations = timezone.now(), schema.applied_migrations()
        if not migrations:
            raise BackupError("The database has no tables. Check DATABASE_URL and GIRASSOL_DATA_DIR.")
        if unknown := schema.unknown_migration(migrations):
            raise BackupError(
                f"The database has the migration {unknown}. Back it up with the release that has it."
            )
        tables = schema.current_tables()
        # Files have no snapshot, so they go first.
        copied, missing = _add_files(archive, tables, may_start_again)
        manifest = Manifest(
            format=archives.FORMAT,
            release=release(),
            created_at=created_at,
            database=connections[DEFAULT_DB_ALIAS].vendor,
            migrations=migrations,
            tables={name: _add_table(archive, model) for name, model in sorted(tables.items())},
            files=copied,
            missing_files=missing,
        )
        archives.add(archive, archives.MANIFEST, [manifest.model_dump_json(indent=1).encode()])
    return manifest


def _add_files(
    archive: ZipFile, tables: schema.Tables, may_start_again: bool
) -> tuple[dict[str, Member], list[str]]:
    copied, missing = {}, []
    with closing(connections.create_connection(DEFAULT_DB_ALIAS)) as live:
        for name, column in sorted(files.named_files(tables).items()):
            archives.check_name(name)
            try:
                with default_storage.open(name) as file:
                    # A bucket's file is fetched here, before its member is begun.
                    file.seek(0)
                    copied[name] = archives.add(archive, archives.file_member(name), file.chunks())
            except Exception:
                if default_storage.exists(name):
                    raise
                if may_start_again and not files.is_named(live, column, name):
                    raise _Overtaken from None
                missing.append(name)
    if missing:
        # A bucket that does not exist answers "not found" for each file, and tells the truth only to a listing.
        with suppress(FileNotFoundError):
            default_storage.listdir("")
    return copied, missing


def _add_table(archive: ZipFile, model: type[Model]) -> Table:
    count = 0

    def chunks() -> Iterator[bytes]:
        nonlocal count
        for lines in batches:
            count += len(lines)
            yield b"".join(lines)

    with closing(rows.dump(model)) as batches:
        member = archives.add(archive, archives.table_member(model._meta.db_table), chunks())
    return Table(**member.model_dump(), columns=rows.columns(model), rows=count, last_id=rows.last_id(model))
