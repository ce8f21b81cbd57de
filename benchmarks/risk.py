"""A Brazilian quote with its 1,000 draws, scenarios and sensitivities."""

from benchmarks.harness import Measure, median_seconds
from benchmarks.quote import rio_home
from benchmarks.sam import sam_seconds
from calculations import run_quote
from proposals.quoting.calculation import calculate


def run() -> list[Measure]:
    document = calculate(rio_home()).document | {"risk": {"draws": 1000}}
    seconds = median_seconds(lambda: run_quote(document))
    return [
        Measure("A quote with 1,000 draws", seconds * 1000, "ms"),
        Measure("A quote with 1,000 draws", seconds / sam_seconds(), "× SAM", 2),
    ]
