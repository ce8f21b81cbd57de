"""Runs every benchmark, or those named, on a scratch database. Fails if a limit is passed."""

import os
import pkgutil
import sys
import tempfile
from importlib import import_module

import django
from django.core.management import call_command

import benchmarks


def main(names: list[str]) -> int:
    django.setup()
    call_command("migrate", verbosity=0)
    call_command("load_catalogue", verbosity=0)
    found = [module.name for module in pkgutil.iter_modules(benchmarks.__path__) if module.name != "__main__"]
    missed = 0
    for name in names or found:
        for measure in getattr(import_module(f"benchmarks.{name}"), "run", list)():
            verdict = (
                ""
                if measure.limit is None
                else f"limit {measure.limit:g}: {'ok' if measure.holds else 'MISSED'}"
            )
            print(f"{measure.name:<72}{measure.value:>10.3f} {measure.unit:<9}{verdict}", flush=True)
            missed += not measure.holds
    return 1 if missed else 0


if __name__ == "__main__":
    with tempfile.TemporaryDirectory() as scratch:
        for variable in ("DATABASE_URL", "REDIS_URL", "EMAIL_URL", "PRODUCTION", "S3_BUCKET"):
            os.environ.pop(variable, None)
        os.environ.update(GIRASSOL_DATA_DIR=scratch, DJANGO_SETTINGS_MODULE="config.settings")
        os.environ.update(PVGIS_URL="", NASA_POWER_URL="")
        sys.exit(main(sys.argv[1:]))
