from monitoring.models import Plant
from monitoring.reports.models import AnnualReview
from monitoring.reports.monthly import create_link
from monitoring.reports.reviews import Evidence, new_review, work_out
from tenants.models import Company


def load(company: Company) -> None:
    """One review and one link. Their PDFs are rendered when first asked for."""
    if AnnualReview.objects.exists():
        return
    for plant in Plant.objects.filter(is_demo=True).order_by("-has_money", "pk"):
        evidence = Evidence(plant)
        if ready := [year.number for year in evidence.years if not evidence.obstacle(year.number)]:
            review = new_review(plant, ready[-1])
            review.save()
            work_out(review)
            last = [month for month in evidence.months if month.is_finished][-1]
            create_link(plant, f"{last.first_day:%Y-%m}")
            return
