"""An upload's life: created, read, corrected, confirmed, deleted. All but the sweep need the company's scope open."""

import re
from collections.abc import Sequence
from datetime import timedelta
from pathlib import PurePosixPath

from django.core.files.base import ContentFile, File
from django.core.files.storage import default_storage
from django.db import transaction
from django.db.models import F, QuerySet
from django.utils import timezone

from calculations.errors import InputError, refusal
from calculations.notes import Json
from calculations.progress import Progress, unwatched
from readers.series import Series
from tenants import jobs
from tenants.models import Company, Job, User
from tenants.scoping import company_scope
from ui import formats
from uploads import limits, packing, reading
from uploads.models import Kind, Original, State, Upload
from uploads.options import checked_options

KEEP_UNCONFIRMED = timedelta(days=3)
SUBJECT = re.compile(r"[a-z][a-z_-]{0,19}:[\w-]{1,39}", re.ASCII)


def create_upload(
    company: Company,
    kind: str,
    files: Sequence[File | tuple[str, bytes]],
    options: Json | None = None,
    user: User | None = None,
    subject: str = "",
    name: str = "",
) -> Upload:
    """Stores the files and reads them: small ones now, others in a job. `state` tells how the reading went."""
    if kind not in Kind.values:
        raise refusal("kind", "Choose one of: {choices}.", choices=", ".join(Kind.values))
    if subject and not SUBJECT.fullmatch(subject):
        raise refusal("subject", "Give a subject such as “client:12”.")
    given = [ContentFile(file[1], file[0]) if isinstance(file, tuple) else file for file in files]
    limits.check_files(given)
    upload = Upload(
        company=company,
        kind=kind,
        name=_tidy(name)[:120] or _name_for(given),
        subject=subject,
        options=checked_options(company, kind, options or {}),
        user=user,
    )
    # Installations without a scheduler are swept here.
    _delete(_abandoned(Upload.objects.all()))
    _store(upload, given)
    return _start_reading(upload, user)


def _tidy(text: str | None) -> str:
    return " ".join("".join(sign if sign.isprintable() else " " for sign in text or "").split())


def _name_for(files: Sequence[File]) -> str:
    stem = PurePosixPath(_tidy(files[0].name)).stem[:110] or formats.NO_VALUE
    return stem if len(files) == 1 else f"{stem} (+{len(files) - 1})"


def _store(upload: Upload, files: Sequence[File]) -> None:
    originals = [
        Original(company=upload.company, upload=upload, name=_tidy(file.name)[-255:], size=file.size)
        for file in files
    ]
    try:
        for original, file in zip(originals, files, strict=True):
            original.content.save("original", file, save=False)
        with transaction.atomic():
            upload.save()
            Original.objects.bulk_create(originals)
    except Exception:
        for original in originals:
            original.content.delete(save=False)
        raise


def _start_reading(upload: Upload, user: User | None) -> Upload:
    if sum(original.size for original in upload.originals.all()) <= limits.READ_AT_ONCE_BYTES:
        read_and_store(upload.pk, upload.version)
    else:
        kind = "read_production" if upload.kind == Kind.PRODUCTION else "read_upload"
        with transaction.atomic():
            job = jobs.enqueue(upload.company, kind, {"upload": upload.pk, "version": upload.version}, user)
            Upload.objects.filter(pk=upload.pk, version=upload.version).update(job=job)
    upload.refresh_from_db()
    return upload


def read_and_store(upload_id: int, version: int, progress: Progress = unwatched) -> None:
    """Does nothing to an upload that has since been read, corrected or deleted."""
    waiting = Upload.objects.filter(pk=upload_id, version=version, state=State.READING)
    if (upload := waiting.first()) is None:
        return
    files = []
    for original in upload.originals.all():
        with original.content.open("rb") as content:
            files.append((original.name, content.read()))
    progress(0.2)
    outcome = reading.read(upload.kind, files, upload.options)
    progress(0.9)
    waiting.update(state=outcome.state, report=outcome.report, parsed=outcome.parsed)


def _change(upload: Upload, **values: object) -> None:
    if not Upload.objects.filter(pk=upload.pk).exclude(state=State.CONFIRMED).update(**values):
        raise refusal("", "A confirmed upload cannot be changed. Upload the files again.")
    upload.refresh_from_db()


def rename(upload: Upload, name: str) -> None:
    _change(upload, name=_tidy(name)[:120] or upload.name)


def read_again(upload: Upload, options: Json, user: User | None = None) -> Upload:
    """`options` replaces all earlier corrections."""
    options = checked_options(upload.company, upload.kind, options)
    earlier_job = upload.job
    _change(upload, options=options, version=F("version") + 1, state=State.READING, parsed=b"", job=None)
    if earlier_job:
        jobs.cancel(earlier_job)
    return _start_reading(upload, user)


def confirm(upload: Upload, version: int | None = None) -> Upload:
    """Freezes the reading that the caller saw: `version`, or else the one in `upload`. Safe to repeat."""
    seen = upload.version if version is None else version
    Upload.objects.filter(pk=upload.pk, version=seen, state=State.READY).update(state=State.CONFIRMED)
    upload.refresh_from_db()
    if upload.version != seen:
        raise refusal("", "The files were read again in the meantime. Check the new reading.")
    if upload.state == State.READING:
        raise refusal("", "The files are still being read.")
    if not upload.is_confirmed:
        raise problems_of(upload)
    return upload


def problems_of(upload: Upload) -> InputError:
    """Why a reading ended in a doubt or a refusal."""
    return reading.stored_error(upload.report)


def label(upload: Upload) -> str:
    return f"{upload.name} · {formats.day(upload.created_at, 'short')}"


def choices(kind: str, subject: str | None = None) -> list[tuple[int, str]]:
    """Confirmed uploads, newest first. With a subject: its own, and those that are nobody's."""
    uploads = Upload.objects.filter(kind=kind, state=State.CONFIRMED).only("name", "created_at")
    if subject is not None:
        uploads = uploads.filter(subject__in=[subject, ""])
    return [(upload.pk, label(upload)) for upload in uploads]


def series_of(upload: Upload) -> Series:
    if upload.kind == Kind.WEATHER or not upload.is_read:
        raise refusal("upload", "“{name}” holds no series that was read.", name=upload.name)
    return packing.unpack_series(upload.parsed, upload.report)


def uploads_of(subject: str) -> QuerySet[Upload]:
    return Upload.objects.filter(subject=subject).exclude(subject="").defer("parsed")


def delete_upload(upload: Upload) -> None:
    _delete(Upload.objects.filter(pk=upload.pk))


def erase_subject(subject: str) -> int:
    """Deletes a subject's uploads with their files, and returns how many."""
    return _delete(uploads_of(subject))


@transaction.atomic
def _delete(uploads: QuerySet[Upload]) -> int:
    ids = list(uploads.values_list("pk", flat=True))
    stored = list(Original.objects.filter(upload__in=ids).values_list("content", flat=True))
    for job in Job.objects.filter(pk__in=uploads.values("job")):
        jobs.cancel(job)
    Upload.objects.filter(pk__in=ids).defer("parsed").delete()

    def remove_files() -> None:
        for name in stored:
            default_storage.delete(name)

    transaction.on_commit(remove_files)
    return len(ids)


def _abandoned(uploads: QuerySet[Upload]) -> QuerySet[Upload]:
    return uploads.exclude(state=State.CONFIRMED).filter(created_at__lt=timezone.now() - KEEP_UNCONFIRMED)


def sweep_unconfirmed() -> int:
    deleted = 0
    for company in Company.objects.filter(pk__in=_abandoned(Upload._base_manager.all()).values("company")):
        with company_scope(company):
            deleted += _delete(_abandoned(Upload.objects.all()))
    return deleted
