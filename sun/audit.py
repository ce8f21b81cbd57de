from django.utils.translation import gettext_lazy as _

from sun import models
from tenants.audit import Subject, leave_out, track

track(models.Atlas, Subject("atlas", _("Sun data"), fields=()))
leave_out(models.AtlasTile)
