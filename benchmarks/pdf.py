"""What shows a result: the PDF and the builder's panel, for a 25-year quote of a home in Rio."""

import json

from django.conf import settings
from django.template.loader import render_to_string
from django.utils import timezone, translation

from benchmarks.harness import Measure, best_seconds
from proposals.pdf import render_proposal
from proposals.presentation import results_context
from proposals.quoting.calculation import calculate
from proposals.revisions.snapshot import unbranded_snapshot

CASE = settings.BASE_DIR / "tests" / "cases" / "brazil" / "rio-home-2027.json"


def run() -> list[Measure]:
    calculation = calculate(json.loads(CASE.read_text(encoding="utf-8"))["input"], risk=True)
    result, snapshot = calculation.result, unbranded_snapshot(calculation, timezone.localdate())

    def panel() -> str:
        context = results_context(result, snapshot["company"]["colour"])
        return render_to_string("proposals/results/panel.html", context)

    with translation.override("pt-br"):
        pdf_seconds = best_seconds(lambda: render_proposal(result, snapshot, calculation.document), 3)
        panel_seconds = best_seconds(panel)
    return [
        Measure("Proposal PDF", pdf_seconds, "s", limit=2),
        Measure("Results panel", panel_seconds * 1000, "ms", limit=25),
    ]
