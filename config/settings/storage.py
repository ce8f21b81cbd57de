"""Where the rows and the files are kept. docs/backup.md lists the variables."""

from typing import Any

from django.core.exceptions import ImproperlyConfigured

from config.settings.environment import DATA_DIR, env

_database = env.db_url_config(
    env.str("DATABASE_URL", default="") or f"sqlite:///{DATA_DIR / 'girassol.sqlite3'}"
)
if "sqlite" in _database["ENGINE"]:
    # Without IMMEDIATE, a transaction that reads before it writes fails at once when another is writing.
    _database["OPTIONS"] = {
        "init_command": "PRAGMA journal_mode=WAL; PRAGMA synchronous=NORMAL",
        "transaction_mode": "IMMEDIATE",
        "timeout": 20,
    }
elif "postgresql" in _database["ENGINE"]:
    # What the URL's own query says comes first.
    _database.setdefault("CONN_MAX_AGE", env.int("CONN_MAX_AGE", default=60))
    _database["CONN_HEALTH_CHECKS"] = True
    _database.setdefault("OPTIONS", {}).setdefault(
        "connect_timeout", env.int("DATABASE_CONNECT_TIMEOUT", default=5)
    )
DATABASES = {"default": _database}

# No URL serves this folder or the bucket: uploads and PDFs go through views that check access.
MEDIA_ROOT = DATA_DIR / "files"
STORAGES: dict[str, dict[str, Any]] = {
    "default": {"BACKEND": "django.core.files.storage.FileSystemStorage"},
    "staticfiles": {"BACKEND": "django.contrib.staticfiles.storage.StaticFilesStorage"},
}
if _bucket := env.str("S3_BUCKET", default=""):
    STORAGES["default"] = {
        "BACKEND": "config.bucket.PrivateBucket",
        "OPTIONS": {
            "bucket_name": _bucket,
            "location": env.str("S3_PREFIX", default="").strip("/"),
            "endpoint_url": env.str("S3_ENDPOINT_URL", default="") or None,
            "region_name": env.str("S3_REGION", default="") or None,
            "addressing_style": env.str("S3_ADDRESSING_STYLE", default="") or "auto",
            "timeout": env.float("S3_TIMEOUT", default=10),
        },
    }
elif env.str("S3_ENDPOINT_URL", default=""):
    raise ImproperlyConfigured(
        "S3_ENDPOINT_URL is set but S3_BUCKET is not, so files would stay on this disk."
    )
