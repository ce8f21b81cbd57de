"""A file waits in storage between its preview and its import. Each step is a job, and jobs are the record."""

from collections.abc import Iterable, Iterator
from contextlib import contextmanager
from datetime import timedelta
from pathlib import Path
from tempfile import NamedTemporaryFile
from typing import Any
from uuid import UUID, uuid4

from django.conf import settings
from django.core.files import File
from django.core.files.storage import default_storage
from django.db.models import QuerySet
from django.utils import timezone

from calculations.errors import InputError, refusal
from calculations.notes import Json
from readers.tables import Limits
from tariffs.importing import services
from tenants.jobs import enqueue
from tenants.models import Company, Job, User

KIND = "tariff-import"
FOLDER = "tariff-imports"
KEPT_FOR = timedelta(days=7)


def _name(file: str) -> str:
    return f"{FOLDER}/{UUID(file).hex}"


@contextmanager
def _spooled(chunks: Iterable[bytes], largest: int) -> Iterator[Path]:
    """A temporary file on this machine, because the readers go back and forth in it."""
    limits, size = Limits(bytes=largest), 0
    with NamedTemporaryFile(prefix="girassol-tariffs-") as file:
        for chunk in chunks:
            limits.check_bytes(size := size + len(chunk))
            file.write(chunk)
        file.flush()
        yield Path(file.name)


def _keep(name: str, path: Path) -> None:
    # An earlier attempt of the same job may have left its copy.
    default_storage.delete(name)
    try:
        with path.open("rb") as file:
            default_storage.save(name, File(file))
    except BaseException:
        default_storage.delete(name)
        raise


def _kept_chunks(name: str) -> Iterator[bytes]:
    try:
        with default_storage.open(name) as file:
            yield from file.chunks()
    except FileNotFoundError:
        raise refusal("", "The file is no longer kept. Upload it again.") from None


def discard_old_files() -> None:
    oldest = timezone.now() - KEPT_FOR
    try:
        _folders, files = default_storage.listdir(FOLDER)
    except FileNotFoundError:
        return
    for name in (f"{FOLDER}/{file}" for file in files):
        try:
            if default_storage.get_modified_time(name) < oldest:
                default_storage.delete(name)
        except Exception:
            # A job may have finished with it since it was listed. Each storage says so in its own way.
            if default_storage.exists(name):
                raise


def imports_of(company: Company | None) -> QuerySet[Job]:
    """Platform jobs are in no company's scope, so the owner is named here."""
    return Job._base_manager.filter(kind=KIND, company=company).select_related("user")


def recent_imports(company: Company | None) -> list[Job]:
    """The latest step of each file."""
    latest: dict[str, Job] = {}
    for job in imports_of(company).order_by("-pk")[:40]:
        latest.setdefault(job.payload["file"], job)
    return list(latest.values())


def _start(company: Company | None, user: User | None, **payload: Any) -> Job:
    return enqueue(company, KIND, payload, user)


def stage_upload(
    chunks: Iterable[bytes], name: str, company: Company | None, user: User, date_order: str | None = None
) -> Job:
    discard_old_files()
    file = uuid4().hex
    with _spooled(chunks, services.largest_file(company)) as path:
        _keep(_name(file), path)
    return _start(company, user, file=file, name=name[:200], date_order=date_order)


def stage_download(url: str, name: str, *, apply: bool) -> Job:
    return _start(None, None, file=uuid4().hex, name=name[:200], url=url, apply=apply)


def _awaits_review(outcome: Json) -> bool:
    return bool(outcome.get("changes")) and not outcome["applied"]


def can_apply(job: Job) -> bool:
    return _awaits_review(job.result or {}) and default_storage.exists(_name(job.payload["file"]))


def confirm(previewed: Job, user: User) -> Job:
    """Applies what that preview showed, as this user."""
    kept = {key: previewed.payload.get(key) for key in ("file", "name", "date_order")}
    reviewed = (previewed.result or {})["fingerprint"]
    return _start(previewed.company, user, **kept, apply=True, reviewed=reviewed)


def run(job: Job) -> Json:
    name, url = _name(job.payload["file"]), job.payload.get("url")
    if url:
        from tariffs.importing.downloading import fetch

        local_copy = _spooled(fetch(url, lambda: job.report(0)), settings.ANEEL_DOWNLOAD_MAX_MB * 2**20)
    else:
        local_copy = _spooled(_kept_chunks(name), services.largest_file(job.company))
    try:
        with local_copy as path:
            outcome = _import(job, path)
            if url and _awaits_review(outcome):
                _keep(name, path)
    except InputError:
        default_storage.delete(name)
        raise
    if not _awaits_review(outcome):
        default_storage.delete(name)
    return outcome


def _import(job: Job, path: Path) -> Json:
    payload = job.payload
    reading = services.read_file(
        path, payload["name"], job.company, lambda share: job.report(0.9 * share), payload.get("date_order")
    )
    job.report(0.9)
    if payload.get("apply"):
        return services.apply(reading, payload["name"], job.company, job.user, payload.get("reviewed"))
    return services.preview(reading, job.company)
