"""The reference cases: inputs with results from real bills, published studies and independent calculations."""

import json
from pathlib import Path

import pytest

FOLDER = Path(__file__).parent.parent / "cases"


def load(name):
    return json.loads((FOLDER / f"{name}.json").read_text(encoding="utf-8"))


def names(*folders):
    return [
        f"{folder}/{path.stem}" for folder in folders for path in sorted((FOLDER / folder).glob("*.json"))
    ]


def rio_home(**changes):
    """A self-contained document. A change merges into its section, and None removes a key."""
    return merged(load("brazil/rio-home-2027")["input"], changes)


def merged(base, changes):
    result = dict(base)
    for key, value in changes.items():
        if value is None:
            result.pop(key, None)
        elif isinstance(value, dict) and isinstance(base.get(key), dict) and "rule" not in value:
            result[key] = merged(base[key], value)
        else:
            result[key] = value
    return result


def assert_matches(result, expect):
    for path, wanted in expect.items():
        got = result
        for key in path.split("."):
            got = got[int(key) if isinstance(got, list) else key]
        assert got == (pytest.approx(wanted[0], abs=wanted[1]) if isinstance(wanted, list) else wanted), path
