"""Celery, its queues and the periodic work."""

from config.settings.environment import DATA_DIR, env

REDIS_URL = env.str("REDIS_URL", default="")
CELERY_BROKER_URL = REDIS_URL or "memory://"
CELERY_TASK_ALWAYS_EAGER = not REDIS_URL
CELERY_TASK_IGNORE_RESULT = True
# A killed worker loses its task unless both are set.
CELERY_TASK_ACKS_LATE = True
CELERY_TASK_REJECT_ON_WORKER_LOST = True
CELERY_WORKER_PREFETCH_MULTIPLIER = 1
# A request must not wait for a broker that is down: the sweep sends the job later.
CELERY_BROKER_TRANSPORT_OPTIONS = {"max_retries": 0, "socket_connect_timeout": 2, "socket_timeout": 5}
CELERY_BROKER_CONNECTION_MAX_RETRIES = None
CELERY_BEAT_SCHEDULE = {
    "sweep-jobs": {"task": "tenants.jobs.sweep", "schedule": 60},
    "sweep-webhooks": {"task": "tenants.tasks.sweep_webhooks", "schedule": 60},
    "download-aneel": {"task": "tariffs.tasks.download_aneel", "schedule": 24 * 60 * 60},
    "check-fleet": {"task": "monitoring.tasks.check_fleet", "schedule": 60 * 60},
    "fetch-irradiation": {"task": "monitoring.tasks.fetch_fleet_irradiation", "schedule": 24 * 60 * 60},
    "sweep-uploads": {"task": "uploads.tasks.sweep", "schedule": 60 * 60},
}
CELERY_BEAT_SCHEDULE_FILENAME = str(DATA_DIR / "beat-schedule")
