from dataclasses import dataclass

from calculations.document.system import Inverter, System
from calculations.notes import Remarks, note

SOUND_RATIOS = (0.9, 1.5)
# How far the ratio may stray from its target to save one more box on the wall.
COST_OF_A_UNIT = 0.15


@dataclass(frozen=True)
class InverterChoice:
    model: Inverter
    count: int

    @property
    def ac_kw(self) -> float:
        return self.model.power_kw * self.count


def choose_inverters(system: System, kwp: float, remarks: Remarks) -> InverterChoice | None:
    """Units of one model: a sound DC/AC ratio first, then few units and a ratio near the target."""
    low, high = SOUND_RATIOS
    target = system.dc_ac_ratio

    def fault(choice: InverterChoice) -> tuple[bool, bool, float]:
        ratio = kwp / choice.ac_kw
        return (
            ratio > max(high, target),
            ratio < min(low, target),
            abs(ratio - target) + COST_OF_A_UNIT * choice.count,
        )

    choices = [
        InverterChoice(model, max(int(kwp / target / model.power_kw) + extra, 1))
        for model in system.inverters
        for extra in (0, 1)
    ]
    if not choices:
        return None
    best = min(choices, key=fault)
    if not low <= kwp / best.ac_kw <= high:
        remarks.warn(
            note(
                "inverter_mismatch",
                "The inverter does not suit this array: the DC/AC ratio is {ratio}.",
                ratio=round(kwp / best.ac_kw, 2),
            )
        )
    return best
