import re
from io import StringIO

import pytest
from django.core.management import CommandError, call_command
from django.test import Client

from tenants.companies import companies_of
from tenants.members import add_member
from tenants.models import Company, User
from tests.world import PASSWORD

NEW = "a much longer phrase"


def attempt(email, password, client=None, **extra):
    return (client or Client()).post("/sign-in/", {"username": email, "password": password}, **extra)


def test_sign_in_ignores_case_and_sign_out_ends_it(client, owner):
    assert attempt(owner.email.upper(), PASSWORD, client).url == "/"
    assert client.get("/").url == "/c/aurora/"
    client.post("/sign-out/")
    assert client.get("/").url == "/sign-in/"


def test_sign_in_does_not_lead_to_another_site(client, owner):
    form = {"username": owner.email, "password": PASSWORD, "next": "https://example.org/"}
    assert client.post("/sign-in/", form).url == "/"


def test_five_failures_lock_that_account_from_that_address(owner, rep):
    for email in [owner.email, owner.email.upper(), owner.email.title(), f" {owner.email}", owner.email]:
        attempt(email, "wrong")
    locked = attempt(owner.email, PASSWORD)
    assert locked.status_code == 429 and "Too many attempts" in locked.text
    assert attempt(rep.email, PASSWORD).status_code == 302
    assert attempt(owner.email, PASSWORD, REMOTE_ADDR="127.0.0.2").status_code == 302


def test_a_reset_works_once_lifts_the_lock_and_ends_other_sessions(client, owner, signed_in, mailoutbox):
    elsewhere = signed_in(owner)
    for _ in range(5):
        attempt(owner.email, "wrong")
    for email in (owner.email.upper(), owner.email, "nobody@example.com"):
        assert client.post("/password/reset/", {"email": email}).url == "/sign-in/"
    (mail,) = mailoutbox
    link = re.search(r"http://\S+", mail.body)[0]
    client.post(client.get(link).url, {"new_password1": NEW, "new_password2": NEW})
    assert attempt(owner.email, NEW).status_code == 302
    assert "already used" in Client().get(link, follow=True).text
    assert elsewhere.get("/").url == "/sign-in/"


def test_a_password_change_needs_the_old_password(owner, signed_in):
    client, form = signed_in(owner), {"new_password1": NEW, "new_password2": NEW}
    assert client.post("/password/", form | {"old_password": "wrong"}).status_code == 200
    assert client.post("/password/", form | {"old_password": PASSWORD}).status_code == 302
    assert attempt(owner.email, NEW).status_code == 302


def test_a_member_of_two_companies_chooses(owner, other_company, signed_in):
    add_member(other_company, owner.email, "rep", password="ignored")
    owner.refresh_from_db()
    assert owner.check_password(PASSWORD)
    page = signed_in(owner).get("/").text
    assert "/c/aurora/" in page and "/c/boreal/" in page


def create(*args):
    call_command("create_company", *args, stdout=(out := StringIO()))
    return out.getvalue()


def test_the_command_creates_a_company_whose_owner_can_sign_in(db):
    printed = create("Sol & Mar", "Boss@Example.com", "--market", "PT", "--staff")
    assert attempt("boss@example.com", re.search(r"Password: (\S+)", printed)[1]).status_code == 302
    assert "keeps its password" in create("Sol & Mar", "boss@example.com")
    user = User.objects.get(is_staff=True)
    assert {(c.slug, c.currency) for c in companies_of(user)} == {("sol-mar", "EUR"), ("sol-mar-2", "BRL")}


@pytest.mark.parametrize(
    "args", [("Sol", "no address"), ("", "a@example.com"), ("Sol", "a@example.com", "--slug", "a b")]
)
def test_the_command_saves_nothing_of_bad_input(db, args):
    with pytest.raises(CommandError):
        create(*args)
    assert not Company.objects.exists() and not User.objects.exists()


def test_platform_staff_add_a_company_and_a_user(owner, company, signed_in):
    client = signed_in(User.objects.create_superuser("staff@example.com"))
    for page in ("user/", "user/add/", f"user/{owner.pk}/change/", "company/", "company/add/"):
        assert client.get(f"/admin/tenants/{page}").status_code == 200
    assert owner.email in client.get(f"/admin/tenants/company/{company.pk}/change/").text

    form = {"name": "Nova", "slug": "nova", "market": "BR", "owner_email": "new@example.com"}
    page = client.post("/admin/tenants/company/add/", form, follow=True).text
    assert "Join Nova" in Client().get(re.search(r"/invitations/[\w-]+/", page)[0]).text

    form = {"email": "New@Example.com", "usable_password": "true", "password1": NEW, "password2": NEW}
    client.post("/admin/tenants/user/add/", form)
    assert attempt("new@example.com", NEW).status_code == 302
    assert client.post("/admin/tenants/user/add/", form).context["adminform"].form.errors["email"]
