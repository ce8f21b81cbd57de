import pytest
from django.test import Client
from django.utils import timezone

from calculations.errors import InputError
from tenants import invitations, members
from tenants.models import Invitation, Membership, User
from tenants.scoping import company_scope
from tests.world import PASSWORD

pytestmark = pytest.mark.usefixtures("in_company")

TEAM = "/c/aurora/settings/team/"
ACCOUNT = {
    "name": "New member",
    "new_password1": "a much longer phrase",
    "new_password2": "a much longer phrase",
}


@pytest.fixture
def invite(owner, signed_in):
    def invite(email="new@example.com", **fields):
        response = signed_in(owner).post(TEAM, {"email": email, "role": "rep"} | fields)
        link = response.context["invited"].link
        assert link in response.text and "no-store" in response["Cache-Control"]
        return link

    return invite


def test_an_invitation_makes_one_account_with_its_grant(invite, client, mailoutbox):
    link = invite("New@Example.com", sees_confidential="on")
    assert not mailoutbox
    assert link.split("/")[-2] not in str(Invitation.objects.values())
    assert client.post(link, ACCOUNT, follow=True).status_code == 200
    access = Membership.objects.get(user__email="new@example.com").access
    assert (access.role, access.sees_confidential) == ("rep", True)
    assert Client().post(link, ACCOUNT).status_code == 404


def test_a_weak_password_leaves_the_invitation_open(invite, client):
    page = client.post(invite(), ACCOUNT | {"new_password1": "123", "new_password2": "123"}).text
    assert "too short" in page and "New member" in page
    assert Invitation.objects.exists()


def test_the_email_keeps_a_hostile_name_as_text(invite, settings, company, mailoutbox):
    settings.SENDS_EMAIL = True
    company.name = "A & B\nBcc: x@example.com"
    company.save()
    link = invite()
    (mail,) = mailoutbox
    assert link in mail.body and "A & B Bcc" in mail.body
    assert mail.recipients() == ["new@example.com"]


def test_expired_replaced_and_withdrawn_links_are_dead(invite, client, owner, signed_in):
    replaced, expired = invite(), invite()
    assert [client.get(link).status_code for link in (replaced, expired)] == [404, 200]
    Invitation.objects.update(expires_at=timezone.now())
    assert client.post(expired, ACCOUNT).status_code == 404
    withdrawn = invite()
    signed_in(owner).post(f"{TEAM}invitations/{Invitation.objects.get().pk}/withdraw/")
    assert client.post(withdrawn, ACCOUNT).status_code == 404


def test_a_link_does_not_open_an_existing_account(invite, stranger, owner, signed_in):
    link = invite(stranger.email)
    for client in (Client(), signed_in(owner)):
        assert "Sign in to accept" in client.post(link, ACCOUNT).text
    with pytest.raises(InputError):
        invitations.accept_as_new_user(Invitation.objects.get(), "Thief", "another password")
    assert User.objects.get(pk=stranger.pk).check_password(PASSWORD)
    assert not Membership.objects.filter(user=stranger).exists()

    signed_in(stranger).post(link)
    assert Membership.objects.get(user=stranger).role == "rep"


def test_a_member_is_not_invited_again(owner, rep, signed_in):
    response = signed_in(owner).post(TEAM, {"email": rep.email, "role": "owner"})
    assert response.context["form"].errors == {"email": ["This person is already in the team."]}


def test_changes_hold_from_the_next_request(owner, rep, signed_in):
    boss, session = signed_in(owner), signed_in(rep)
    url = f"{TEAM}{Membership.objects.get(user=rep).pk}/"
    assert not Membership.objects.get(user=rep).access.sees_confidential
    boss.post(url, {"role": "owner"})
    assert session.get(TEAM).context["access"].sees_confidential
    boss.post(url + "remove/")
    assert session.get(TEAM).status_code == 404


def test_the_last_active_owner_stays(owner, company, signed_in):
    second = members.add_member(company, "second@example.com", "owner")
    User.objects.filter(pk=second.user_id).update(is_active=False)
    client, url = signed_in(owner), f"{TEAM}{Membership.objects.get(user=owner).pk}/"
    assert "needs an owner" in client.post(url, {"role": "rep"}).context["form"].errors["role"][0]
    assert "needs an owner" in client.post(url + "remove/", follow=True).text
    assert Membership.objects.get(user=owner).role == "owner"


def test_a_former_owner_cannot_return_by_a_link_they_made(invite, owner, company, client):
    link = invite(role="owner")
    members.add_member(company, "second@example.com", "owner")
    members.remove_member(Membership.objects.get(user=owner))
    with company_scope(None):
        assert client.post(link, ACCOUNT).status_code == 404
