import os
import secrets
import subprocess
import sys

import pytest
from django.conf import settings as current
from django.core import mail
from django.core.management import CommandError, call_command
from django.urls import reverse

from config.production import refuse_unsafe
from tenants.models import Company, User
from tenants.visitors import visitor_address
from tests.world import PASSWORD

KEY = "$" + secrets.token_urlsafe(50)
CHECK_THEN_ASK = """
import django
from django.core import mail, management
from django.test import Client
django.setup()
management.call_command("check", deploy=True, fail_level="WARNING")
client = Client(headers={"host": "solar.example.com"})
print(client.get("/sign-in/").url)
page = client.get("/password/reset/", headers={"x-forwarded-proto": "https"})
print(page["Strict-Transport-Security"])
print(bool(client.get("/sign-in/", secure=True).cookies["csrftoken"]["secure"]))
print(client.get("/healthz", headers={"host": "10.0.0.7"}).status_code)
mail.send_mail("Reset", "a private link", None, ["someone@example.com"])
"""


def in_production(tmp_path, *arguments, **variables):
    own = {
        "PRODUCTION": "true",
        "DJANGO_SETTINGS_MODULE": "config.settings",
        "GIRASSOL_DATA_DIR": str(tmp_path),
    }
    blank = dict.fromkeys(["SECRET_KEY", "ALLOWED_HOSTS", "DATABASE_URL", "HTTPS"], "")
    return subprocess.run(
        [sys.executable, *arguments],
        cwd=current.BASE_DIR,
        env=os.environ | blank | own | variables,
        capture_output=True,
        text=True,
    )


def test_production_refuses_to_start_in_one_line(tmp_path):
    ended = in_production(tmp_path, "manage.py", "migrate", DEBUG="true")
    [line] = ended.stderr.splitlines()
    assert ended.returncode == 1 and all(name in line for name in ("SECRET_KEY", "ALLOWED_HOSTS", "DEBUG"))
    assert list(tmp_path.iterdir()) == []


@pytest.mark.parametrize(
    ("key", "hosts", "cause"),
    [
        (KEY[:49], ["a.example.com"], "SECRET_KEY"),
        ("ab" * 40, ["a.example.com"], "SECRET_KEY"),
        ("django-insecure-" + KEY, ["a.example.com"], "SECRET_KEY"),
        (KEY, ["a.example.com", "*"], "ALLOWED_HOSTS"),
    ],
    ids=["short", "repetitive", "django's", "any host"],
)
def test_weak_settings_are_named_but_not_shown(key, hosts, cause):
    with pytest.raises(SystemExit, match=cause) as refused:
        refuse_unsafe(key, hosts, debug=False)
    assert key not in str(refused.value)


def test_production_is_clean_and_uses_https(tmp_path):
    ended = in_production(tmp_path, "-c", CHECK_THEN_ASK, SECRET_KEY=KEY, ALLOWED_HOSTS="solar.example.com")
    assert ended.stdout.splitlines() == [
        "System check identified no issues (0 silenced).",
        "https://solar.example.com/sign-in/",
        "max-age=31536000; includeSubDomains; preload",
        "True",
        "200",
    ], ended.stderr
    assert "EMAIL_URL is not set" in ended.stderr and "private link" not in ended.stderr


def test_production_has_no_demo(db, settings):
    settings.PRODUCTION = True
    with pytest.raises(CommandError, match="PRODUCTION"):
        call_command("load_demo")
    assert not User.objects.exists() and not Company.objects.exists() and not mail.outbox


@pytest.mark.parametrize(
    ("proxies", "header", "expected"),
    [
        (0, "203.0.113.9", "127.0.0.1"),
        (1, "198.51.100.1, 203.0.113.9", "203.0.113.9"),
        (2, "198.51.100.1, 203.0.113.9,10.0.0.2", "203.0.113.9"),
        (1, "203.0.113.9:4711", "203.0.113.9"),
        (1, "[2001:DB8::1]:4711", "2001:db8::1"),
        (1, "2001:db8::1", "2001:db8::1"),
        (2, "203.0.113.9", "127.0.0.1"),
        (1, "unknown", "127.0.0.1"),
        (1, "", "127.0.0.1"),
    ],
)
def test_only_trusted_proxies_say_who_the_visitor_is(rf, settings, proxies, header, expected):
    settings.TRUSTED_PROXIES = proxies
    assert visitor_address(rf.get("/", headers={"x-forwarded-for": header})) == expected


def test_a_pause_behind_a_proxy_is_for_one_visitor(client, settings, owner):
    settings.TRUSTED_PROXIES = 1

    def attempt(password, forwarded):
        typed = {"username": owner.email, "password": password}
        return client.post(reverse("sign-in"), typed, headers={"x-forwarded-for": forwarded}).status_code

    for number in range(5):
        attempt("wrong", f"198.51.100.{number}, 203.0.113.9")
    assert attempt(PASSWORD, "203.0.113.9") == 429
    assert attempt(PASSWORD, "203.0.113.10") == 302
