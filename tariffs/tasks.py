from urllib.parse import unquote, urlsplit

from django.conf import settings

from calculations.notes import Json
from tenants.access import Permission
from tenants.jobs import job_handler
from tenants.models import Job


@job_handler("tariff-import", permission=Permission.EDIT_TARIFFS)
def import_file(job: Job) -> Json:
    from tariffs.importing import staging

    return staging.run(job)


def download_aneel() -> None:
    from tariffs.importing import staging

    staging.discard_old_files()
    for url in settings.ANEEL_DOWNLOAD_URLS:
        name = unquote(urlsplit(url).path.rpartition("/")[2]) or "ANEEL"
        staging.stage_download(url, name, apply=settings.ANEEL_DOWNLOAD_APPLY)
