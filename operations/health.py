"""/healthz and /readyz. The answers name what failed; the log says why."""

import logging
import tempfile
from collections.abc import Callable
from functools import cache
from pathlib import Path

from django.conf import settings
from django.core.files.storage import FileSystemStorage, storages
from django.db import connection
from django.db.migrations.executor import MigrationExecutor
from django.http import HttpRequest, HttpResponseBase, HttpResponseNotAllowed, JsonResponse
from redis import Redis
from redis.backoff import NoBackoff
from redis.retry import Retry

logger = logging.getLogger(__name__)

REDIS_SECONDS = 1


def _database() -> None:
    with connection.cursor() as cursor:
        cursor.execute("SELECT 1")


@cache
def check_migrations() -> None:
    """Reading them is slow, so a process that has once found them applied does not look again."""
    executor = MigrationExecutor(connection)
    if waiting := executor.migration_plan(executor.loader.graph.leaf_nodes()):
        raise RuntimeError(f"{len(waiting)} migration(s) are not applied")


def _storage() -> None:
    storage = storages["default"]
    if isinstance(storage, FileSystemStorage):
        Path(storage.location).mkdir(parents=True, exist_ok=True)
        with tempfile.TemporaryFile(dir=storage.location, buffering=0) as probe:
            probe.write(b"ready")
    else:
        # Unlike `exists`, a listing fails when the bucket is missing.
        storage.listdir("readyz")


def _redis() -> None:
    patience = {"socket_connect_timeout": REDIS_SECONDS, "socket_timeout": REDIS_SECONDS}
    with Redis.from_url(settings.REDIS_URL, retry=Retry(NoBackoff(), 0), **patience) as redis:
        redis.ping()


def _outcome(name: str, check: Callable[[], None]) -> str:
    try:
        check()
    except Exception as error:
        logger.warning("Readiness: %s failed: %s", name, error)
        return "failed"
    return "ok"


def readiness() -> JsonResponse:
    checks = {"database": _outcome("database", _database)}
    is_connected = checks["database"] == "ok"
    checks["migrations"] = _outcome("migrations", check_migrations) if is_connected else "unknown"
    checks["storage"] = _outcome("storage", _storage)
    can_serve = set(checks.values()) == {"ok"}
    if settings.REDIS_URL:
        checks["redis"] = _outcome("redis", _redis)
    if not can_serve:
        return JsonResponse({"status": "unavailable", "checks": checks}, status=503)
    # Requests survive without Redis: their jobs wait in the database.
    return JsonResponse({"status": "degraded" if checks.get("redis") == "failed" else "ok", "checks": checks})


def liveness() -> JsonResponse:
    return JsonResponse({"status": "ok"})


class HealthMiddleware:
    """Comes first, because a load balancer asks over plain HTTP and by a Host that is not the portal's."""

    PROBES = {"/healthz": liveness, "/readyz": readiness}

    def __init__(self, get_response: Callable[[HttpRequest], HttpResponseBase]) -> None:
        self.get_response = get_response

    def __call__(self, request: HttpRequest) -> HttpResponseBase:
        probe = self.PROBES.get(request.path_info.removesuffix("/"))
        if probe is None:
            return self.get_response(request)
        if request.method not in ("GET", "HEAD"):
            return HttpResponseNotAllowed(["GET", "HEAD"])
        response = probe()
        response["Cache-Control"] = "no-store"
        return response
