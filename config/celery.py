import os

from celery import Celery, signals

from config.warm_up import calm_the_collector

os.environ.setdefault("DJANGO_SETTINGS_MODULE", "config.settings")

app = Celery("girassol")
app.config_from_object("django.conf:settings", namespace="CELERY")
app.autodiscover_tasks()


@signals.worker_process_init.connect
def _prepare_process(**_details: object) -> None:
    calm_the_collector()
