from celery import shared_task

from operations import periodic


@shared_task
def send_due() -> None:
    for name in periodic.due():
        run_chore.apply_async([name], queue=periodic.SCHEDULES[name].queue)


@shared_task
def run_chore(name: str) -> None:
    periodic.run(name)
