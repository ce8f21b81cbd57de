from django.utils.translation import gettext as _
from django.utils.translation import gettext_lazy

TIMES_OF_DAY = {
    "all_day": gettext_lazy("Day and night"),
    "morning": gettext_lazy("Morning, 6–12 h"),
    "afternoon": gettext_lazy("Afternoon, 12–18 h"),
    "daytime": gettext_lazy("Daytime, 8–18 h"),
    "evening": gettext_lazy("Evening, 18–23 h"),
    "night": gettext_lazy("Night, 18–6 h"),
}


def off_grid_scope() -> str:
    return _(
        "Panels, batteries, charge controller and inverter\n"
        "Mounting structure, cables and protection devices\n"
        "Installation and commissioning"
    )


def off_grid_exclusions() -> str:
    return _("Replacement batteries\nThe building's own wiring\nA backup generator\nBuilding works")
