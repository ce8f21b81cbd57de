"""The national holidays on which time-of-use tariffs are off peak."""

from datetime import date, timedelta

from dateutil.easter import easter

FIXED = {
    "PT": [(1, 1), (4, 25), (5, 1), (6, 10), (8, 15), (10, 5), (11, 1), (12, 1), (12, 8), (12, 25)],
    "BR": [(1, 1), (4, 21), (5, 1), (9, 7), (10, 12), (11, 2), (11, 15), (11, 20), (12, 25)],
}
# Carnival is −47, Good Friday −2 and Corpus Christi 60.
FROM_EASTER = {"PT": [-2, 0, 60], "BR": [-47, -2, 60]}


def holidays(country: str, year: int) -> list[date]:
    moving = [easter(year) + timedelta(days) for days in FROM_EASTER[country]]
    return moving + [date(year, month, day) for month, day in FIXED[country]]
