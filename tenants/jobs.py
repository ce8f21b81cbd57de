"""Slow work. The row is the truth; a message to the worker only says that it is time to look at it."""

import logging
from collections.abc import Callable
from dataclasses import dataclass
from datetime import timedelta
from typing import Any
from uuid import uuid4

from celery import shared_task
from django.conf import settings
from django.db import transaction
from django.db.models import F, QuerySet
from django.utils import timezone, translation
from django.utils.translation import gettext

from calculations.errors import InputError
from tenants.access import Access, Permission
from tenants.models import Company, Job, JobCancelled, User
from tenants.scoping import company_scope
from ui.notes import note_text

logger = logging.getLogger(__name__)

Handler = Callable[[Job], dict[str, Any] | None]
State = Job.State

RESEND_AFTER = timedelta(minutes=2)
DEAD_AFTER = timedelta(minutes=5)
RETRY_DELAY_SECONDS = 5


@dataclass(frozen=True)
class Kind:
    handler: Handler
    permission: Permission
    max_attempts: int


KINDS: dict[str, Kind] = {}


def job_handler(
    kind: str, permission: Permission = Permission.MANAGE, max_attempts: int = 3
) -> Callable[[Handler], Handler]:
    """Registers a handler, which must be safe to run again. Roles with `permission` see its jobs."""

    def register(handler: Handler) -> Handler:
        KINDS[kind] = Kind(handler, permission, max_attempts)
        return handler

    return register


def visible_jobs(access: Access) -> QuerySet[Job]:
    return Job.objects.filter(kind__in=[name for name, kind in KINDS.items() if access.can(kind.permission)])


def _all_jobs() -> QuerySet[Job]:
    """Across companies: workers and the sweep start outside any scope."""
    return Job._base_manager.all()


def enqueue(company: Company | None, kind: str, payload: dict[str, Any], user: User | None = None) -> Job:
    if kind not in KINDS:
        raise LookupError(f"No handler is registered for jobs of kind {kind!r}.")
    language = translation.get_language() or settings.LANGUAGE_CODE
    job = Job(company=company, kind=kind, payload=payload, user=user, language=language)
    if company is None:
        with company_scope(None):
            job.save()
    else:
        job.save()
    _send_on_commit(job)
    return job


def retry(job: Job) -> bool:
    """Starts a failed or cancelled job afresh. False if it is in another state."""
    stopped = _all_jobs().filter(pk=job.pk, state__in=[State.FAILED, State.CANCELLED])
    changed = stopped.update(
        state=State.QUEUED, attempts=0, progress=0, error="", finished_at=None, heartbeat_at=timezone.now()
    )
    if changed:
        _send_on_commit(job)
    job.refresh_from_db()
    return bool(changed)


def cancel(job: Job) -> bool:
    """A running handler stops at its next report. False if the job has ended."""
    active = _all_jobs().filter(pk=job.pk, state__in=[State.QUEUED, State.RUNNING])
    changed = active.update(state=State.CANCELLED, finished_at=timezone.now())
    job.refresh_from_db()
    return bool(changed)


def _send_on_commit(job: Job) -> None:
    def send() -> None:
        _send(job.pk)
        if settings.CELERY_TASK_ALWAYS_EAGER:
            job.refresh_from_db()

    transaction.on_commit(send)


def _send(job_id: int, delay_seconds: int | None = None) -> None:
    if settings.CELERY_TASK_ALWAYS_EAGER:
        run(job_id)
        return
    try:
        run.apply_async([job_id], countdown=delay_seconds, retry=False)
    except Exception as error:
        logger.warning("Job %s was not sent, and waits for the sweep: %s", job_id, error)


@shared_task
def run(job_id: int) -> None:
    """Runs a job if it is waiting; does nothing if another run has taken it."""
    claim = uuid4()
    waiting = _all_jobs().filter(pk=job_id, state=State.QUEUED)
    waiting.update(state=State.RUNNING, claim=claim, attempts=F("attempts") + 1, heartbeat_at=timezone.now())
    job = _all_jobs().select_related("company").filter(pk=job_id, claim=claim).first()
    if job is None:
        return
    with company_scope(job.company), translation.override(job.language):
        try:
            result = KINDS[job.kind].handler(job)
            job.this_run().update(state=State.DONE, progress=1, result=result, finished_at=timezone.now())
        except JobCancelled:
            pass
        except InputError as error:
            _fail(job.this_run(), "\n".join(note_text(problem.note) for problem in error.problems))
        except Exception:
            logger.exception("Job %s failed on attempt %s", job, job.attempts)
            if _queue_again_or_fail(job, job.this_run()):
                _send(job.pk, RETRY_DELAY_SECONDS * job.attempts)


def _fail(row: QuerySet[Job], message: str) -> None:
    row.update(state=State.FAILED, error=message, finished_at=timezone.now())


def _queue_again_or_fail(job: Job, row: QuerySet[Job]) -> bool:
    if job.kind in KINDS and job.attempts < KINDS[job.kind].max_attempts:
        return bool(row.update(state=State.QUEUED, progress=0, heartbeat_at=timezone.now()))
    with translation.override(job.language):
        # The exception's own text may hold paths or other people's data, so it goes to the log only.
        _fail(row, gettext("Something went wrong on our side. Try again in a moment."))
    return False


@shared_task
def sweep() -> int:
    """Sends again the jobs whose worker died or whose message was lost, and returns how many."""
    now = timezone.now()
    silent = {"state": State.RUNNING, "heartbeat_at__lt": now - DEAD_AFTER}
    due = [
        job.pk
        for job in _all_jobs().filter(**silent)
        if _queue_again_or_fail(job, job.this_run().filter(**silent))
    ]
    lost = _all_jobs().filter(state=State.QUEUED, heartbeat_at__lt=now - RESEND_AFTER)
    due += [pk for pk in lost.values_list("pk", flat=True) if lost.filter(pk=pk).update(heartbeat_at=now)]
    for job_id in sorted(due):
        _send(job_id)
    return len(due)
