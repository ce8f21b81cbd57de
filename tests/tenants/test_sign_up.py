import pytest
from django.urls import reverse

from tenants.models import Company, User
from tests.world import PASSWORD

pytestmark = pytest.mark.django_db


def sign_up(client, **changes):
    given = {"company_name": "Sol Novo", "market": "PT", "name": "Test", "email": "new@example.com"}
    return client.post(reverse("sign-up"), given | {"password": PASSWORD} | changes)


def test_an_existing_account_is_not_taken_over(client, owner):
    response = sign_up(client, email=owner.email.upper(), password="another long phrase")
    assert "already has an account" in response.context["form"].errors["email"][0]
    assert User.objects.get().check_password(PASSWORD)
    assert Company.objects.count() == 1
    assert "_auth_user_id" not in client.session


def test_a_weak_password_is_refused(client):
    assert "password" in sign_up(client, password="12345678").context["form"].errors


@pytest.mark.parametrize("limit", ["SIGN_UPS_PER_ADDRESS", "SIGN_UPS_PER_HOUR"])
def test_sign_ups_are_limited(client, settings, limit):
    setattr(settings, limit, 2)
    statuses = []
    for number in range(3):
        statuses.append(sign_up(client, email=f"{number}@example.com").status_code)
        client.logout()
    assert statuses == [302, 302, 429]
    assert sorted(Company.objects.values_list("slug", "market")) == [("sol-novo", "PT"), ("sol-novo-2", "PT")]


def test_the_operator_can_switch_it_off(client, settings):
    assert reverse("sign-up") in client.get(reverse("sign-in")).text
    settings.SIGN_UP = False
    assert reverse("sign-up") not in client.get(reverse("sign-in")).text
    assert sign_up(client).status_code == 404
