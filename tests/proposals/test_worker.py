import subprocess
import sys
from io import BytesIO

from django.urls import reverse
from pypdf import PdfReader

from proposals.drafts.services import create_proposal
from proposals.models import Client
from tenants.models import Job
from tests.calculations.cases import rio_home
from tests.servers import wait_until

SEND = """
from proposals.revisions.services import send_proposal
from tenants.scoping import company_scope
company = Company.objects.get()
with company_scope(company):
    send_proposal(Proposal.objects.get(), None)
"""


def test_a_real_worker_renders_the_pdf(worker_environment, start_worker, in_company, client, settings):
    proposal = create_proposal(Client.objects.create(name="Cliente demo 1"), rio_home(), None)
    web_process = [sys.executable, "manage.py", "shell", "--verbosity=0", "--command", SEND]
    subprocess.run(web_process, env=worker_environment, cwd=settings.BASE_DIR, check=True)

    revision = proposal.revisions.get()
    assert (revision.pdf_job.state, revision.pdf.name) == (Job.State.QUEUED, "")

    with start_worker() as worker:
        wait_until(lambda: worker.poll() is not None or not Job.objects.get().is_active)

    job = Job.objects.get()
    assert (job.state, job.attempts) == (Job.State.DONE, 1)
    download = client.get(reverse("customer-pdf", args=[revision.token]))
    assert "Cliente demo 1" in PdfReader(BytesIO(download.getvalue())).pages[0].extract_text()
