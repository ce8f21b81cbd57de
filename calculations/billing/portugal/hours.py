"""ERSE's hours in Lisbon legal time: those in force in 2026, and those of Diretiva 3/2026 from 2027."""

from calculations.billing.periods import Schedule, Span

PERIODS = {"P": "ponta", "C": "cheias", "V": "vazio_normal", "S": "super_vazio"}
# BTN changes at some time in the second half of 2027.
NEW_HOURS_FROM = {"BTN": "2027-07", "BTE": "2027-04", "MT": "2027-04"}

# When each period begins.
HOURS = {
    ("2026", "daily"): {
        ("winter", "all"): "00:00 V, 02:00 S, 06:00 V, 08:00 C, 09:00 P, 10:30 C, 18:00 P, 20:30 C, 22:00 V",
        ("summer", "all"): "00:00 V, 02:00 S, 06:00 V, 08:00 C, 10:30 P, 13:00 C, 19:30 P, 21:00 C, 22:00 V",
    },
    ("2026", "weekly"): {
        ("winter", "weekday"): "00:00 V, 02:00 S, 06:00 V, 07:00 C, 09:30 P, 12:00 C, 18:30 P, 21:00 C",
        ("summer", "weekday"): "00:00 V, 02:00 S, 06:00 V, 07:00 C, 09:15 P, 12:15 C",
        ("winter", "saturday"): "00:00 V, 02:00 S, 06:00 V, 09:30 C, 13:00 V, 18:30 C, 22:00 V",
        ("summer", "saturday"): "00:00 V, 02:00 S, 06:00 V, 09:00 C, 14:00 V, 20:00 C, 22:00 V",
        ("all", "sunday"): "00:00 V, 02:00 S, 06:00 V",
    },
    ("2026", "weekly_optional"): {
        ("winter", "weekday"): "00:00 C, 00:30 V, 02:00 S, 06:00 V, 07:30 C, 17:00 P, 22:00 C",
        ("summer", "weekday"): "00:00 C, 00:30 V, 02:00 S, 06:00 V, 07:30 C, 14:00 P, 17:00 C",
        ("winter", "saturday"): "00:00 V, 03:00 S, 07:00 V, 10:30 C, 12:30 V, 17:30 C, 22:30 V",
        ("summer", "saturday"): "00:00 V, 03:30 S, 07:30 V, 10:00 C, 13:30 V, 19:30 C, 23:00 V",
        ("all", "sunday"): "00:00 V, 04:00 S, 08:00 V",
    },
    ("2027", "daily"): {
        ("all", "all"): "00:00 V, 02:30 S, 06:30 V, 08:30 C, 17:30 P, 21:30 C, 22:30 V",
    },
    ("2027", "weekly"): {
        ("winter", "weekday"): "00:00 C, 00:30 V, 02:30 S, 06:30 V, 07:30 C, 17:00 P, 22:00 C",
        ("summer", "weekday"): "00:00 C, 00:30 V, 02:30 S, 06:30 V, 07:30 C, 19:30 P, 22:30 C",
        ("all", "saturday"): "00:00 V, 02:30 S, 06:30 V, 17:00 C",
        ("all", "sunday"): "00:00 V, 02:30 S, 06:30 V",
    },
}


def _spans(name: str, cycle: str) -> list[Span]:
    spans = []
    # No optional cycle is known for 2027.
    hours = HOURS.get((name, cycle)) or HOURS[name, "weekly"]
    for (season, days), text in hours.items():
        starts, letters = zip(*(step.split() for step in text.split(", ")), strict=True)
        for start, end, letter in zip(starts, (*starts[1:], "24:00"), letters, strict=True):
            spans.append(Span(season=season, days=days, start=start, end=end, period=PERIODS[letter]))  # type: ignore[arg-type]
    return spans


def official_schedules(level: str, cycle: str) -> list[Schedule]:
    return [
        Schedule(
            name=name, from_month=start, holidays="PT" if level == "MT" else None, spans=_spans(name, cycle)
        )
        for name, start in (("2026", None), ("2027", NEW_HOURS_FROM[level]))
    ]
