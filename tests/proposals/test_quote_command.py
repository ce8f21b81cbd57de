import json
import os
import subprocess
import sys
from io import StringIO

import pytest
from django.conf import settings
from django.core.management import CommandError, call_command
from pypdf import PdfReader

from calculations import run_quote
from tariffs.loading import load_catalogue
from tests.proposals.test_presentation import flat_quote

EXAMPLE = settings.BASE_DIR / "examples" / "rio-home.json"
DOCUMENT = flat_quote(years=2, offers=[{"kind": "purchase", "name": "À vista"}])
TEXT = json.dumps(DOCUMENT, indent=1, ensure_ascii=False)


def quote(*arguments):
    printed = StringIO()
    call_command("quote", *map(str, arguments), stdout=printed)
    return json.loads(printed.getvalue())


@pytest.fixture
def file(tmp_path):
    path = tmp_path / "quote.json"
    path.write_text(TEXT, encoding="utf-8")
    return path


@pytest.mark.parametrize("encoding", ["utf-8", "utf-8-sig", "utf-16", "utf-16-be", "cp1252"])
def test_it_prints_the_engines_result_without_a_database(file, encoding, capsys):
    file.write_text(TEXT, encoding=encoding, newline="\r\n")
    assert quote(file) == run_quote(DOCUMENT)
    assert ("read as Windows-1252" in capsys.readouterr().err) == (encoding == "cp1252")


@pytest.mark.parametrize(
    ("content", "message"),
    [
        ("", "is empty"),
        ('{\n"years": 25,\n}', "line 3"),
        ("[]", "must be an object"),
        ('{"years": 1, "years": 2}', "'years' is given twice"),
        ('{"price": {"total": NaN}}', "price.total is not a finite number"),
        ('{"years": 1e999}', "years is not a finite number"),
        ('{"years": ' + "9" * 5000 + "}", "years is not a finite number"),
        ('{"start": "\\ud800"}', "not valid text"),
        ('{"a":' * 30 + "1" + "}" * 30, "20 levels"),
        ("[" * 100_000, "20 levels"),
        (" " * 5 * 2**20, "larger than 4 MB"),
        (TEXT.replace('"years"', '"yeers"'), "yeers: This key is not known"),
    ],
    ids=lambda value: value[:20],
)
def test_bad_input_is_named_and_no_pdf_is_written(file, content, message):
    file.write_text(content, encoding="utf-8")
    with pytest.raises(CommandError, match=message):
        quote(file, "--pdf", file.with_suffix(".pdf"))
    assert list(file.parent.iterdir()) == [file]


def test_a_missing_file_or_a_folder(tmp_path):
    for path in (tmp_path / "none.json", tmp_path):
        with pytest.raises(CommandError, match="Cannot read"):
            quote(path)


def test_it_writes_the_pdf_in_the_language_asked_for(file):
    out = file.with_suffix(".pdf")
    assert quote(file, "--pdf", out, "--language", "pt_BR")["price"] == 4000
    assert PdfReader(out).root_object["/Lang"] == "pt-br"
    assert set(file.parent.iterdir()) == {file, out}


@pytest.mark.parametrize(
    ("out", "message"),
    [("none/out.pdf", "Cannot write"), (".", "Cannot write"), ("quote.json", "would replace")],
)
def test_an_unfit_place_for_the_pdf(file, out, message):
    with pytest.raises(CommandError, match=message):
        quote(file, "--pdf", file.parent / out)
    assert list(file.parent.iterdir()) == [file] and file.read_text(encoding="utf-8") == TEXT


def test_the_example_needs_the_catalogue(db):
    with pytest.raises(CommandError, match="load_catalogue"):
        quote(EXAMPLE)
    load_catalogue()
    assert quote(EXAMPLE)["tariff"]["name"] == "Light"


def test_on_a_fresh_install_it_says_what_to_run(tmp_path):
    fresh = os.environ | {"DJANGO_SETTINGS_MODULE": "config.settings", "GIRASSOL_DATA_DIR": str(tmp_path)}
    fresh.pop("DATABASE_URL", None)
    command = [sys.executable, settings.BASE_DIR / "manage.py", "quote", EXAMPLE]
    done = subprocess.run(command, env=fresh, capture_output=True, text=True)
    assert (done.returncode, done.stdout) == (1, "")
    assert "manage.py migrate" in done.stderr and "Traceback" not in done.stderr


def test_an_output_cannot_replace_a_file_that_the_document_names(file):
    curve = file.with_name("curve.xlsx")
    curve.write_bytes(b"readings")
    file.write_text(json.dumps(json.loads(TEXT) | {"consumption": {"file": [curve.name]}}))
    with pytest.raises(CommandError, match="would replace"):
        quote(file, "--xlsx", curve)
    assert curve.read_bytes() == b"readings"
