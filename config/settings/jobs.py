"""Celery, its queues and the periodic work."""

from config.settings.environment import DATA_DIR, env

REDIS_URL = env.str("REDIS_URL", default="")
BULK_JOBS_PER_COMPANY = env.int("BULK_JOBS_PER_COMPANY", default=2)
JOB_RETRY_SECONDS = env.float("JOB_RETRY_SECONDS", default=5)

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
CELERY_WORKER_HIJACK_ROOT_LOGGER = False
# A worker that is given no --queues serves both.
CELERY_TASK_QUEUES = {name: {"exchange": name, "routing_key": name} for name in ("quick", "bulk")}
CELERY_TASK_DEFAULT_QUEUE = "bulk"
# The database knows what is due, so beat may be restarted, lose its file or run twice.
CELERY_BEAT_SCHEDULE = {
    "periodic": {
        "task": "operations.tasks.send_due",
        "schedule": 60,
        "options": {"queue": "quick", "expires": 60},
    }
}
CELERY_BEAT_SCHEDULE_FILENAME = str(DATA_DIR / "beat-schedule")
