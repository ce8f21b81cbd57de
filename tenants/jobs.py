"""Slow work. The row is the truth; a message to the worker only says that it is time to look at it."""

import logging
from collections.abc import Callable
from dataclasses import dataclass
from datetime import timedelta
from typing import Any
from uuid import uuid4

from celery import shared_task
from django.conf import settings
from django.db import connection, transaction
from django.db.models import F, QuerySet
from django.utils import timezone, translation
from django.utils.translation import gettext

from calculations.errors import InputError
from tenants import audit
from tenants.access import Access, Permission
from tenants.job_turns import next_in_turn
from tenants.models import Company, Job, JobCancelled, User
from tenants.scoping import company_scope
from ui.notes import note_text

logger = logging.getLogger(__name__)

Handler = Callable[[Job], dict[str, Any] | None]
State = Job.State

# A quick job takes seconds and someone is waiting for it. Everything else is bulk.
QUICK, BULK = "quick", "bulk"
RESEND_AFTER = timedelta(minutes=1)
DEAD_AFTER = timedelta(minutes=5)
QUICK_DEAD_AFTER = timedelta(minutes=1)


@dataclass(frozen=True)
class Kind:
    handler: Handler
    permission: Permission
    max_attempts: int
    queue: str


KINDS: dict[str, Kind] = {}


def job_handler(
    kind: str, permission: Permission = Permission.MANAGE, max_attempts: int = 3, queue: str = BULK
) -> Callable[[Handler], Handler]:
    """Registers a handler, which must be safe to run again. Roles with `permission` see its jobs."""

    def register(handler: Handler) -> Handler:
        KINDS[kind] = Kind(handler, permission, max_attempts, queue)
        return handler

    return register


def visible_jobs(access: Access) -> QuerySet[Job]:
    return Job.objects.filter(kind__in=[name for name, kind in KINDS.items() if access.can(kind.permission)])


def _all_jobs() -> QuerySet[Job]:
    """Across companies: workers and the sweep start outside any scope."""
    return Job._base_manager.all()


def _queue_of(job: Job) -> str:
    return KINDS[job.kind].queue if job.kind in KINDS else BULK


def _jobs_of(queue: str) -> QuerySet[Job]:
    quick = [name for name, kind in KINDS.items() if kind.queue == QUICK]
    return _all_jobs().filter(kind__in=quick) if queue == QUICK else _all_jobs().exclude(kind__in=quick)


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
    now = timezone.now()
    changed = stopped.update(
        state=State.QUEUED, attempts=0, progress=0, error="", finished_at=None, due_at=now, heartbeat_at=now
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
        _send(job)
        if settings.CELERY_TASK_ALWAYS_EAGER:
            job.refresh_from_db()

    transaction.on_commit(send)


def _send(job: Job, delay_seconds: float = 0) -> None:
    if settings.CELERY_TASK_ALWAYS_EAGER:
        run(job.pk)
    else:
        _offer_turn(_queue_of(job), delay_seconds)


def _offer_turn(queue: str, delay_seconds: float = 0) -> None:
    try:
        take_turn.apply_async([queue], queue=queue, countdown=delay_seconds or None, retry=False)
    except Exception as error:
        logger.warning("The broker took no message, so a job waits for the sweep: %s", error)


@shared_task
def take_turn(queue: str) -> None:
    """Runs one job. A message names none, since the broker's order would be first come, first served."""
    most_at_once = settings.BULK_JOBS_PER_COMPANY if queue == BULK else None
    while (job_id := next_in_turn(_jobs_of(queue), most_at_once)) is not None:
        if run(job_id):
            break
    # A message that found its company at the limit was spent for nothing.
    if job_id and most_at_once and next_in_turn(_jobs_of(queue), most_at_once):
        _offer_turn(queue)


def run(job_id: int) -> bool:
    """Runs a job if it is waiting. False if another run has taken it."""
    claim, now = uuid4(), timezone.now()
    waiting = _all_jobs().filter(pk=job_id, state=State.QUEUED)
    waiting.update(
        state=State.RUNNING, claim=claim, attempts=F("attempts") + 1, started_at=now, heartbeat_at=now
    )
    job = _all_jobs().select_related("company", "user").filter(pk=job_id, claim=claim).first()
    if job is None:
        return False
    with company_scope(job.company), translation.override(job.language), audit.acting_as(job.user):
        try:
            result = KINDS[job.kind].handler(job)
            job.this_run().update(state=State.DONE, progress=1, result=result, finished_at=timezone.now())
        except JobCancelled:
            pass
        except InputError as error:
            _fail(job.this_run(), "\n".join(note_text(problem.note) for problem in error.problems))
        except Exception:
            logger.exception("Job %s failed on attempt %s", job, job.attempts)
            _drop_broken_connection()
            delay_seconds = settings.JOB_RETRY_SECONDS * job.attempts
            if _queue_again_or_fail(job, job.this_run(), delay_seconds):
                _send(job, delay_seconds)
    return True


def _drop_broken_connection() -> None:
    if connection.connection and not connection.in_atomic_block and not connection.is_usable():
        connection.close()


def _fail(row: QuerySet[Job], message: str) -> None:
    row.update(state=State.FAILED, error=message, finished_at=timezone.now())


def _queue_again_or_fail(job: Job, row: QuerySet[Job], delay_seconds: float = 0) -> bool:
    if job.kind in KINDS and job.attempts < KINDS[job.kind].max_attempts:
        due = timezone.now() + timedelta(seconds=delay_seconds)
        return bool(row.update(state=State.QUEUED, progress=0, due_at=due, heartbeat_at=due))
    with translation.override(job.language):
        # The exception's own text may hold paths or other people's data, so it goes to the log only.
        _fail(row, gettext("Something went wrong on our side. Try again in a moment."))
    return False


def sweep() -> int:
    """Sends again the jobs whose worker died or whose message was lost, and returns how many."""
    now = timezone.now()
    due = []
    for queue, patience in ((QUICK, QUICK_DEAD_AFTER), (BULK, DEAD_AFTER)):
        silent = _jobs_of(queue).filter(state=State.RUNNING, heartbeat_at__lt=now - patience)
        due += [job for job in silent if _queue_again_or_fail(job, silent & job.this_run())]
    lost = _all_jobs().filter(state=State.QUEUED, heartbeat_at__lt=now - RESEND_AFTER)
    due += [job for job in lost.only("kind") if lost.filter(pk=job.pk).update(heartbeat_at=now)]
    for job in sorted(due, key=lambda job: (_queue_of(job) != QUICK, job.pk)):
        _send(job)
    return len(due)
