from typing import Any

from django import forms
from django.db.models import Q
from django.utils.translation import gettext_lazy as _

from calculations.document.system import MOST_PANELS
from calculations.notes import Json
from proposals.builder.binding import Part, at
from proposals.models import Inverter, Kit, Panel
from proposals.quoting import paths
from proposals.quoting.equipment import AUTOMATIC
from ui.fields import NumberField, NumberListField, PercentField, WholeNumberField


def _key(text: str) -> int | str:
    return text if text == AUTOMATIC else int(text)


class SystemPart(Part):
    kit = at("system.kit_id", forms.TypedChoiceField(label=_("Kit"), coerce=int))
    panel = at("system.panel_id", forms.TypedChoiceField(label=_("Panel"), coerce=_key), when="kit=")
    inverter = at("system.inverter_id", forms.TypedChoiceField(label=_("Inverter"), coerce=_key), when="kit=")
    coverage = at(
        "sizing.coverage",
        PercentField(
            label=_("Consumption to cover"),
            minimum=1,
            maximum=500,
            help_text=_("Sets the panel count, unless you type one."),
        ),
    )

    def prepare(self, node: Json) -> None:
        own = [("", _("As sent through the API"))]
        panels = (own if paths.read(node, "system.panel") else []) + self._choices(Panel, "panel")
        automatic = [(AUTOMATIC, _("Choose for me")), *self._choices(Inverter, "inverter")]
        self.offer("panel", panels)
        self.offer("inverter", automatic if self.initial.keys() & {"inverter", "kit"} else own + automatic)
        kits = self._choices(Kit, "kit")
        self.offer("kit", [("", _("No kit: choose the panel and the inverter")), *kits])
        self.has_kits = bool(kits)

    def _choices(self, model: type[Panel | Inverter | Kit], name: str) -> list[tuple[Any, Any]]:
        """Retired equipment stays on the drafts that have it."""
        current = self.initial.get(name)
        offered = Q(is_active=True) | Q(pk=current if isinstance(current, int) else None)
        return [(item.pk, str(item)) for item in model.objects.filter(offered).only("manufacturer", "model")]

    def clean(self) -> Json:
        if not self.fields["panel"].choices:  # type: ignore[attr-defined]
            self.add_error("panel", _("The company offers no panel yet. Add one under Equipment."))
        return super().clean()

    def apply(self, node: Json) -> None:
        super().apply(node)
        for name, replaced in (("panel", "system.panel"), ("inverter", "system.inverters")):
            if self.cleaned_data[name] or self.cleaned_data["kit"]:
                paths.write(node, replaced, None)
        if self.cleaned_data["kit"] or self.cleaned_data["inverter"] == AUTOMATIC:
            paths.write(node, "system.inverter_count", None)


class RoofPart(Part):
    panels = at("panels", WholeNumberField(label=_("Panels"), maximum=MOST_PANELS))
    tilt = at("tilt", NumberField(label=_("Tilt"), unit="°", maximum=90, places=2))
    azimuth = at("azimuth", NumberField(label=_("Direction"), unit="°", maximum=360, places=2))
    area = at("area_m2", NumberField(label=_("Usable area"), unit="m²", minimum=0.1, maximum=1e7, places=2))
    shading = at("shading", PercentField(label=_("Shading loss"), maximum=90))
    horizon = at(
        "horizon",
        NumberListField(
            NumberField(maximum=90),
            label=_("Skyline"),
            help_text=_("Heights in degrees, clockwise from north, such as 0; 15; 5; 0."),
        ),
    )


class LossesPart(Part):
    losses = at("system.losses", PercentField(label=_("System losses"), maximum=90))
    degradation = at("system.degradation", PercentField(label=_("Yearly loss of panel output"), maximum=10))
    dc_ac_ratio = at(
        "system.dc_ac_ratio", NumberField(label=_("Target DC/AC ratio"), minimum=0.5, maximum=2.5)
    )
    min_temp = at(
        "system.min_temp_c",
        NumberField(
            label=_("Lowest temperature at the site"),
            help_text=_("For the check of string voltage."),
            unit="°C",
            minimum=-60,
            maximum=40,
            places=1,
        ),
    )
