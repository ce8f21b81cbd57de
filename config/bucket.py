"""Files in an S3-compatible bucket. Imported only when one is configured, because boto3 is slow to load."""

from typing import Any, NoReturn

from boto3.s3.transfer import TransferConfig
from botocore.config import Config
from storages.backends.s3 import S3Storage

ATTEMPTS = 2
HELD_IN_MEMORY = 4 * 2**20


class PrivateBucket(S3Storage):
    def __init__(self, *, timeout: float, addressing_style: str, **options: Any) -> None:
        client = Config(
            connect_timeout=min(timeout, 5),
            read_timeout=timeout,
            retries={"mode": "standard", "total_max_attempts": ATTEMPTS},
            s3={"addressing_style": addressing_style},
            signature_version="s3v4",
            # Several stores other than Amazon's refuse the optional checksums.
            request_checksum_calculation="when_required",
            response_checksum_validation="when_required",
        )
        super().__init__(
            **options,
            client_config=client,
            transfer_config=TransferConfig(use_threads=False, num_download_attempts=ATTEMPTS),
            file_overwrite=False,
            # With no ACL an object is private, and buckets that have ACLs switched off accept it.
            default_acl=None,
            # The default keeps a file of any size in memory.
            max_memory_size=HELD_IN_MEMORY,
        )

    def url(self, *args: Any, **options: Any) -> NoReturn:
        raise ValueError("Stored files have no address. Serve them from a view that checks access.")
