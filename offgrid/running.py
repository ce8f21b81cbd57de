"""Calculates a study as a job, and keeps its outcome."""

from django.db import transaction
from django.utils import timezone, translation

from calculations.errors import InputError, refusal
from calculations.notes import Json, Remarks
from calculations.offgrid.study import run_study
from calculations.progress import Progress, unwatched
from offgrid.climate import fill_climate
from offgrid.exports import Report, render
from offgrid.models import Outcome, OutcomeRow, Study, Workbook
from offgrid.results.overview import overview, ranks
from offgrid.studies import check_technologies, name_key, whole_document
from offgrid.tasks import STUDY_JOB, WORKBOOK_JOB
from tenants.jobs import enqueue
from tenants.models import Job, User

INLINE_WORKBOOK_OPTIONS = 2500
"""Communities times technologies. A larger workbook is written by a job."""


def outcome_of(study: Study) -> Outcome | None:
    return Outcome.objects.defer("document").filter(study=study).first()


def current_outcome(study: Study) -> Outcome:
    """Stale figures may be seen under their warning, but do not leave the portal."""
    outcome = outcome_of(study)
    if outcome is None or outcome.version != study.version:
        raise refusal("", "Calculate the study first.")
    return outcome


def start(study: Study, user: User | None) -> Job:
    """The job that calculates the study as it stands. Asking twice gives the same one."""
    with transaction.atomic():
        study = Study.objects.select_for_update().get(pk=study.pk)
        check_technologies(list(study.technologies.all()), study.document["currency"])
        if not study.communities.exists():
            raise refusal("communities", "Add at least one community.")
        job = study.job
        if not (job and job.is_active and job.payload["version"] == study.version):
            job = enqueue(study.company, STUDY_JOB, {"study": study.pk, "version": study.version}, user)
            Study.objects.filter(pk=study.pk).update(job=job)
    return job


def calculate(study: Study, progress: Progress = unwatched) -> None:
    # The version was read first, so an edit from here on leaves this outcome stale.
    document, remarks = whole_document(study), Remarks()
    fill_climate(document, remarks, lambda share: progress(0.5 * share))
    try:
        result = run_study(document, remarks, lambda share: progress(0.5 + 0.4 * share))
    except InputError as error:
        raise _by_name(error, document) from None
    _keep(study, document, result)


def _by_name(error: InputError, document: Json) -> InputError:
    """A page has no use for an index into the document."""
    match error.problems[0].path.split("."):
        case ["communities", index, "distance_km" | "travel_hours"]:
            return refusal(
                "",
                "“{name}” lacks its distance or travel time. Type them, or set a supply town in the settings.",
                name=document["communities"][int(index)]["name"],
            )
    return error


def _keep(study: Study, document: Json, result: Json) -> None:
    def without_communities(whole: Json) -> Json:
        return {key: value for key, value in whole.items() if key != "communities"}

    outcome = Outcome(
        study=study,
        version=study.version,
        document=without_communities(document),
        result=without_communities(result),
        overview=overview(document, result),
    )
    places = result["communities"]
    with transaction.atomic():
        still_there = Study.objects.select_for_update().filter(pk=study.pk).exists()
        if not still_there or Outcome.objects.filter(study=study, version__gt=study.version).exists():
            return
        Outcome.objects.filter(study=study).delete()
        outcome.save()
        rows = (
            OutcomeRow(
                outcome=outcome,
                position=position,
                rank=rank,
                key=name_key(place["name"]),
                best=place["best"] or "",
                result=place,
            )
            for position, (place, rank) in enumerate(zip(places, ranks(places), strict=True))
        )
        OutcomeRow.objects.bulk_create(rows, batch_size=500)


def whole_result(outcome: Outcome) -> Json:
    return outcome.result | {"communities": list(outcome.rows.values_list("result", flat=True))}


def _report(outcome: Outcome) -> Report:
    day = timezone.localdate(outcome.calculated_at)
    return Report(outcome.study.name, outcome.company, day, outcome.document, whole_result(outcome))


def export(study: Study, form: str, user: User | None) -> bytes | Job:
    """The file, or the job that is writing it."""
    outcome = current_outcome(study)
    options = outcome.overview["count"] * len(outcome.result["technologies"])
    if form != "xlsx" or options <= INLINE_WORKBOOK_OPTIONS:
        return render(form, _report(outcome))
    with transaction.atomic():
        book, _new = Workbook.objects.select_for_update().get_or_create(
            outcome=outcome, language=translation.get_language()
        )
        job = book.job
        if job is None:
            job = book.job = enqueue(study.company, WORKBOOK_JOB, {"workbook": book.pk}, user)
            book.save(update_fields=["job"])
    book.refresh_from_db()
    return bytes(book.content) or job


def write_workbook(book: Workbook) -> None:
    Workbook.objects.filter(pk=book.pk).update(content=render("xlsx", _report(book.outcome)))
