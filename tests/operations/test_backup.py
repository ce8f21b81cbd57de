import json
import stat
from concurrent.futures import ThreadPoolExecutor
from io import StringIO

import pytest
from django.core.files.base import ContentFile
from django.core.files.storage import default_storage
from django.core.management import CommandError, call_command
from django.db import connection

from operations.backup import files, schema
from tenants.branding import logo_bytes
from tenants.companies import create_company
from tenants.models import Company
from tests.operations.archives import contents, described, manage, members, paint, rewrite
from tests.operations.bucket import bucket  # noqa: F401
from tests.operations.stored import ARCHIVES
from tests.operations.stored.facts import facts

pytestmark = pytest.mark.django_db(transaction=True)


@pytest.fixture(autouse=True)
def folder(settings, tmp_path):
    settings.MEDIA_ROOT = tmp_path / "files"
    return settings.MEDIA_ROOT


def on_disk(folder):
    return {str(path.relative_to(folder)): path.read_bytes() for path in folder.rglob("*") if path.is_file()}


@pytest.fixture
def archive(company, tmp_path):
    paint(company, "red")
    call_command("backup", tmp_path / "backup.zip")
    return tmp_path / "backup.zip"


def test_everything_survives_the_other_database_and_a_bucket(postgres, bucket, settings, tmp_path):  # noqa: F811
    first, second, third = (tmp_path / f"{name}.zip" for name in ("first", "second", "third"))
    call_command("restore", ARCHIVES[-1])
    call_command("backup", first)
    before = facts()

    other = postgres.new_database() if connection.vendor == "sqlite" else ""
    elsewhere = bucket.environment | {"DATABASE_URL": other, "GIRASSOL_DATA_DIR": str(tmp_path / "elsewhere")}
    manage(elsewhere, "restore", first)
    manage(elsewhere, "backup", second)
    assert json.loads(members(second)["manifest.json"])["database"] != connection.vendor
    assert bucket.stored() == sorted(on_disk(settings.MEDIA_ROOT))

    settings.MEDIA_ROOT = tmp_path / "new-disk"
    call_command("restore", second, replace=True)
    call_command("backup", third)
    assert facts() == before == json.loads(ARCHIVES[-1].with_suffix(".json").read_text())
    assert contents(first) == contents(second) == contents(third)


def layout():
    found = {}
    with connection.cursor() as cursor:
        for table in connection.introspection.table_names():
            described = connection.introspection.get_table_description(cursor, table)
            rules = connection.introspection.get_constraints(cursor, table).values()
            found[table] = (
                sorted(
                    (column.name, column.type_code, column.null_ok, column.display_size)
                    for column in described
                ),
                sorted(
                    str([rule[key] for key in ("columns", "unique", "check", "foreign_key")])
                    for rule in rules
                ),
            )
    return found


def test_replacing_needs_saying_and_brings_back_rows_files_ids_and_schema(archive, company, folder):
    create_company("Deleted", slug="deleted")
    deleted = Company.objects.get(slug="deleted").pk
    Company.objects.filter(pk=deleted).delete()
    call_command("backup", archive)
    assert stat.S_IMODE(archive.stat().st_mode) == 0o600
    logo, tables = logo_bytes(company), layout()
    default_storage.delete(company.logo.name)
    default_storage.save(company.logo.name, ContentFile(b"another file of the same name"))
    paint(create_company("Later", slug="later"), "blue")

    with pytest.raises(CommandError, match=r"not empty.*--replace"):
        call_command("restore", archive)
    assert Company.objects.count() == 2
    call_command("restore", archive, replace=True)

    restored = Company.objects.get()
    assert (restored.created_at, on_disk(folder)) == (company.created_at, {restored.logo.name: logo})
    assert create_company("Next", slug="next").pk == deleted + 1
    assert layout() == tables


def add_file(name):
    def change(content, manifest):
        content[f"files/{name}"], manifest["files"][name] = b"x", described(b"x")

    return change


def test_an_unfit_archive_is_refused_by_name_and_changes_nothing(archive, company, folder):
    sound, before, table = archive.read_bytes(), on_disk(folder), "tables/tenants_company.jsonl"
    flipped = bytearray(sound)
    flipped[sound.index(table.encode()) + len(table) + 40] ^= 0xFF
    Company.objects.update(name="Renamed since")
    for damage, cause in [
        (b"", "not a Girassol backup"),
        (sound[:-30], "cut short"),
        (bytes(flipped), "is damaged"),
        (lambda content, _: content.update({table: content[table].replace(b"Aur", b"Eur")}), "its checksum"),
        (lambda content, _: content.pop(table), "tenants_company.jsonl is missing"),
        (lambda content, _: content.update({"files/extra": b""}), "not in the manifest"),
        (lambda _, manifest: manifest.pop("tables"), "tables: Field required"),
        (lambda _, manifest: manifest.update(format=2), "format 2, from a newer release"),
        (lambda _, manifest: manifest["migrations"].append(["tenants", "9999_next"]), "tenants.9999_next"),
        *((add_file(name), "not a safe name") for name in ("../up", "/root", "a/../../b", "a\\b", "c:d")),
    ]:
        archive.write_bytes(sound if callable(damage) else damage)
        if callable(damage):
            rewrite(archive, damage)
        for mode in ("--replace", "--check"):
            with pytest.raises(CommandError, match=cause):
                call_command("restore", archive, mode)
    with pytest.raises(CommandError, match="Cannot read"):
        call_command("restore", folder / "absent.zip")
    assert (Company.objects.get().name, on_disk(folder)) == ("Renamed since", before)


def test_a_restore_that_fails_late_leaves_rows_and_files_as_they_were(rep, archive, company, folder):
    def lose_the_company(content, manifest):
        content["tables/tenants_company.jsonl"] = b""
        manifest["tables"]["tenants_company"] |= described(b"") | {"rows": 0}

    rewrite(archive, lose_the_company)
    paint(company, "blue")
    before = on_disk(folder)
    with pytest.raises(CommandError, match=r"(?s)tenants_company.*Nothing was restored"):
        call_command("restore", archive, replace=True)
    assert (Company.objects.get().logo.name, on_disk(folder)) == (company.logo.name, before)


def meanwhile(monkeypatch, module, name, work):
    """Does `work` on another connection, just after the backup's first call of that function."""
    original = getattr(module, name)

    def elsewhere():
        try:
            work()
        finally:
            connection.close()

    def interrupted(*arguments):
        monkeypatch.setattr(module, name, original)
        found = original(*arguments)
        with ThreadPoolExecutor() as pool:
            pool.submit(elsewhere).result()
        return found

    monkeypatch.setattr(module, name, interrupted)


def test_the_portal_writes_during_a_backup_which_holds_one_moment(archive, monkeypatch):
    before = members(archive)["tables/tenants_company.jsonl"]
    meanwhile(monkeypatch, schema, "current_tables", lambda: create_company("Later", slug="later"))
    call_command("backup", archive)
    assert Company.objects.count() == 2 and members(archive)["tables/tenants_company.jsonl"] == before


def test_a_file_replaced_during_a_backup_starts_it_again(archive, company, monkeypatch):
    meanwhile(monkeypatch, files, "named_files", lambda: paint(company, "blue"))
    call_command("backup", archive)
    found = members(archive)
    assert found[f"files/{company.logo.name}"] == logo_bytes(company)
    assert company.logo.name.encode() in found["tables/tenants_company.jsonl"]


def test_a_lost_file_is_named_and_never_stood_in_for(archive, company):
    default_storage.delete(company.logo.name)
    call_command("backup", archive, stderr=(warnings := StringIO()))
    assert company.logo.name in warnings.getvalue()
    default_storage.save(company.logo.name, ContentFile(b"a stranger's"))
    call_command("restore", archive, replace=True)
    assert logo_bytes(Company.objects.get()) == b""


def test_a_failed_backup_keeps_the_last_one_and_no_other_file_is_written_over(
    archive, company, folder, tmp_path
):
    before, logo = archive.read_bytes(), folder / company.logo.name
    with pytest.raises(CommandError, match="is not a backup"):
        call_command("backup", logo)
    with pytest.raises(CommandError, match="does not exist"):
        call_command("backup", tmp_path / "absent" / "backup.zip")
    logo.unlink()
    logo.mkdir()
    with pytest.raises(CommandError, match="No backup was written"):
        call_command("backup", archive)
    assert archive.read_bytes() == before and set(tmp_path.iterdir()) == {archive, folder}
