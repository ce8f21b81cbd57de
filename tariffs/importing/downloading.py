"""Fetches the addresses that the operator configured. No user gives one."""

import time
from collections.abc import Callable, Iterator
from http import HTTPStatus

import requests
import urllib3
from django.conf import settings

from calculations.errors import refusal
from readers.tables import MEGABYTE, Limits

SILENCE_SECONDS = 60.0
REPORT_SECONDS = 5


def fetch(url: str, still_working: Callable[[], None]) -> Iterator[bytes]:
    began = reported = time.monotonic()
    try:
        with requests.get(url, stream=True, timeout=SILENCE_SECONDS) as response:
            if response.status_code != HTTPStatus.OK:
                raise refusal(
                    "", "The download failed with HTTP status {status}.", status=str(response.status_code)
                )
            if (length := response.headers.get("Content-Length", "")).isdecimal():
                Limits(bytes=settings.ANEEL_DOWNLOAD_MAX_MB * MEGABYTE).check_bytes(int(length))
            # read1 gives what has arrived, so a trickle cannot outlast the deadline.
            while chunk := response.raw.read1(MEGABYTE, decode_content=True):
                now = time.monotonic()
                if now - began > settings.ANEEL_DOWNLOAD_SECONDS:
                    raise refusal(
                        "",
                        "The download took more than {limit} seconds.",
                        limit=settings.ANEEL_DOWNLOAD_SECONDS,
                    )
                if now - reported > REPORT_SECONDS:
                    reported = now
                    still_working()
                yield chunk
    except (requests.RequestException, urllib3.exceptions.HTTPError):
        raise refusal("", "The server did not answer, or stopped before the end of the file.") from None
