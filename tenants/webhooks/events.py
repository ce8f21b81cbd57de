"""The events that a webhook can ask for. Each app registers its own in its `tasks.py`."""

from django_stubs_ext import StrOrPromise

PING = "ping"
EVENTS: dict[str, StrOrPromise] = {}


def register_event(name: str, label: StrOrPromise) -> None:
    EVENTS[name] = label


def event_choices() -> list[tuple[str, StrOrPromise]]:
    return list(EVENTS.items())
