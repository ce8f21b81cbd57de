"""Background work on a proposal, whose outcome holds for one version of it."""

from collections.abc import Callable
from typing import Any, TypeVar

from django.db import transaction

from calculations.notes import Json
from proposals.drafts.services import locked
from proposals.models import Proposal
from proposals.models.studies import Study
from proposals.standalone.guards import require_grid
from tenants.jobs import cancel, enqueue
from tenants.models import Job, User

StudyT = TypeVar("StudyT", bound=Study)


def study_of(model: type[StudyT], proposal: Proposal) -> StudyT | None:
    return model.objects.select_related("proposal", "job").filter(proposal=proposal).first()


def start_study(model: type[Study], kind: str, proposal: Proposal, user: User | None, **inputs: Any) -> None:
    """`inputs` are fields of the model. Asking the same again while its job is under way starts no second one."""
    require_grid(proposal)
    with transaction.atomic():
        proposal = locked(proposal)
        study = study_of(model, proposal) or model(proposal=proposal)
        if study.job and study.job.is_active:
            if not study.is_stale and all(getattr(study, name) == value for name, value in inputs.items()):
                return
            cancel(study.job)
        for name, value in inputs.items():
            setattr(study, name, value)
        study.proposal_version, study.result = proposal.version, None
        study.job = enqueue(proposal.company, kind, {"proposal": proposal.pk}, user)
        study.save()


def run_study(model: type[StudyT], job: Job, work: Callable[[StudyT], Json]) -> None:
    """Does nothing if the proposal was deleted, or a later job has taken this one's place."""
    own = model.objects.select_related("proposal").filter(job=job)
    if study := own.first():
        own.update(result=work(study), proposal_version=study.proposal.version)


def study_state(study: Study | None) -> Json:
    """What the API says of any study."""
    if study is None:
        return {"job": None, "proposal_version": None, "is_stale": False}
    return {"job": study.job_id, "proposal_version": study.proposal_version, "is_stale": study.is_stale}


def fresh_result(study: Study | None) -> Json | None:
    return study.result if study and not study.is_stale else None
