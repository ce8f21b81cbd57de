"""The audit workbook: a quote's inputs, bills and cash flows, with its indicators as live formulas."""

from proposals.workbook.book import render_workbook

__all__ = ["render_workbook"]
