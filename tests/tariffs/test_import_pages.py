import os
import threading
import time
from http.server import BaseHTTPRequestHandler, ThreadingHTTPServer

import pytest
from django.core.files.uploadedfile import SimpleUploadedFile
from playwright.sync_api import expect

from tariffs.importing import downloading, staging
from tariffs.models import TariffVersion
from tariffs.tasks import download_aneel
from tenants.models import User
from tests.browser import serious_accessibility_faults
from tests.tariffs.aneel_samples import CNPJ, component, components, run_import, tariff, tariffs
from tests.tariffs.test_import_sheets import HEADER, NEXT
from tests.world import PASSWORD, member, sign_in, signed_in

# Jobs start when their transaction commits.
pytestmark = pytest.mark.django_db(transaction=True)
SHARED = "/admin/tariffs/tariffversion/files/"
OURS = "/c/aurora/tariff-admin/tariffs/tariffversion/files/"


@pytest.fixture(autouse=True)
def spool(settings, tmp_path):
    settings.MEDIA_ROOT = tmp_path
    return tmp_path / "tariff-imports"


@pytest.fixture
def staff():
    return User.objects.create_superuser("staff@example.com", password=PASSWORD)


def upload(client, address, content):
    return client.post(address, {"file": SimpleUploadedFile("prices.csv", content)}).url


def apply(client, address):
    return client.post(address, {"apply": "1"}, follow=True)


def imported():
    return TariffVersion.objects.filter(distributor__tax_id=CNPJ)


@pytest.mark.browser
def test_staff_upload_review_and_apply(open_page, staff, spool):
    page = open_page()
    sign_in(page, staff)
    page.goto("/admin/tariffs/tariffversion/")
    page.get_by_role("link", name="Import and export tariffs").click()
    assert serious_accessibility_faults(page) == []
    page.set_input_files(
        "[name=file]", {"name": "aneel.csv", "mimeType": "text/csv", "buffer": tariffs(tariff())}
    )
    page.get_by_role("button", name="Show the changes").click()
    expect(page.locator(".changes")).to_contain_text("TUSD: 0.5")
    assert serious_accessibility_faults(page) == [] and not imported().exists()
    page.get_by_role("button", name="Apply these changes").click()
    expect(page.get_by_role("heading", name="Imported")).to_be_visible()
    assert imported().get().history.get().history_user == staff
    assert not any(spool.iterdir())


def test_a_stale_preview_is_shown_again_instead_of_applied(staff, tmp_path):
    client = signed_in(staff)
    address = upload(client, SHARED, tariffs(tariff()))
    run_import(tmp_path, components(component()))
    answer = apply(client, address)
    assert "changed after the preview" in answer.text and imported().get().te is None
    apply(client, answer.redirect_chain[-1][0])
    assert float(imported().get().te) == 0.3


def test_a_bad_upload_names_its_line_and_is_not_kept(staff, spool):
    client = signed_in(staff)
    answer = apply(client, upload(client, SHARED, tariffs(tariff(), tariff("<b>abc"))))
    assert "Line 3" in answer.text and "&lt;b&gt;abc" in answer.text
    assert not imported().exists() and not any(spool.iterdir())


def test_a_company_imports_its_own_and_sees_no_other(catalogue, company, tariff_editor, rep, stranger, staff):
    editor, outsider, platform = signed_in(tariff_editor), signed_in(stranger), signed_in(staff)
    address = upload(editor, OURS, (HEADER + NEXT).encode())
    theirs = address.replace("aurora", "boreal")
    platform_job = upload(platform, SHARED, tariffs(tariff()))
    for client, page, status in [
        (outsider, address, 404),
        (outsider, theirs, 404),
        (signed_in(rep), address, 403),
        (platform, address.replace(OURS, SHARED), 404),
        (editor, platform_job.replace(SHARED, OURS), 404),
    ]:
        assert client.get(page).status_code == client.post(page, {"apply": "1"}).status_code == status
    assert not TariffVersion.objects.owned_by(company).exists()

    apply(editor, address)
    assert TariffVersion.objects.owned_by(company).get().history.get().history_user == tariff_editor
    their_page = OURS.replace("aurora", "boreal")
    assert "prices.csv" in editor.get(OURS).text and "prices.csv" not in outsider.get(their_page).text
    assert "Demo act" in editor.get(f"{OURS}export/?format=csv").text
    assert "Demo act" not in outsider.get(f"{their_page}export/?format=csv").text
    assert "Demo act" not in platform.get(f"{SHARED}export/?format=csv").text


def test_staff_need_the_right_to_edit_tariffs(company):
    user = member(company, "owner")
    user.is_staff = True
    user.save()
    assert signed_in(user).get(SHARED).status_code == 403


class FakeAneel(BaseHTTPRequestHandler):
    def do_GET(self):
        body = b"x" * 2**21 if "large" in self.path else tariffs(tariff())
        self.send_response(404 if "missing" in self.path else 200)
        if "unsized" not in self.path:
            self.send_header("Content-Length", str(len(body) + 100 * ("cut" in self.path)))
        self.end_headers()
        time.sleep(0.6 * ("silent" in self.path))
        self.wfile.write(body)

    def log_message(self, *args):
        pass


@pytest.fixture
def download(settings):
    server = ThreadingHTTPServer(("127.0.0.1", 0), FakeAneel)
    server.handle_error = lambda *args: None
    threading.Thread(target=server.serve_forever, args=[0.01], daemon=True).start()

    def download(name):
        settings.ANEEL_DOWNLOAD_URLS = [f"http://127.0.0.1:{server.server_port}/{name}.csv"]
        download_aneel()
        return staging.imports_of(None).first()

    yield download
    server.shutdown()
    server.server_close()


def test_nothing_is_downloaded_unless_configured_and_old_files_go(spool):
    spool.mkdir()
    for name in ("old", "new"):
        (spool / name).touch()
    os.utime(spool / "old", (0, 0))
    download_aneel()
    assert not staging.imports_of(None).exists() and [path.name for path in spool.iterdir()] == ["new"]


def test_a_download_waits_for_review(download, staff):
    job, client = download("tarifas"), signed_in(staff)
    assert not imported().exists() and "tarifas.csv" in client.get(SHARED).text
    apply(client, f"{SHARED}{job.pk}/")
    assert imported().get().history.get().history_user == staff


def test_the_operator_may_have_downloads_applied(download, settings):
    settings.ANEEL_DOWNLOAD_APPLY = True
    assert download("tarifas").result["created"] == imported().count() == 1


@pytest.mark.parametrize(
    ("name", "cause"),
    [
        ("missing", "404"),
        ("large", "larger than 1 MB"),
        ("large-unsized", "larger than 1 MB"),
        ("cut", "before the end"),
        ("silent", "did not answer"),
        ("slow", "took more than"),
    ],
)
def test_a_failed_download_changes_nothing(download, settings, monkeypatch, spool, name, cause):
    settings.ANEEL_DOWNLOAD_APPLY, settings.ANEEL_DOWNLOAD_MAX_MB = True, 1
    if name == "silent":
        monkeypatch.setattr(downloading, "SILENCE_SECONDS", 0.1)
    if name == "slow":
        settings.ANEEL_DOWNLOAD_SECONDS = 0
    assert cause in download(name).error
    assert not imported().exists() and not any(spool.glob("*"))
