from django.utils.translation import gettext_lazy as _

from monitoring import models
from monitoring.reports import models as reports
from tenants.audit import Subject, leave_out, track

# A plant is often named after its owner, so its name is not stored.
track(models.Plant, Subject("plant", _("Plant"), page="plant-detail", ignored=("last_data_on", "warnings")))
track(models.Limits, Subject("monitoring_limits", _("Monitoring"), is_settings=True))
track(reports.ReportLink, Subject("report_link", _("Report link"), lambda row: row.month, fields=()))
track(reports.VerificationPlan, Subject("verification_plan", _("Verification plan")))
# monitoring.readings records these against their plant.
leave_out(models.Import, models.Irradiation)
# Calculated, or with a history of their own.
leave_out(models.Day, models.Alert, models.AlertNote, reports.AnnualReview)
