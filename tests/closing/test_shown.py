"""What the customer and the rep are shown of a sale, before and after it is accepted."""

import re
from io import BytesIO

from pypdf import PdfReader

from proposals.closing.wording import save_contract_texts
from proposals.revisions.services import send_proposal
from tenants.routing import company_url
from tests.closing.deals import accept_as, pdf_text, url


def accepted_kinds(html):
    return re.findall(r'data-offer="(\w+)">\s*<th[^\n]*badge-success', html)


def test_the_link_names_the_instalments_and_what_is_included(client, revision):
    html = client.get(url(revision)).text
    assert "60 × R$345.35" in html
    scope = re.search(r'id="scope".*?</section>', html, re.DOTALL)[0]
    assert all(
        part in scope for part in ("R$13,600.00", "commissioning", "Installation work", "Building works")
    )
    assert accepted_kinds(html) == []


def test_once_accepted_the_pages_point_to_what_was_chosen(client, signed_in, rep, company, revision, large):
    accept_as(client, revision, option=2, offer=1)
    html = client.get(url(revision)).text
    assert "Figures for: Financing, 60 instalments" in html and accepted_kinds(html) == ["loan"]

    chosen = company_url(company, "proposal-detail", large.pk)
    other = signed_in(rep).get(company_url(company, "proposal-detail", revision.proposal_id)).text
    assert chosen in re.search(r'id="other-option".*', other)[0] and accepted_kinds(other) == []
    own = signed_in(rep).get(chosen).text
    assert 'id="other-option"' not in own and accepted_kinds(own) == ["loan"]


def test_the_standard_contract_of_a_loan_takes_one_page(client, revision):
    accept_as(client, revision)
    assert len(PdfReader(BytesIO(client.get(url(revision, "contract")).getvalue())).pages) == 1


def test_a_long_contract_loses_no_clause_between_columns_and_pages(client, company, proposal):
    clauses = [f"{number}. Clause\n{'Words of the clause. ' * 30}End{number}." for number in range(1, 21)]
    save_contract_texts(company, {"en": "\n\n".join(clauses)})
    revision = send_proposal(proposal, None)
    accept_as(client, revision, option=1)
    text = pdf_text(client.get(url(revision, "contract")))
    assert re.findall(r"End(\d+)", text) == [str(number) for number in range(1, 21)]
    assert "Record of acceptance" in text
