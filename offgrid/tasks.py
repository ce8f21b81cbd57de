from offgrid.models import Study, Workbook
from tenants.access import Permission
from tenants.jobs import job_handler
from tenants.models import Job

STUDY_JOB, WORKBOOK_JOB = "offgrid-study", "offgrid-workbook"


@job_handler(STUDY_JOB, Permission.SELL)
def calculate_study(job: Job) -> None:
    from offgrid.running import calculate

    if study := Study.objects.filter(pk=job.payload["study"]).first():
        calculate(study, job.report)


@job_handler(WORKBOOK_JOB, Permission.SELL)
def write_study_workbook(job: Job) -> None:
    from offgrid.running import write_workbook

    if book := Workbook.objects.filter(pk=job.payload["workbook"]).first():
        write_workbook(book)
