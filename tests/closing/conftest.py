import pytest

from proposals.drafts.services import create_proposal
from proposals.models import Client
from proposals.revisions.services import send_proposal
from tests.closing.deals import MARKUP, home, with_second_option


@pytest.fixture
def proposal(in_company, rep):
    client = Client.objects.create(
        name=f"Cliente {MARKUP}", language="en", email="cliente@example.com", phone="(21) 99999-0001"
    )
    return create_proposal(client, home(), rep, "Rua Demo, 1")


@pytest.fixture
def large(proposal):
    return with_second_option(proposal)


@pytest.fixture
def revision(proposal, large, rep):
    return send_proposal(proposal, rep, "https://solar.example.com/")
