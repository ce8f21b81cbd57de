import logging
import os
import subprocess
import sys
from urllib.parse import quote

import pytest
import requests
from django.conf import settings
from django.urls import reverse

from config.redaction import RedactingFormatter, redact
from tests.isolation.walk import mounted_routes
from tests.servers import answers, spare_port, wait_until

# Of no usual length, so that only its surroundings give it away.
SECRET = "quite-a_secret-value-here"
TOKEN_ROUTES = [route for route in mounted_routes() if "token" in route.parameters]


@pytest.mark.parametrize("route", TOKEN_ROUTES, ids=lambda route: route.name)
def test_every_address_with_a_token_is_hidden(route):
    path = reverse(route.name, kwargs=dict.fromkeys(route.parameters, SECRET))
    for shown in (path, "/sign-in/?next=" + quote(path, ""), quote(quote(path, ""), "")):
        assert SECRET not in redact(f'"GET {shown} HTTP/1.1" 200')


@pytest.mark.parametrize(
    "line",
    [
        f"key gsl_{SECRET}",
        f"whsec_{SECRET}",
        f"Authorization: Bearer {SECRET}",
        f"postgres://girassol:{SECRET}@db/girassol",
        f"redis://:p@{SECRET}@cache:6379/0",
        f"smtp://me@example.com:{SECRET}@mail",
        f"host=db password={SECRET} port=5432",
        f"/bucket/a.pdf?X-Amz-Signature={SECRET}&a=1",
        f"Key (token)=({SECRET}) already exists",
        f"{{'new_password1': ['{SECRET}']}}",
    ],
)
def test_secrets_are_hidden(line):
    assert SECRET not in redact(line) and "[hidden]" in redact(line)


def test_ordinary_lines_stay():
    line = (
        "GET https://solar.example.com:8443/api/v1/invitations/12/ /password/reset/ by rep@example.com "
        "task 0b9d7c0e-7d4f-4f0e-9f43-6a3c1f6f2b11 in /srv/proposals/revisions/services.py"
    )
    assert redact(line) == line


def test_tracebacks_and_the_environment_s_secrets_are_covered(monkeypatch):
    monkeypatch.setenv("SECRET_KEY", SECRET)
    token = "Ab1" + "x" * 29
    try:
        raise LookupError(token)
    except LookupError:
        record = logging.LogRecord("any", logging.ERROR, "", 0, "with %s", (SECRET,), sys.exc_info())
    text = RedactingFormatter().format(record)
    assert "LookupError: [hidden]" in text and token not in text and SECRET not in text


def test_gunicorn_s_and_django_s_lines_are_redacted(tmp_path):
    (tmp_path / "conf.py").write_text("from config.settings import LOGGING as logconfig_dict")
    site, log = f"127.0.0.1:{spare_port()}", tmp_path / "log"
    # The database has no tables, so the customer's page fails and Django logs its address.
    own = {
        "GIRASSOL_DATA_DIR": str(tmp_path),
        "DATABASE_URL": "",
        "ACCESS_LOG": "true",
        "HOME": str(tmp_path),
    }
    command = [
        "-m",
        "gunicorn",
        "-c",
        tmp_path / "conf.py",
        "-b",
        site,
        "django.core.wsgi:get_wsgi_application()",
    ]
    with log.open("w") as output:
        server = subprocess.Popen(
            [sys.executable, *command],
            cwd=settings.BASE_DIR,
            env=os.environ | own | {"DJANGO_SETTINGS_MODULE": "config.settings"},
            stdout=output,
            stderr=output,
        )
        try:
            wait_until(lambda: answers(f"http://{site}/healthz"))
            requests.get(f"http://{site}/p/{SECRET}/", headers={"Referer": f"http://{site}/r/{SECRET}/"})
        finally:
            server.terminate()
            server.wait()
    text = log.read_text()
    assert text.count("GET /p/[hidden]/") == 1 and "Internal Server Error: /p/[hidden]/" in text
    assert SECRET not in text
