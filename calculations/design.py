"""From a document to one definite system: panels on each roof and inverters."""

from dataclasses import dataclass, replace

from calculations.allocation import Split, best_split
from calculations.arrays import Ints
from calculations.demand import demand, remote_demands
from calculations.document.quote import Quote
from calculations.notes import Json, Remarks, assumption, note
from calculations.pipeline import Project
from calculations.production import yield_model
from calculations.progress import Progress, unwatched
from calculations.sizing.inverters import InverterChoice, choose_inverters
from calculations.sizing.layout import stated_layout
from calculations.sizing.search import size
from calculations.variants import Variants


@dataclass(frozen=True)
class Design:
    project: Project
    layout: Ints
    """Panels on each roof."""
    inverters: InverterChoice | None
    sizing: Json | None
    split: Split | None

    @property
    def variants(self) -> Variants:
        quoted = self.project.as_quoted(self.layout[None])
        return replace(quoted, shares=self.split.shares[None]) if self.split else quoted


def design(quote: Quote, remarks: Remarks, progress: Progress = unwatched) -> Design:
    system = quote.system
    consumption = demand(quote, remarks)
    calendar = consumption.curve.calendar if consumption.curve else None
    layout, report = stated_layout(quote, remarks), None
    yield_at = yield_model(quote, None if layout is None else int(layout.sum()), calendar, remarks)
    project = Project(
        quote, yield_at(system.dc_ac_ratio), consumption, system.dc_ac_ratio, remote_demands(quote, remarks)
    )
    if layout is None:
        sized = size(project, remarks, progress)
        layout, report = sized.layout, sized.report

    kwp = int(layout.sum()) * system.panel_kw
    source = system.source_of("dc_ac_ratio")
    if inverters := choose_inverters(system, int(layout.sum()), remarks):
        ratio = kwp / inverters.ac_kw
        project = replace(project, panel_yield=yield_at(ratio), dc_ac_ratio=ratio)
        source = note("from_inverter", "From the chosen inverter")
    wear = system.source_of("degradation")
    remarks.assume(
        assumption("system.dc_ac_ratio", "DC/AC ratio", round(project.dc_ac_ratio, 2), "", source),
        assumption("system.degradation", "Yearly loss of panel output", system.degradation, "share", wear),
    )
    return Design(project, layout, inverters, report, best_split(project, project.as_quoted(layout[None])))
