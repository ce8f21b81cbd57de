from collections.abc import Iterable

from readers.tables import Record


def settle_date_order(record: Record, keys: Iterable[str], fallback: str | None) -> bool:
    """One order for all of a sheet's columns: a 31 December among the ends says how to read the starts.

    False if the sheet itself does not show which.
    """
    columns = [key for key in keys if record.has(key)]
    proven = next(filter(None, map(record.sheet.order, columns)), None)
    record.sheet.orders.update(dict.fromkeys(columns, proven or fallback))
    return proven is not None
