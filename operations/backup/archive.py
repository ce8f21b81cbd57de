"""The format: a ZIP of `manifest.json`, `tables/<table>.jsonl` and `files/<stored name>`."""

import hashlib
import json
import os
import time
import zlib
from collections.abc import Iterable, Iterator
from contextlib import contextmanager
from datetime import datetime
from pathlib import Path
from tempfile import mkstemp
from typing import IO
from zipfile import ZIP_DEFLATED, BadZipFile, ZipFile, ZipInfo

from pydantic import BaseModel, ValidationError

from operations.backup.errors import BackupError

FORMAT = 1
MANIFEST = "manifest.json"
# What zipfile raises for a changed byte depends on where it lies.
DAMAGE = (BadZipFile, zlib.error, EOFError, OSError, ValueError, RuntimeError)


class Member(BaseModel):
    size: int
    sha256: str


class Table(Member):
    columns: list[str]
    rows: int
    last_id: int | None
    """The highest id ever given, which may be that of a deleted row."""


class Manifest(BaseModel):
    format: int
    release: str
    created_at: datetime
    database: str
    migrations: list[tuple[str, str]]
    tables: dict[str, Table]
    files: dict[str, Member]
    missing_files: list[str]
    """Named by a row, but not in the storage when the backup was made."""

    def members(self) -> dict[str, Member]:
        tables: dict[str, Member] = {table_member(name): table for name, table in self.tables.items()}
        return tables | {file_member(name): file for name, file in self.files.items()}

    def summary(self) -> str:
        rows = sum(table.rows for table in self.tables.values())
        return f"{rows:,} rows of {len(self.tables)} tables and {len(self.files):,} files"


def table_member(table: str) -> str:
    return f"tables/{table}.jsonl"


def file_member(name: str) -> str:
    return f"files/{name}"


def check_name(name: str) -> None:
    if {"", ".", ".."} & set(name.split("/")) or "\\" in name or ":" in name or not name.isprintable():
        raise BackupError(f"{name[:200]!r} is not a safe name for a file in a backup.")


def checksum(file: IO[bytes]) -> str:
    digest = hashlib.sha256()
    while chunk := file.read(2**20):
        digest.update(chunk)
    return digest.hexdigest()


def add(archive: ZipFile, name: str, chunks: Iterable[bytes]) -> Member:
    check_name(name)
    entry = ZipInfo(name, time.localtime()[:6])
    entry.compress_type, entry.external_attr = ZIP_DEFLATED, 0o600 << 16
    digest, size = hashlib.sha256(), 0
    with archive.open(entry, "w", force_zip64=True) as member:
        for chunk in chunks:
            digest.update(chunk)
            size += member.write(chunk)
    return Member(size=size, sha256=digest.hexdigest())


@contextmanager
def writing(path: Path) -> Iterator[ZipFile]:
    """`path` ends up complete, on the disk and readable by its owner alone, or stays as it was."""
    target = path.resolve()
    if not target.parent.is_dir():
        raise BackupError(f"The folder {target.parent} does not exist.")
    if target.exists() and not _may_be_replaced(target):
        raise BackupError(f"{path} exists and is not a backup, so it was left alone. Choose another name.")
    descriptor, partial = mkstemp(dir=target.parent, prefix=".girassol-backup-", suffix=".part")
    try:
        with os.fdopen(descriptor, "wb") as file:
            with ZipFile(file, "w") as archive:
                yield archive
            file.flush()
            os.fsync(descriptor)
        Path(partial).replace(target)
    finally:
        Path(partial).unlink(missing_ok=True)
    flush_to_disk(target.parent)


def flush_to_disk(path: Path) -> None:
    descriptor = os.open(path, os.O_RDONLY)
    try:
        os.fsync(descriptor)
    finally:
        os.close(descriptor)


def _may_be_replaced(path: Path) -> bool:
    if not path.is_file():
        return False
    try:
        with ZipFile(path) as archive:
            return MANIFEST in archive.namelist()
    except BadZipFile:
        return path.stat().st_size == 0


@contextmanager
def verified(path: Path) -> Iterator[tuple[ZipFile, Manifest]]:
    """Reads every byte before it hands the archive over."""
    try:
        file = path.open("rb")
    except OSError as error:
        raise BackupError(f"Cannot read {path}: {error.strerror}.") from None
    with file:
        try:
            archive = ZipFile(file)
        except DAMAGE:
            raise BackupError(f"{path} is not a Girassol backup, or it is cut short.") from None
        with archive:
            try:
                manifest = _manifest(archive, path)
                _check_members(archive, manifest)
            except DAMAGE as error:
                raise BackupError(f"{path} is damaged: {error}") from None
            yield archive, manifest


def _manifest(archive: ZipFile, path: Path) -> Manifest:
    if MANIFEST not in archive.namelist():
        raise BackupError(f"{path} is not a Girassol backup: it has no {MANIFEST}.")
    content = json.loads(archive.read(MANIFEST))
    version = content.get("format") if isinstance(content, dict) else None
    if isinstance(version, int) and version > FORMAT:
        raise BackupError(
            f"{path} has format {version}, from a newer release. This one reads up to {FORMAT}: upgrade it first."
        )
    try:
        return Manifest.model_validate(content)
    except ValidationError as error:
        problem = error.errors()[0]
        raise ValueError(f"{MANIFEST}, {'.'.join(map(str, problem['loc']))}: {problem['msg']}.") from None


def _check_members(archive: ZipFile, manifest: Manifest) -> None:
    names, expected = archive.namelist(), manifest.members()
    for name in (*names, *expected, *manifest.missing_files):
        check_name(name)
    if absent := expected.keys() - names:
        raise ValueError(f"{min(absent)} is missing.")
    if unlisted := set(names) - expected.keys() - {MANIFEST}:
        raise ValueError(f"{min(unlisted)} is not in the manifest.")
    if len(names) != len(set(names)):
        raise ValueError("a name is in it twice.")
    for name, member in expected.items():
        with archive.open(name) as content:
            if archive.getinfo(name).file_size != member.size or checksum(content) != member.sha256:
                raise ValueError(f"{name} does not match its checksum.")
