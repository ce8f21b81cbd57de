import re
import time
from base64 import b32decode
from datetime import timedelta

import pytest
from django.core import mail
from django.core.management import CommandError, call_command
from django.test import Client
from django.urls import reverse
from django.utils import timezone
from django_otp.oath import TOTP
from django_otp.plugins.otp_totp.models import TOTPDevice
from playwright.sync_api import expect

from tenants.invitations import invite
from tenants.models import AuditEntry, Membership, RecoveryCode, User
from tenants.scoping import company_scope
from tenants.two_factor import services
from tests.tenants.test_browser import assert_usable
from tests.world import PASSWORD, api_client, signed_in

KEY = bytes(range(20))
ACCOUNT, CODE = reverse("two-factor"), reverse("two-factor-code")
TEAM, RULE = reverse("team", args=["aurora"]), reverse("team-two-factor", args=["aurora"])


def app_code(key=KEY, steps_ahead=1):
    """The next code by default, since setting up spends the present one."""
    totp = TOTP(key)
    totp.time = time.time() + 30 * steps_ahead
    return f"{totp.token():06d}"


def turn_on(user):
    return services.turn_on(user, KEY.hex(), app_code(steps_ahead=0))


@pytest.fixture
def codes(owner):
    return turn_on(owner)


def with_password(user, password=PASSWORD, page="sign-in"):
    client = Client()
    assert client.post(reverse(page), {"username": user.email, "password": password}).status_code == 302
    return client


def with_code(user, code):
    client = with_password(user)
    assert client.post(CODE, {"code": code}).status_code == 302
    return client


def is_asked(response):
    return response.status_code == 302 and response.url.startswith(CODE)


def let_time_pass():
    TOTPDevice.objects.update(throttling_failure_timestamp=timezone.now() - timedelta(hours=1))


def trail(company):
    with company_scope(company):
        return list(AuditEntry.objects.order_by("pk").values_list("action", flat=True))


def test_setting_up_needs_the_code_and_the_password_and_stops_other_sessions(owner):
    client, elsewhere = signed_in(owner), signed_in(owner)
    key = b32decode(client.get(ACCOUNT).context["key"].replace(" ", ""))
    assert elsewhere.get(ACCOUNT).context["key"] != client.get(ACCOUNT).context["key"]
    right = {"code": app_code(key), "password": PASSWORD}
    for name in right:
        assert list(client.post(ACCOUNT, right | {name: "wrong"}).context["form"].errors) == [name]
        assert not TOTPDevice.objects.exists()

    shown = client.post(ACCOUNT, right).context["codes"]
    stored = list(RecoveryCode.objects.values_list("code_hash", flat=True))
    assert len(set(shown)) == 10 and shown[0].replace("-", "") not in stored
    assert client.post(ACCOUNT, right).status_code == 302
    assert list(RecoveryCode.objects.values_list("code_hash", flat=True)) == stored
    assert client.get(TEAM).status_code == 200 and is_asked(elsewhere.get(TEAM))


def test_the_password_alone_opens_nothing(company, owner, codes):
    client = with_password(owner)
    for url in (TEAM, ACCOUNT, reverse("home"), reverse("password-change"), "/c/aurora/tariff-admin/"):
        assert is_asked(client.get(url)) and is_asked(
            client.post(url, {"do": "turn-off", "password": PASSWORD})
        )
    assert client.get(TEAM, headers={"HX-Request": "true"})["HX-Redirect"] == CODE
    assert "signed_in" not in trail(company)

    before = client.session.session_key
    assert client.post(client.get(TEAM).url, {"code": app_code()}).url == TEAM
    assert client.get(TEAM).status_code == 200 and client.session.session_key != before
    assert trail(company).count("signed_in") == 1


def test_the_code_page_leads_to_no_other_site(owner, codes):
    assert with_password(owner).post(CODE + "?next=//example.com/", {"code": codes[0]}).url == "/"


def test_the_admin_asks_too_and_shows_no_keys(owner, codes):
    User.objects.update(is_staff=True, is_superuser=True)
    client = with_password(owner, page="admin:login")
    assert is_asked(client.get("/admin/")) and is_asked(client.get("/admin/tenants/user/"))
    client.post(CODE, {"code": app_code()})
    assert client.get("/admin/").status_code == 200
    assert client.get("/admin/otp_totp/totpdevice/").status_code == 404


def test_a_password_reset_does_not_get_round_it(client, owner, codes):
    client.post(reverse("password-reset"), {"email": owner.email})
    form = client.get(re.search(r"/password/reset/\S+", mail.outbox[0].body)[0]).url
    client.post(form, dict.fromkeys(["new_password1", "new_password2"], "another long phrase"))
    assert client.get(TEAM).url.startswith(reverse("sign-in") + "?")
    assert is_asked(with_password(owner, "another long phrase").get(TEAM))


def test_an_invitation_does_not_get_round_it(other_company, owner, codes):
    link, client = invite(other_company, owner.email, "rep", site_url="/").link, with_password(owner)
    assert is_asked(client.post(link))
    with company_scope(other_company):
        assert not Membership.objects.exists()
    assert client.post(client.get(link).url, {"code": app_code()}).url == link
    assert client.post(link).url == "/c/boreal/"


def test_each_code_works_once_and_only_for_its_account(owner, rep, codes):
    others = turn_on(rep)
    spent = [app_code(), " " + codes[0].upper()]
    for code in spent:
        with_code(owner, code)
    for code in (*spent, others[0], "٣" * 6, "9" * 40):
        let_time_pass()
        assert "wrong or was already used" in with_password(owner).post(CODE, {"code": code}).text
    assert owner.recovery_codes.count() == 9


def test_wrong_codes_pause_every_session(company, owner, codes):
    for _ in range(10):
        let_time_pass()
        with_password(owner).post(CODE, {"code": "1"})
    for code in (app_code(), codes[0]):
        assert "Too many wrong codes" in with_password(owner).post(CODE, {"code": code}).text
    assert trail(company).count("wrong_code") == 10
    let_time_pass()
    with_code(owner, codes[0])


def test_changes_need_the_password(company, owner, codes):
    client = with_code(owner, codes[0])
    for wish in ("renew", "turn-off"):
        assert "The password is wrong" in client.post(ACCOUNT, {"do": wish, "password": "wrong"}).text
    assert owner.recovery_codes.count() == 9

    with_code(owner, client.post(ACCOUNT, {"do": "renew", "password": PASSWORD}).context["codes"][0])
    assert with_password(owner).post(CODE, {"code": codes[1]}).status_code == 200
    client.post(ACCOUNT, {"do": "turn-off", "password": PASSWORD})
    assert with_password(owner).get(TEAM).status_code == 200
    assert not TOTPDevice.objects.exists() and not RecoveryCode.objects.exists()
    assert {"two_factor_on", "code_used", "codes_renewed", "two_factor_off"} <= set(trail(company))


def test_guessing_the_password_there_is_paused(owner, codes):
    client = with_code(owner, codes[0])
    for password in ["wrong"] * 5 + [PASSWORD]:
        response = client.post(ACCOUNT, {"do": "turn-off", "password": password})
    assert response.status_code == 429 and TOTPDevice.objects.exists()


def test_an_owner_requires_it(company, owner, rep, stranger):
    clients = reverse("client-list", args=["aurora"])
    assert "your own account first" in signed_in(owner).post(RULE, {"required": "yes"}, follow=True).text
    assert signed_in(rep).get(clients).status_code == 200

    boss = with_code(owner, turn_on(owner)[0])
    page = boss.post(RULE, {"required": "yes"}, follow=True).text
    assert page.count("Two-factor on") == page.count("Two-factor pending") == 1
    assert signed_in(rep).get(clients).url.startswith(ACCOUNT)
    assert signed_in(stranger).get(clients).status_code == 404
    members = api_client(company).get(reverse("api-member-list")).json()["results"]
    assert [member["has_two_factor"] for member in members] == [True, False]
    assert "Aurora Solar requires" in boss.post(ACCOUNT, {"do": "turn-off", "password": PASSWORD}).text

    boss.post(RULE, {"required": "no"})
    assert signed_in(rep).get(clients).status_code == 200


def test_an_operator_resets_it(company, owner, codes):
    call_command("reset_two_factor", owner.email.upper())
    assert trail(company)[-1] == "two_factor_reset" and not RecoveryCode.objects.exists()
    assert with_password(owner).get(TEAM).status_code == 200
    for email, cause in ((owner.email, "does not use"), ("nobody@example.com", "No account")):
        with pytest.raises(CommandError, match=cause):
            call_command("reset_two_factor", email)


@pytest.mark.browser
def test_an_owner_sets_it_up_and_signs_in_with_it(open_page, sign_in, owner):
    page = open_page(390)
    sign_in(page, owner)
    page.goto(TEAM)
    page.get_by_role("link", name="Set up your own first").click()
    expect(page.locator(".qr-code")).not_to_have_js_property("naturalWidth", 0)
    assert_usable(page)
    key = b32decode(page.inner_text("#key").replace(" ", ""))
    page.get_by_label("Code from the app").fill(app_code(key, 0))
    page.get_by_label("Your password").fill(PASSWORD)
    page.get_by_role("button", name="Turn it on").click()
    assert len(page.get_by_label("Your recovery codes").input_value().split()) == 10
    page.get_by_role("link", name="I have saved them").click()
    page.get_by_role("button", name="Require it of everyone").click()
    expect(page.get_by_role("button", name="Make it optional")).to_be_visible()

    phone = open_page(390)
    phone.goto(reverse("audit-trail", args=["aurora"]))
    phone.fill("[name=username]", owner.email)
    phone.fill("[name=password]", PASSWORD)
    phone.press("[name=password]", "Enter")
    phone.get_by_label("Code").fill(app_code(key))
    phone.get_by_role("button", name="Sign in").click()
    expect(phone.locator("tbody")).to_contain_text("Requires two-factor sign-in: No → Yes")
    assert_usable(phone)
