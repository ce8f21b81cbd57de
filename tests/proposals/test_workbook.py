import json
import os
import re
import shutil
import subprocess
from io import BytesIO, StringIO
from zipfile import ZipFile

import pytest
from django.core.management import CommandError, call_command
from django.utils import translation
from python_calamine import CalamineWorkbook

from calculations import run_quote
from proposals.drafts.services import create_proposal, update_proposal
from proposals.models import Client, Proposal
from proposals.revisions.services import send_proposal
from proposals.workbook import render_workbook
from tenants.routing import company_url
from tests.calculations.cases import rio_home
from tests.proposals.test_presentation import flat_quote
from tests.world import api_client, signed_in
from ui.workbook import CONTENT_TYPE, Book

SECRET = {
    "kind": "ppa",
    "term_years": 10,
    "wacc": 0.1234,
    "target_irr": 0.1777,
    "opex_share_of_revenue": 0.0913,
}
OFFERS = [
    {"kind": "purchase", "name": "D'Ávila: 1/2 [a]"},
    {"kind": "loan", "down_payment_share": 0.2, "monthly_rate": 0.015, "instalments": 60},
    SECRET,
    {"kind": "shared_savings", "term_years": 25, "customer_share": 0.1},
    {"kind": "guaranteed_savings", "term_years": 5, "guarantee_share": 0.9},
    {"kind": "chauffage", "term_years": 12, "discount": 0.1},
    {"kind": "boot", "term_years": 8, "transfer_price": 1000},
]
# Its flows are −100, 300 and −210, whose NPV is zero at 11.3% and at 88.7%.
TWO_ROOTS = flat_quote(
    years=2,
    total=100,
    price=0.25,
    economics={"tariff_escalation": 0, "discount_rate": 0.0765, "replacements": [{"year": 2, "cost": 510}]},
) | {"system": {"panel": {"power_w": 500}, "roofs": [{"panels": 4}], "degradation": 0}}
DOCUMENTS = {
    "offers": rio_home(offers=OFFERS),
    "two-roots": TWO_ROOTS,
    "never": flat_quote(total=90_000, export_price=0.04),
    "no-root": flat_quote(
        years=3, economics={"tariff_escalation": 0, "discount_rate": 0.1, "om_per_year": 900}
    ),
    "pesos": flat_quote("COP", price=900, total=9e6, offers=[{"kind": "ppa", "term_years": 12}]),
}
ROWS = {
    "total": "Balance, not discounted",
    "npv": "Net present value (NPV)",
    "irr": "Rate of return (IRR)",
    "payback_years": "Payback, years",
    "discounted_payback_years": "Discounted payback, years",
}
ALWAYS_RECALCULATE = """<oor:items xmlns:oor="http://openoffice.org/2001/registry">
<item oor:path="/org.openoffice.Office.Calc/Formula/Load">
<prop oor:name="OOXMLRecalcMode" oor:op="fuse"><value>0</value></prop></item></oor:items>"""


def sheets(content):
    book = CalamineWorkbook.from_filelike(BytesIO(content))
    return {name: book.get_sheet_by_name(name).to_python() for name in book.sheet_names}


def row(sheet, label):
    return next(cells[1:] for cells in sheet if cells[0] == label)


def markup(content):
    archive = ZipFile(BytesIO(content))
    return "".join(archive.read(name).decode() for name in archive.namelist())


def rewritten(content, pattern, replacement):
    source, changed = ZipFile(BytesIO(content)), BytesIO()
    with ZipFile(changed, "w") as target:
        for name in source.namelist():
            target.writestr(name, re.sub(pattern, replacement, source.read(name)))
    return changed.getvalue()


def workbook(document):
    with translation.override("en"):
        return render_workbook(run_quote(document), document, ["=1+1"])


def recalculated(books, folder):
    """Every stored result is spoilt first, so a right figure can only have been calculated."""
    if not shutil.which("soffice"):
        assert not os.environ.get("CI"), "CI needs LibreOffice."
        pytest.skip("LibreOffice is not installed")
    settings = folder / "profile" / "user" / "registrymodifications.xcu"
    settings.parent.mkdir(parents=True)
    settings.write_text(ALWAYS_RECALCULATE)
    for name, content in books.items():
        spoilt = rewritten(content, rb"</f><v>[^<]*</v>", b"</f><v>-777</v>")
        assert row(sheets(spoilt)["Summary"], "Savings")[0] == -777
        (folder / f"{name}.xlsx").write_bytes(spoilt)
    command = ["soffice", f"-env:UserInstallation={(folder / 'profile').as_uri()}", "--headless"]
    command += ["--convert-to", "xlsx", "--outdir", "out", *(f"{name}.xlsx" for name in books)]
    subprocess.run(command, cwd=folder, check=True, capture_output=True, timeout=240)
    return {name: sheets((folder / "out" / f"{name}.xlsx").read_bytes()) for name in books}


def assert_same_cells(stored, calculated):
    assert list(stored) == list(calculated)
    for name in stored:
        for old, new in zip(stored[name], calculated[name], strict=True):
            close = [pytest.approx(v, rel=1e-7, abs=1e-5) if isinstance(v, float) else v for v in old]
            assert new == close, name


def assert_engines_indicators(result, calculated):
    for offer, sheet in zip(result["offers"], list(calculated.values())[5:], strict=True):
        parties = [offer[party] for party in ("customer", "as_purchase", "investor") if party in offer]
        for key, label in ROWS.items():
            for appraisal, shown in zip(parties, row(sheet, label), strict=False):
                if appraisal[key] is None:
                    assert shown in ("No return", "No outlay", "Not reached", "Nothing to repay")
                else:
                    assert shown == pytest.approx(appraisal[key], rel=1e-7, abs=1e-5), (offer["kind"], key)


def test_libreoffice_recalculates_every_formula_to_the_engines_figure(tmp_path):
    books = {name: workbook(document) for name, document in DOCUMENTS.items()}
    other_rate = rewritten(books["two-roots"], rb"<v>0\.0765</v>", b"<v>0.5</v>")
    calculated = recalculated(books | {"other-rate": other_rate}, tmp_path)

    for name, document in DOCUMENTS.items():
        assert_same_cells(sheets(books[name]), calculated[name])
        assert_engines_indicators(run_quote(document), calculated[name])
        assert calculated[name]["Summary"][1][0] == "=1+1"

    def purchase(name, key):
        return row(calculated[name]["1 Purchase"], ROWS[key])[0]

    assert purchase("two-roots", "irr") == pytest.approx(0.5 + 0.15**0.5)
    assert purchase("other-rate", "npv") == pytest.approx(-100 + 300 / 1.5 - 210 / 1.5**2)
    assert purchase("never", "payback_years") == "Not reached"
    assert purchase("no-root", "irr") == "No return"
    assert row(calculated["offers"]["3 Energy contract (PPA)"], ROWS["irr"])[:2] == [
        "No outlay",
        pytest.approx(0.1777),
    ]


def test_keys_that_it_does_not_know_are_shown_and_long_series_summarised():
    document = flat_quote(years=1)
    result = run_quote(document)
    for period in (*result["months"], *result["years"]):
        period |= {"stored_kwh": 7.0}
    shown = sheets(render_workbook(result, document | {"battery": {"kwh": 5, "hourly": [0.5] * 8760}}))
    inputs = {key: value for _label, key, value in shown["Inputs"]}
    assert inputs["battery.kwh"] == 5
    assert inputs["battery.hourly"] == "8,760 values from 0.5 to 0.5, adding up to 4,380"
    assert len(shown["Months"]) == 3 + 12
    assert shown["Months"][3][shown["Months"][2].index("stored_kwh")] == 7


def test_any_text_stays_text_and_names_a_sheet():
    texts = [
        "=1+1",
        "{=1+1}",
        "@SUM(1)",
        "https://example.com",
        "<r>a & b</r>",
        "007",
        "'a'",
        "history",
        "😀" * 40,
        "A",
        "a",
        "?",
    ]
    book = Book()
    for text in texts:
        book.sheet(text, [10]).add(text)
    content = book.content()
    assert list(sheets(content).values()) == [[[text]] for text in texts]
    assert max(len(name.encode("utf-16-le")) for name in sheets(content)) <= 62
    assert "<f" not in re.sub(r"<f[a-z]", "", markup(content))


@pytest.fixture
def proposal(in_company):
    return create_proposal(
        Client.objects.create(name="=1+1"), flat_quote("BRL", years=12, offers=[SECRET]), None
    )


def test_only_those_who_may_see_the_investor_get_its_figures(proposal, company, owner, rep):
    page, api = company_url(company, "proposal-xlsx", proposal.pk), f"/api/v1/proposals/{proposal.pk}/xlsx/"
    npv = run_quote(proposal.document)["offers"][0]["investor"]["npv"]
    secrets = ["0.1234", "0.177", "0.0913", "wacc", "target_irr", "Invest(o|ido)r", str(npv)[:9]]
    for client, url, sees in [
        (signed_in(owner), page, True),
        (signed_in(rep), page, False),
        (api_client(company, "rep", sees_confidential=True), api, True),
        (api_client(company, "rep"), api, False),
    ]:
        response = client.get(url, headers={"accept": CONTENT_TYPE})
        content = response.getvalue()
        assert response["Content-Type"] == CONTENT_TYPE
        assert next(iter(sheets(content).values()))[1][0] == "=1+1"
        text = markup(content)
        found = [word for word in secrets if re.search(">[^<]*?(?<![0-9])" + word.replace(".", r"\."), text)]
        assert found == (secrets if sees else [])


def test_a_sent_proposal_gives_its_frozen_figures_until_it_changes(proposal, company, rep):
    def price():
        response = signed_in(rep).get(
            company_url(company, "proposal-xlsx", proposal.pk), headers={"accept-language": "en"}
        )
        return next(iter(sheets(response.getvalue()).values()))[9][1]

    send_proposal(proposal, None)
    dearer = proposal.document | {"price": {"total": 5000}}
    # As when a catalogue price moves: the draft would now calculate otherwise, with no new version.
    Proposal.objects.update(document=dearer)
    assert price() == 4000
    update_proposal(Proposal.objects.get(), document=dearer | {"years": 11}, version=proposal.version)
    assert price() == 5000


def test_a_draft_that_cannot_be_calculated_says_why(proposal, company, rep):
    Proposal.objects.update(document=proposal.document | {"years": 5})
    assert signed_in(rep).get(company_url(company, "proposal-xlsx", proposal.pk)).status_code == 409
    refused = api_client(company).get(f"/api/v1/proposals/{proposal.pk}/xlsx/")
    assert (refused.status_code, refused.json()["errors"][0]["path"]) == (409, "document.offers.0.term_years")


def test_the_command_writes_the_workbook_but_never_over_another_of_its_files(tmp_path):
    file, out, printed = tmp_path / "quote.json", tmp_path / "quote.xlsx", StringIO()
    file.write_text(json.dumps(TWO_ROOTS))
    call_command("quote", file, "--xlsx", out, "--language", "en", stdout=printed)
    npv = json.loads(printed.getvalue())["offers"][0]["customer"]["npv"]
    assert row(sheets(out.read_bytes())["1 Purchase"], ROWS["npv"])[0] == pytest.approx(npv)
    for arguments in (["--xlsx", file], ["--xlsx", out, "--pdf", out]):
        with pytest.raises(CommandError, match="would replace"):
            call_command("quote", file, *arguments)
