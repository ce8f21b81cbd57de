from django.utils.translation import gettext_lazy as _

from offgrid import models
from tenants.audit import Subject, leave_out, track

track(models.Study, Subject("study", _("Off-grid study"), page="study-results", fields=()))
track(models.Technology, Subject("technology", _("Technology"), str, is_starter=lambda row: row.is_starter))
leave_out(models.Community, models.Outcome, models.OutcomeRow, models.Workbook)
