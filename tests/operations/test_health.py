import pytest
from django.db import connection
from django.db.migrations.recorder import MigrationRecorder

from operations.health import check_migrations
from tests.operations.bucket import bucket as bucket
from tests.servers import private_redis

ALL_WELL = {"database": "ok", "migrations": "ok", "storage": "ok"}


def ready(client):
    response = client.get("/readyz", headers={"host": "10.0.0.7:8000"})
    return response.status_code, response.json()


def test_liveness_needs_no_database_host_or_https(client, settings):
    settings.SECURE_SSL_REDIRECT = True
    response = client.get("/healthz", headers={"host": "10.0.0.7:8000"})
    assert response.json() == {"status": "ok"} and response["Cache-Control"] == "no-store"
    assert client.post("/healthz").status_code == 405


def test_a_waiting_migration_makes_it_unready(db, client):
    check_migrations.cache_clear()
    applied = MigrationRecorder(connection).migration_qs.filter(app="sessions")
    applied.update(app="elsewhere")
    assert ready(client) == (503, {"status": "unavailable", "checks": ALL_WELL | {"migrations": "failed"}})
    applied.model.objects.filter(app="elsewhere").update(app="sessions")
    assert ready(client) == (200, {"status": "ok", "checks": ALL_WELL})


def test_storage_that_cannot_be_written_makes_it_unready(db, client, settings, tmp_path):
    (tmp_path / "a file").touch()
    settings.MEDIA_ROOT = tmp_path / "a file" / "files"
    assert ready(client) == (503, {"status": "unavailable", "checks": ALL_WELL | {"storage": "failed"}})


@pytest.mark.django_db(transaction=True)
def test_a_database_that_cannot_be_opened_makes_it_unready(client, monkeypatch, tmp_path):
    connection.close()
    with monkeypatch.context() as broken:
        broken.setitem(connection.settings_dict, "NAME", str(tmp_path / "missing" / "database"))
        status, answer = ready(client)
    assert (status, answer["checks"]) == (
        503,
        {"database": "failed", "migrations": "unknown", "storage": "ok"},
    )


def test_without_redis_it_is_degraded_but_serves(db, client, settings):
    with private_redis() as redis:
        settings.REDIS_URL = redis.url
        assert ready(client) == (200, {"status": "ok", "checks": ALL_WELL | {"redis": "ok"}})
    assert ready(client) == (200, {"status": "degraded", "checks": ALL_WELL | {"redis": "failed"}})


def test_a_missing_bucket_makes_it_unready(db, client, settings, bucket):
    bucket.use(settings)
    assert ready(client)[0] == 200 and bucket.stored() == []
    bucket.use(settings, bucket_name="missing")
    assert ready(client) == (503, {"status": "unavailable", "checks": ALL_WELL | {"storage": "failed"}})
