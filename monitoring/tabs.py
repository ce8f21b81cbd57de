"""The tabs of a plant's page. A page extends `monitoring/plant_base.html` and is given `plant`."""

from django.utils.translation import gettext_lazy as _

# A label, a route that takes the plant's id, and the beginnings of the route names that the tab stands for.
PLANT_TABS = [
    (_("Overview"), "plant-detail", ("plant-detail",)),
    (_("History"), "plant-history", ("plant-history",)),
    (_("Readings"), "plant-readings", ("plant-readings",)),
    (_("Irradiation"), "plant-sun", ("plant-sun",)),
    (_("Alerts"), "plant-alerts", ("plant-alerts", "plant-alert-")),
    (_("Reports"), "plant-reports", ("plant-report", "plant-review")),
    (_("Verified savings"), "plant-verification", ("plant-verification",)),
]
