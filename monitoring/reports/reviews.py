"""The annual review: whether a year is ready for it, its job, and whether it still holds."""

from dataclasses import dataclass
from functools import cached_property

from django.db import transaction
from django.utils import timezone

from calculations.confidential import public_result
from calculations.errors import InputError, refusal
from calculations.notes import Json
from monitoring.models import Plant
from monitoring.readings.services import lock
from monitoring.reports.facts import WHOLE, digest, forecast, is_covered, period_facts
from monitoring.reports.models import AnnualReview
from monitoring.reports.verification import plan_facts, plan_of, verify
from monitoring.yields import Period, history
from tenants.jobs import enqueue
from tenants.models import Job, User

REVIEW_JOB = "plant_review"


@dataclass
class Evidence:
    """All that a plant's reviews rest on, read once."""

    plant: Plant

    def __post_init__(self) -> None:
        past = history(self.plant)
        self.months, self.years, self.plan = past.months(), past.years(), plan_of(self.plant)

    @cached_property
    def _month_facts(self) -> list[Json]:
        return [period_facts(month) for month in self.months]

    def months_of(self, year: int) -> list[Json]:
        return self._month_facts[12 * (year - 1) : 12 * year]

    def ready_year(self, year: int) -> Period:
        if not 1 <= year <= len(self.years):
            raise refusal("year", "This operating year has not begun.")
        period = self.years[year - 1]
        if not period.is_finished:
            raise refusal("year", "This operating year has not ended yet.")
        if period.plant_yield is None:
            raise refusal("year", "This year has no readings.")
        if not is_covered(period.coverage):
            raise refusal(
                "year",
                "A review needs readings for 90% of the year, and there are {share}%. Gaps: {months}.",
                share=int(100 * period.coverage),
                months=", ".join(m["month"] for m in self.months_of(year) if m["coverage"] < WHOLE),
            )
        return period

    def obstacle(self, year: int) -> Json | None:
        try:
            self.ready_year(year)
        except InputError as error:
            return error.problems[0].note.as_json()
        return None

    def digest(self, review: AnnualReview) -> str:
        return digest([self._month_facts[: 12 * review.year], plan_facts(self.plan), review.irr_floor])

    def is_stale(self, review: AnnualReview) -> bool:
        return review.result is not None and review.digest != self.digest(review)


def _usual_floor(plant: Plant) -> float:
    from calculations.monitoring.reforecast import USUAL_IRR_FLOOR

    if last := plant.reviews.defer("result").last():
        return last.irr_floor
    stated = (plant.document.get("sizing") or {}).get("min_irr")
    return USUAL_IRR_FLOOR if stated is None else stated


@transaction.atomic
def start_review(plant: Plant, year: int, user: User | None, irr_floor: float | None = None) -> AnnualReview:
    """Starts no job for a review that still holds, or that is under way."""
    lock(plant)
    evidence = Evidence(plant)
    evidence.ready_year(year)
    review = plant.reviews.filter(year=year).first() or new_review(plant, year)
    if irr_floor is not None:
        review.irr_floor = irr_floor
    if review.digest != evidence.digest(review) and not (review.job and review.job.is_active):
        review.job = enqueue(plant.company, REVIEW_JOB, {"plant": plant.pk, "year": year}, user)
    review.save()
    return review


def new_review(plant: Plant, year: int) -> AnnualReview:
    return AnnualReview(plant=plant, year=year, irr_floor=_usual_floor(plant))


def run_review(job: Job) -> None:
    if review := AnnualReview.objects.filter(job=job).first():
        work_out(review)


def work_out(review: AnnualReview) -> None:
    plant, year = review.plant, review.year
    evidence = Evidence(plant)
    result = period_facts(evidence.ready_year(year)) | {
        "year": year,
        "started_on": plant.started_on.isoformat(),
        "months": evidence.months_of(year),
        "money": _money(evidence, review),
        "verification": verify(evidence.plan, year, evidence.months),
    }
    del result["month"]
    AnnualReview.objects.filter(pk=review.pk).update(
        result=result, digest=evidence.digest(review), reviewed_at=timezone.now()
    )


def _money(evidence: Evidence, review: AnnualReview) -> Json | None:
    if not evidence.plant.has_money:
        return None
    promise = forecast(evidence.plant)
    if review.year > promise.quote.years:
        return None
    # Earlier years count as measured whether or not they were reviewed, so the order of reviews does not matter.
    yields = [y.plant_yield if is_covered(y.coverage) else None for y in evidence.years[: review.year]]
    return promise.review(yields, review.irr_floor) | {"start": promise.quote.start}


def result_for(review: AnnualReview, *, sees_confidential: bool) -> Json | None:
    return review.result if sees_confidential or review.result is None else public_result(review.result)
