"""The URLconf as a flat list, beside what the apps declared."""

import pkgutil
from dataclasses import dataclass
from functools import cache
from importlib import import_module
from pathlib import Path

from django.urls import URLResolver, get_resolver


@dataclass(frozen=True)
class Mounted:
    name: str | None
    pattern: str
    parameters: frozenset
    """The names of the values in the address."""
    arity: int
    """How many values there are, those without a name included."""

    @property
    def is_api(self):
        return self.pattern.startswith("api/")

    @property
    def is_admin(self):
        return self.pattern.startswith("admin/")

    @property
    def names_an_object(self):
        return self.arity > ("company_slug" in self.parameters)


def walk(entries, prefix="", inherited=frozenset()):
    for entry in entries:
        pattern = prefix + str(entry.pattern)
        parameters = inherited | set(entry.pattern.regex.groupindex)
        if isinstance(entry, URLResolver):
            yield from walk(entry.url_patterns, pattern, parameters)
        else:
            yield Mounted(entry.name, pattern, parameters, len(inherited) + entry.pattern.regex.groups)


@cache
def mounted_routes():
    return list(walk(get_resolver().url_patterns))


def declared_routes():
    modules = pkgutil.iter_modules([str(Path(__file__).parent)])
    names = sorted(module.name for module in modules if module.name.startswith("routes_"))
    return [route for name in names for route in import_module(f"tests.isolation.{name}").ROUTES]
