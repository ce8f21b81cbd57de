"""One handler, which redacts, for Django, gunicorn and Celery."""

from config.settings.environment import env

_LEVELS = ("DEBUG", "INFO", "WARNING", "ERROR", "CRITICAL")
LOG_LEVEL = env.str("LOG_LEVEL", default="").upper() or "WARNING"
if LOG_LEVEL not in _LEVELS:
    raise SystemExit(f"LOG_LEVEL must be one of {', '.join(_LEVELS)}.")
ACCESS_LOG = env.bool("ACCESS_LOG", default=False)


def _own_handler(level: str) -> dict[str, object]:
    """For a logger that its library would otherwise give a handler that does not redact."""
    return {"handlers": ["console"], "level": level, "propagate": False}


LOGGING = {
    "version": 1,
    "disable_existing_loggers": False,
    "formatters": {
        "redacting": {
            "()": "config.redaction.RedactingFormatter",
            "fmt": "%(asctime)s %(levelname)s %(name)s[%(process)d] %(message)s",
        }
    },
    "handlers": {"console": {"class": "logging.StreamHandler", "formatter": "redacting"}},
    "root": {"handlers": ["console"], "level": LOG_LEVEL},
    "loggers": {
        "django": {"handlers": [], "level": "ERROR"},
        "django.server": _own_handler("INFO"),
        "gunicorn.error": _own_handler("INFO"),
        "gunicorn.access": _own_handler("INFO" if ACCESS_LOG else "WARNING"),
        "celery": _own_handler(LOG_LEVEL),
        "celery.task": _own_handler(LOG_LEVEL),
        "multiprocessing": _own_handler("ERROR"),
        "fontTools": {"level": "ERROR"},
        # Below this level they narrate each step, and some print whole requests with their credentials.
        **{
            name: {"level": "WARNING"}
            for name in ("boto3", "botocore", "s3transfer", "urllib3", "weasyprint", "matplotlib", "PIL")
        },
    },
}
