"""Moto's S3 server on loopback. Endpoint and credentials are always given, so boto3 looks nowhere else."""

import os
from dataclasses import dataclass
from typing import Any
from uuid import uuid4

import pytest

CREDENTIALS = {
    "AWS_ACCESS_KEY_ID": "dummy",
    "AWS_SECRET_ACCESS_KEY": "dummy",
    "AWS_EC2_METADATA_DISABLED": "true",
    "AWS_CONFIG_FILE": os.devnull,
    "AWS_SHARED_CREDENTIALS_FILE": os.devnull,
    "NO_PROXY": "127.0.0.1",
    "no_proxy": "127.0.0.1",
}
PREFIX = "portal"


@dataclass
class Bucket:
    endpoint: str
    name: str
    client: Any

    @property
    def environment(self):
        place = {"S3_BUCKET": self.name, "S3_ENDPOINT_URL": self.endpoint, "S3_PREFIX": PREFIX}
        return CREDENTIALS | place | {"S3_REGION": "us-east-1", "S3_ADDRESSING_STYLE": "path"}

    def use(self, settings, **changes):
        """Makes it this process's storage."""
        options = {"bucket_name": self.name, "endpoint_url": self.endpoint, "location": PREFIX}
        options |= {"region_name": "us-east-1", "addressing_style": "path", "timeout": 10}
        backend = {"BACKEND": "config.bucket.PrivateBucket", "OPTIONS": options | changes}
        settings.STORAGES = settings.STORAGES | {"default": backend}

    def stored(self):
        found = self.client.list_objects_v2(Bucket=self.name).get("Contents", [])
        return sorted(item["Key"].removeprefix(f"{PREFIX}/") for item in found)


@pytest.fixture
def bucket(monkeypatch):
    for name in [name for name in os.environ if name.startswith(("AWS_", "S3_"))]:
        monkeypatch.delenv(name)
    for name, value in CREDENTIALS.items():
        monkeypatch.setenv(name, value)
    import boto3
    from moto.server import ThreadedMotoServer

    server = ThreadedMotoServer("127.0.0.1", 0, verbose=False)
    server.start()
    try:
        endpoint, name = f"http://127.0.0.1:{server.get_host_and_port()[1]}", f"girassol-{uuid4().hex}"
        client = boto3.Session("dummy", "dummy").client("s3", "us-east-1", endpoint_url=endpoint)
        client.create_bucket(Bucket=name)
        yield Bucket(endpoint, name, client)
    finally:
        server.stop()
