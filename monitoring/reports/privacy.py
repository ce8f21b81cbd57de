import json
from collections.abc import Iterator

from monitoring.reports.models import AnnualReview, ReportLink, VerificationPlan
from monitoring.reports.reviews import result_for
from proposals.models import Client


def erase(client: Client) -> None:
    for model in (ReportLink, AnnualReview, VerificationPlan):
        model.objects.filter(plant__client=client).delete()


def export(client: Client) -> Iterator[tuple[str, bytes]]:
    for plan in VerificationPlan.objects.filter(plant__client=client).exclude(bills=[]):
        yield f"plants/{plan.plant_id}/bills.json", json.dumps(plan.bills, indent=1).encode()
    for review in AnnualReview.objects.filter(plant__client=client, result__isnull=False):
        result = result_for(review, sees_confidential=False)
        yield f"plants/{review.plant_id}/review-{review.year}.json", json.dumps(result, indent=1).encode()
