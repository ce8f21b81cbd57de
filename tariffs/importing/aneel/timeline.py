"""Lays published periods over one tariff's versions, so that no two overlap and none is lost."""

from bisect import bisect_right
from dataclasses import dataclass, replace
from datetime import date, timedelta
from decimal import Decimal
from itertools import zip_longest
from typing import Any

from tariffs.importing.aneel.reading import Published
from tariffs.importing.aneel.terms import NO_ACT

DAY = timedelta(days=1)
# These complete a tariff, but are too little to start one.
EXTRAS = {"te_scee", "generation_demand_price", "transmission", "pd_tfsee"}


@dataclass(slots=True)
class Span:
    start: date
    end: date
    source: str
    prices: dict[str, Decimal]
    confirmed: bool = True
    row: Any = None
    """The version in the catalogue that starts on this day."""
    line: int = 0
    """Zero unless the file speaks of these dates."""
    provisional: bool = False
    """What is left after a period that ends early. It goes, unless the same act carries on there."""


def merge(spans: list[Span], published: list[Published]) -> list[Span]:
    """Both lists are in the order of their starts."""
    main = [period for period in published if not period.prices.keys() <= EXTRAS]
    for period, later in zip_longest(main, main[1:]):
        _lay(spans, replace(period, end=min(period.end, later.start - DAY)) if later else period)
    for period in published:
        if period.prices.keys() <= EXTRAS:
            _lay(spans, period)
    merged: list[Span] = []
    for span in spans:
        if span.provisional:
            continue
        if merged and _continues(merged[-1], span):
            merged[-1].end, merged[-1].line = span.end, merged[-1].line or span.line
        else:
            merged.append(span)
    return merged


def _is_new_year(day: date) -> bool:
    return (day.month, day.day) == (1, 1)


def _continues(first: Span, second: Span) -> bool:
    """ANEEL cuts its periods at 1 January, whether or not the prices change."""
    return (
        second.row is None
        and first.end + DAY == second.start
        and (first.source, first.prices, first.confirmed) == (second.source, second.prices, second.confirmed)
    )


def _same_tariff(span: Span, period: Published) -> bool:
    shared = span.prices.keys() & period.prices.keys()
    agrees = bool(shared) and all(span.prices[name] == period.prices[name] for name in shared)
    return span.source == period.source != NO_ACT or (agrees and _is_new_year(period.start))


def _lay(spans: list[Span], period: Published) -> None:
    at = bisect_right(spans, period.start, key=lambda span: span.start)
    host = spans[at - 1] if at and spans[at - 1].end >= period.start else None
    kept = host is not None and (
        (host.row is not None and host.start == period.start) or _same_tariff(host, period)
    )
    extras_only = period.prices.keys() <= EXTRAS
    if extras_only and not (host and kept):
        return
    span = replace(host) if host and kept else Span(period.start, period.end, period.source, {})
    if host and host.start == period.start:
        at -= 1
        del spans[at]
    elif host:
        host.end = period.start - DAY
        span.start, span.row = period.start, None

    following = spans[at] if at < len(spans) else None
    end = min(period.end, following.start - DAY) if following else period.end
    if kept and end < span.end:
        provisional = span.provisional or not (extras_only or _is_new_year(end + DAY))
        spans.insert(at, replace(span, start=end + DAY, row=None, line=0, provisional=provisional))
    span.end, span.provisional = end, False
    _price(span, period)
    spans.insert(at, span)
    if following and following.start <= period.end and following.source == period.source != NO_ACT:
        _lay(spans, replace(period, start=following.start))


def _price(span: Span, period: Published) -> None:
    prices = span.prices | period.prices
    # The source that customers read is that of TE and TUSD.
    if prices != span.prices and ("tusd" in period.prices or "tusd" not in prices):
        span.source = period.source
    # Someone's estimate that the file does not replace is still an estimate.
    if prices.keys() == period.prices.keys():
        span.source = span.source if span.confirmed else period.source
        span.confirmed = True
    span.prices, span.line = prices, period.line
