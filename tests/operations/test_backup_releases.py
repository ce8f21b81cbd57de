"""Releases and field types that Girassol does not have yet, in a tiny project that borrows its backup code."""

import json
import os
import subprocess
import sys

import pytest
from django.conf import settings

SETTINGS = """
import environ
SECRET_KEY, USE_TZ, INSTALLED_APPS = "test", True, ["django.contrib.contenttypes", "shop"]
DATABASES = {"default": environ.Env().db_url()}
"""
MIGRATION = """
from django.db import migrations, models
class Migration(migrations.Migration):
    dependencies, replaces, operations = {after}, {replaces}, [{operations}]
"""
CREATE = """migrations.CreateModel("Item", [
    ("id", models.BigAutoField(primary_key=True)), ("name", models.TextField()), ("key", models.UUIDField(null=True)),
    ("at", models.DateTimeField(null=True)), ("clock", models.TimeField(null=True)),
    ("span", models.DurationField(null=True)), ("price", models.DecimalField(max_digits=12, decimal_places=6, null=True)),
    ("share", models.FloatField(null=True)), ("raw", models.BinaryField(null=True)), ("data", models.JSONField(null=True)),
    ("address", models.GenericIPAddressField(null=True)), ("parent", models.ForeignKey("self", models.CASCADE, null=True)),
])"""
SEED = """migrations.RunSQL("INSERT INTO shop_item (name) VALUES ('seed')")"""
RENAME = """migrations.RenameField("item", "name", "title"),
    migrations.RunPython(lambda apps, _: apps.get_model("shop", "Item").objects.filter(pk=1).update(title="SEED", parent=3))"""
PRELUDE = """
import datetime as dt, decimal, django, json, tracemalloc, uuid
django.setup()
from django.core.management import CommandError, call_command
from django.db import connection, models
from operations.backup import schema
from operations.backup.restoring import restore
from operations.backup.saving import back_up
from pathlib import Path
ARCHIVE = Path("backup.zip")
def items():
    return schema.current_tables()["shop_item"].objects.order_by("pk")
VALUES = dict(
    key=uuid.UUID(int=7), at=dt.datetime(2026, 1, 2, 3, 4, 5, 678901, dt.UTC), clock=dt.time(1, 2, 3, 456789),
    span=dt.timedelta(-1, 2, 3), price=decimal.Decimal("123456.000001"), share=0.1 + 0.2, raw=bytes(range(256)),
    data={"zz": [1.0, 1e-7, 2**70], "a": "\\u2028ç\\\\N"}, address="::1", parent_id=3,
)
NAME = "tab\\t line\\n\\r \\\\N \\u2028 ☀ %s"
"""


class Project:
    def __init__(self, folder):
        self.folder, self.migrations = folder, folder / "shop" / "migrations"
        self.migrations.mkdir(parents=True)
        for package in (self.migrations, self.migrations.parent):
            (package / "__init__.py").touch()
        (folder / "shop_settings.py").write_text(SETTINGS)

    def add(self, name, operations, after=None, replaces=()):
        after, replaces = [("shop", after)] if after else [], [("shop", name) for name in replaces]
        text = MIGRATION.format(after=after, replaces=replaces, operations=operations)
        (self.migrations / f"{name}.py").write_text(text)

    def run(self, url, code):
        environment = {"DATABASE_URL": url, "DJANGO_SETTINGS_MODULE": "shop_settings"}
        environment |= {"PYTHONPATH": str(settings.BASE_DIR)}
        command = [sys.executable, "-c", PRELUDE + code]
        done = subprocess.run(
            command, env=os.environ | environment, cwd=self.folder, capture_output=True, text=True
        )
        assert done.returncode == 0, done.stderr
        return json.loads(done.stdout or "null")


@pytest.fixture
def project(tmp_path):
    project = Project(tmp_path)
    project.add("0001_create", CREATE)
    return project


@pytest.fixture(params=["sqlite", "postgresql"])
def urls(request, postgres, tmp_path):
    """From the other kind of database to this one."""
    pair = [postgres.new_database(), f"sqlite:///{tmp_path / 'shop.sqlite3'}"]
    return pair if request.param == "sqlite" else pair[::-1]


OLD_RELEASE = """
call_command("migrate", "shop", "0002_seed", verbosity=0)
items().create(name=NAME, **VALUES | {"parent_id": None})
items().create(name="null", data=models.Value(None, models.JSONField()))
items().filter(pk=2).update(parent=3)
items().create(name="deleted").delete()
back_up(ARCHIVE)
"""
NEW_RELEASE = """
restore(ARCHIVE)
found = items().values(*VALUES).get(pk=2)
assert found | {"raw": bytes(found["raw"])} == VALUES, found
assert [item.title for item in items()] == ["SEED", NAME, "null"]
assert [item.pk for item in items().filter(data__isnull=True)] == [1]
print(items().create(title="next", stock=1).pk)
"""
FAILING_RELEASE = """
try:
    restore(ARCHIVE, replace=True)
except CommandError as error:
    print(json.dumps([str(error), items().count(), items().last().stock]))
"""


def test_an_older_backup_is_loaded_as_it_was_and_then_migrated(project, urls):
    source, target = urls
    project.add("0002_seed", SEED, after="0001_create")
    project.add("0003_rename", RENAME, after="0002_seed")
    # The newer code is already installed, and the database is not yet migrated.
    project.run(source, OLD_RELEASE)

    project.add("0002_squashed", f"{SEED}, {RENAME}", "0001_create", replaces=["0002_seed", "0003_rename"])
    project.add(
        "0004_stock", 'migrations.AddField("item", "stock", models.IntegerField(default=0))', "0002_squashed"
    )
    assert project.run(target, NEW_RELEASE) == 5

    project.add("0005_broken", 'migrations.RunSQL("SELECT * FROM nowhere")', after="0004_stock")
    message, count, stock = project.run(target, FAILING_RELEASE)
    assert "nowhere" in message and "Nothing was restored" in message and (count, stock) == (4, 1)


PEAKS = """
call_command("migrate", verbosity=0)
rows = items()
for _ in range(30):
    rows.bulk_create(rows.model(name="x", raw=bytes(100_000)) for _ in range(10))
tracemalloc.start()
size = back_up(ARCHIVE).tables["shop_item"].size
restore(ARCHIVE, replace=True)
print(json.dumps([size, tracemalloc.get_traced_memory()[1], items().count()]))
"""


def test_a_table_is_never_held_in_memory(project, urls):
    size, peak, count = project.run(urls[1], PEAKS)
    assert count == 300 and peak < size / 3
