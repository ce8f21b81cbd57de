from django.urls import path

from monitoring.reports import api, customer, views

PAGE, API = "plants/<int:plant_id>/", "plants/<int:id>/"
YEAR, LINK = "reviews/<int:year>/", "reports/<int:link_id>/"

public_patterns = [
    path("r/<slug:token>/", customer.report_page, name="customer-report"),
    path("r/<slug:token>/pdf/", customer.report_pdf, name="customer-report-pdf"),
]
company_patterns = [
    path(f"{PAGE}reports/", views.reports, name="plant-reports"),
    path(f"{PAGE}{LINK}", views.link, name="plant-report-link"),
    path(f"{PAGE}{LINK}revoke/", views.link_revoke, name="plant-report-revoke"),
    path(f"{PAGE}{YEAR}", views.review, name="plant-review"),
    path(f"{PAGE}{YEAR}start/", views.review_start, name="plant-review-start"),
    path(f"{PAGE}{YEAR}pdf/", views.review_pdf, name="plant-review-pdf"),
    path(f"{PAGE}{YEAR}internal/", views.review_pdf, {"is_internal": True}, name="plant-review-internal"),
    path(f"{PAGE}verification/", views.verification, name="plant-verification"),
]
api_patterns = [
    path(f"{API}reviews/", api.Reviews.as_view(), name="api-plant-reviews"),
    path(f"{API}{YEAR}", api.Review.as_view(), name="api-plant-review"),
    path(f"{API}{YEAR}pdf/", api.ReviewPdf.as_view(), name="api-plant-review-pdf"),
    path(f"{API}{YEAR}internal/", api.InternalReviewPdf.as_view(), name="api-plant-review-internal"),
    path(f"{API}reports/", api.Reports.as_view(), name="api-plant-reports"),
    path(f"{API}{LINK}", api.Report.as_view(), name="api-plant-report"),
    path(f"{API}{LINK}email/", api.ReportEmail.as_view(), name="api-plant-report-email"),
    path(f"{API}verification/", api.Plan.as_view(), name="api-plant-verification"),
    path(f"{API}verification/<int:year>/", api.VerifiedSavings.as_view(), name="api-plant-verified"),
]
