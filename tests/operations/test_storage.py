"""The portal on a bucket, with no folder shared between its processes."""

import os
import socket
import subprocess
import sys
from io import BytesIO

import pytest
import requests
from botocore.exceptions import ReadTimeoutError
from django.core.files.base import ContentFile
from django.core.files.storage import default_storage
from django.core.management import CommandError, call_command
from django.urls import reverse
from pypdf import PdfReader

from config.bucket import HELD_IN_MEMORY
from proposals.drafts.services import create_proposal
from proposals.models import Client
from tariffs.importing import staging
from tariffs.models import TariffVersion
from tenants.branding import logo_bytes
from tenants.models import Company, Job, User
from tests.calculations.cases import rio_home
from tests.operations.archives import manage, paint
from tests.operations.bucket import PREFIX, bucket  # noqa: F401
from tests.servers import wait_until
from tests.tariffs.aneel_samples import CNPJ, tariff, tariffs
from tests.world import signed_in
from uploads.services import create_upload, delete_upload

SEND = """
from proposals.revisions.services import send_proposal
from tariffs.importing.staging import stage_upload
from tenants.scoping import company_scope
with company_scope(Company.objects.get()):
    send_proposal(Proposal.objects.get(), None)
stage_upload([{tariffs!r}], "aneel.csv", None, None)
"""


@pytest.fixture
def s3(bucket, settings, tmp_path):  # noqa: F811
    settings.MEDIA_ROOT = tmp_path / "files"
    bucket.use(settings)
    yield bucket
    assert not list(tmp_path.glob("**/files")), "Something was stored on a local disk."


def test_a_worker_on_another_machine_reads_and_writes_the_files(
    s3, worker_environment, start_worker, in_company, client, tmp_path
):
    paint(in_company, "red")
    proposal = create_proposal(Client.objects.create(name="Cliente demo 1"), rio_home(), None)
    worker_environment.update(s3.environment, GIRASSOL_DATA_DIR=str(tmp_path / "worker"))
    web = worker_environment | {"GIRASSOL_DATA_DIR": str(tmp_path / "web")}
    manage(web, "shell", "--verbosity=0", "--command", SEND.format(tariffs=tariffs(tariff())))
    jobs = Job._base_manager
    assert [job.state for job in jobs.all()] == ["queued", "queued"]

    with start_worker() as worker:
        wait_until(lambda: worker.poll() is not None or not any(job.is_active for job in jobs.all()))

    assert [(job.state, job.error) for job in jobs.all()] == [("done", "")] * 2
    revision = proposal.revisions.get()
    assert revision.snapshot["company"]["logo"] and revision.pdf.name in s3.stored()
    download = client.get(reverse("customer-pdf", args=[revision.token]))
    assert "Cliente demo 1" in PdfReader(BytesIO(download.getvalue())).pages[0].extract_text()

    staff = User.objects.create_superuser("staff@example.com")
    preview = staging.imports_of(None).get()
    staging.discard_old_files()
    assert staging.can_apply(preview)
    staging.confirm(preview, staff)
    assert TariffVersion.objects.filter(distributor__tax_id=CNPJ).count() == 1
    assert s3.stored() == sorted([revision.pdf.name, in_company.logo.name])


def test_uploads_and_logos_are_served_to_members_only(s3, transactional_db, in_company, owner, stranger):
    paint(in_company, "red")
    upload = create_upload(in_company, "load", [("load.csv", b"not a curve")])
    for page, content in [
        (reverse("upload-download", args=["aurora", upload.originals.get().pk]), b"not a curve"),
        (reverse("company-logo", args=["aurora"]), logo_bytes(in_company)),
    ]:
        assert signed_in(owner).get(page).getvalue() == content != b""
        assert signed_in(stranger).get(page).status_code == 404
    delete_upload(upload)
    assert s3.stored() == [in_company.logo.name]


def test_objects_are_private_never_overwritten_and_large_ones_stay_out_of_memory(s3):
    large = os.urandom(3 * HELD_IN_MEMORY)
    names = [default_storage.save("a.pdf", ContentFile(content)) for content in (large, b"second")]
    assert names[0] == "a.pdf" and s3.stored() == sorted(names)
    with default_storage.open("a.pdf") as file:
        assert file.read() == large and file.file._rolled
    assert requests.get(f"{s3.endpoint}/{s3.name}/{PREFIX}/{names[1]}", timeout=10).status_code == 403
    with pytest.raises(ValueError, match="no address"):
        default_storage.url("a.pdf")


def test_a_silent_store_times_out_and_is_not_taken_for_an_empty_one(
    s3, settings, transactional_db, company, tmp_path
):
    Company.objects.update(logo="logos/a.png")
    with socket.create_server(("127.0.0.1", 0)) as silent:
        s3.use(settings, endpoint_url=f"http://127.0.0.1:{silent.getsockname()[1]}", timeout=0.1)
        with pytest.raises(ReadTimeoutError):
            default_storage.exists("logos/a.png")
        with pytest.raises(CommandError, match=r"(?s)timeout.*No backup was written"):
            call_command("backup", tmp_path / "backup.zip")


def test_a_misspelt_bucket_gives_no_backup_without_files(s3, settings, transactional_db, company, tmp_path):
    paint(company, "red")
    s3.use(settings, bucket_name="misspelt")
    with pytest.raises(CommandError, match="NoSuchBucket"):
        call_command("backup", tmp_path / "backup.zip")


def test_settings_come_from_the_environment(settings):
    def read(**environment):
        code = "from config.settings.storage import DATABASES as D; d = D['default']; "
        code += "print(d['CONN_MAX_AGE'], d['CONN_HEALTH_CHECKS'], d['OPTIONS']['connect_timeout'])"
        options = {
            "env": os.environ | environment,
            "cwd": settings.BASE_DIR,
            "capture_output": True,
            "text": True,
        }
        return subprocess.run([sys.executable, "-c", code], **options)

    assert read(DATABASE_URL="postgres:///unused", CONN_MAX_AGE="30").stdout.split() == ["30", "True", "5"]
    assert "S3_BUCKET is not" in read(S3_ENDPOINT_URL="http://127.0.0.1", S3_BUCKET="").stderr
