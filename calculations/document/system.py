from typing import Annotated, Literal, Self

from pydantic import Field, model_validator

from calculations.document.base import ONE_OR_TWELVE, TWELVE, Kwh, Name, Section
from calculations.document.series import Series
from calculations.errors import refusal

MOST_PANELS = 100_000
MOST_ROOFS = 12
Loss = Annotated[float, Field(ge=0, le=0.9)]


class PanelVoltages(Section):
    """At standard test conditions. The coefficient is a fraction per °C."""

    voc: Annotated[float, Field(ge=1, le=500)] | None = None
    vmp: Annotated[float, Field(ge=1, le=500)] | None = None
    voc_coefficient: Annotated[float, Field(ge=-0.01, le=0)] | None = None


class DcInput(Section):
    max_voltage: Annotated[float, Field(ge=10, le=2000)] | None = None
    mppt_min_voltage: Annotated[float, Field(ge=1, le=2000)] | None = None
    strings: Annotated[int, Field(ge=1, le=1000)] | None = None


class Panel(Section):
    power_w: Annotated[float, Field(ge=5, le=2000)]
    temp_coefficient: Annotated[float, Field(ge=-0.01, le=0)] = -0.0035
    footprint_m2: Annotated[float, Field(ge=0.1, le=50)] | None = None
    name: Name | None = None
    efficiency: Annotated[float, Field(ge=0.03, le=0.5)] | None = None
    area_m2: Annotated[float, Field(ge=0.05, le=10)] | None = None
    """With the efficiency, it stands in for the power in the interval method."""
    voltages: PanelVoltages | None = None


class Roof(Section):
    tilt: Annotated[float, Field(ge=0, le=90)] | None = None
    azimuth: Annotated[float, Field(ge=0, le=360)] | None = None
    panels: Annotated[int, Field(ge=0, le=MOST_PANELS)] | None = None
    area_m2: Annotated[float, Field(gt=0, le=1e7)] | None = None
    shading: Loss = 0
    horizon: (
        Annotated[list[Annotated[float, Field(ge=0, le=90)]], Field(min_length=4, max_length=360)] | None
    ) = None
    """Heights of the skyline in degrees, evenly spaced clockwise from north."""


class Inverter(Section):
    name: Name
    power_kw: Annotated[float, Field(ge=0.1, le=10_000)]
    # The result gives these limits under `strings`, not with the model.
    dc_input: DcInput | None = Field(None, exclude=True)


class System(Section):
    panel: Panel
    roofs: Annotated[list[Roof], Field(min_length=1, max_length=MOST_ROOFS)] = [Roof.model_construct()]
    losses: Loss = 0.14
    dc_ac_ratio: Annotated[float, Field(ge=0.5, le=2.5)] = 1.2
    degradation: Annotated[float, Field(ge=0, le=0.1)] = 0.005
    method: Literal["pvlib", "monthly_derating", "interval"] = "pvlib"
    derating: Annotated[list[Annotated[float, Field(ge=0.05, le=1.5)]], TWELVE, ONE_OR_TWELVE] | None = None
    inverters: Annotated[list[Inverter], Field(max_length=1000)] = []
    """Models to choose from. The choice then replaces `dc_ac_ratio`, which is its target."""
    inverter_count: Annotated[int, Field(ge=1, le=1000)] | None = None
    min_temp_c: Annotated[float, Field(ge=-60, le=40)] = -10
    max_cell_temp_c: Annotated[float, Field(ge=25, le=100)] = 70

    @model_validator(mode="after")
    def _consistent(self) -> Self:
        if self.method == "monthly_derating" and self.derating is None:
            raise refusal("derating", "The monthly method needs a derating factor.")
        if self.method != "monthly_derating" and self.derating is not None:
            raise refusal("derating", "Only the monthly method uses a derating factor.")
        if self.panel.footprint_m2 is None and any(r.area_m2 and r.panels is None for r in self.roofs):
            raise refusal("panel.footprint_m2", "A roof given by its area needs the panel's footprint.")
        return self

    @property
    def panel_kw(self) -> float:
        return self.panel.power_w / 1000

    def capacity(self, roof: Roof) -> int | None:
        """How many panels fit, if that is known."""
        if roof.area_m2 is None or self.panel.footprint_m2 is None:
            return None
        return int(roof.area_m2 / self.panel.footprint_m2 + 1e-9)


class Production(Section):
    monthly_kwh: Annotated[list[Kwh], TWELVE] | None = None
    series: Series | None = None
    kwp: Annotated[float, Field(ge=0.001, le=1e6)] | None = None

    @model_validator(mode="after")
    def _one_source(self) -> Self:
        self.require_one_of("monthly_kwh", "series")
        return self
