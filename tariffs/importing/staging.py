"""A file waits on disk between its preview and its import. Each step is a job, and jobs are the record."""

from collections.abc import Iterable
from datetime import timedelta
from pathlib import Path
from typing import Any
from uuid import UUID, uuid4

from django.conf import settings
from django.db.models import QuerySet
from django.utils import timezone

from calculations.errors import InputError, refusal
from calculations.notes import Json
from readers.tables import Limits
from tariffs.importing import services
from tenants.jobs import enqueue
from tenants.models import Company, Job, User

KIND = "tariff-import"
KEPT_FOR = timedelta(days=7)


def _folder() -> Path:
    folder = Path(settings.MEDIA_ROOT) / "tariff-imports"
    folder.mkdir(parents=True, exist_ok=True)
    return folder


def _path(job: Job) -> Path:
    return _folder() / UUID(job.payload["file"]).hex


def _spool(path: Path, chunks: Iterable[bytes], largest: int) -> None:
    limits, size = Limits(bytes=largest), 0
    try:
        with path.open("wb") as file:
            for chunk in chunks:
                limits.check_bytes(size := size + len(chunk))
                file.write(chunk)
    except BaseException:
        path.unlink(missing_ok=True)
        raise


def discard_old_files() -> None:
    oldest = (timezone.now() - KEPT_FOR).timestamp()
    for path in _folder().iterdir():
        if path.stat().st_mtime < oldest:
            path.unlink(missing_ok=True)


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
    _spool(_folder() / file, chunks, services.largest_file(company))
    return _start(company, user, file=file, name=name[:200], date_order=date_order)


def stage_download(url: str, name: str, *, apply: bool) -> Job:
    return _start(None, None, file=uuid4().hex, name=name[:200], url=url, apply=apply)


def can_apply(job: Job) -> bool:
    result = job.result or {}
    return bool(result.get("changes")) and not result["applied"] and _path(job).exists()


def confirm(previewed: Job, user: User) -> Job:
    """Applies what that preview showed, as this user."""
    kept = {key: previewed.payload.get(key) for key in ("file", "name", "date_order")}
    reviewed = (previewed.result or {})["fingerprint"]
    return _start(previewed.company, user, **kept, apply=True, reviewed=reviewed)


def run(job: Job) -> Json:
    path, payload = _path(job), job.payload
    try:
        if payload.get("url"):
            from tariffs.importing.downloading import fetch

            _spool(path, fetch(payload["url"], lambda: job.report(0)), settings.ANEEL_DOWNLOAD_MAX_MB * 2**20)
        if not path.exists():
            raise refusal("", "The file is no longer kept. Upload it again.")
        reading = services.read_file(
            path,
            payload["name"],
            job.company,
            lambda share: job.report(0.9 * share),
            payload.get("date_order"),
        )
        job.report(0.9)
        if payload.get("apply"):
            outcome = services.apply(reading, payload["name"], job.company, job.user, payload.get("reviewed"))
        else:
            outcome = services.preview(reading, job.company)
    except InputError:
        path.unlink(missing_ok=True)
        raise
    if outcome["applied"] or not outcome["changes"]:
        path.unlink(missing_ok=True)
    return outcome
