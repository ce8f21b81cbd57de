"""A GET that ends on time and within a size, whatever the other side does."""

import threading
import time
from concurrent.futures import Future
from http import HTTPStatus

import requests

MAX_BYTES = 8 * 2**20
CONNECT_SECONDS = 1.5
PAUSE_SECONDS = 0.5
# Both providers answer so when the request itself cannot be served, such as a point at sea.
REFUSALS = (HTTPStatus.BAD_REQUEST, HTTPStatus.UNPROCESSABLE_ENTITY)

Query = dict[str, str | float]


class SunUnavailable(Exception):
    """The provider is switched off, out of reach, busy, or sent something unusable."""


class NoDataHere(SunUnavailable):
    """The provider works, but has nothing for this place or these dates."""


class _Busy(SunUnavailable):
    def __init__(self, status: int, retry_after: str) -> None:
        super().__init__(f"HTTP {status}")
        self.seconds = float(retry_after) if retry_after.isdecimal() else 0.0


def get(url: str, query: Query, seconds: float, attempts: int) -> bytes:
    """`seconds` covers all attempts. Only a busy provider (429, 5xx, PVGIS's 529) is asked again."""
    deadline = time.monotonic() + seconds
    for attempt in range(attempts - 1):
        try:
            return _get_by(deadline, url, query)
        except _Busy as busy:
            pause = max(busy.seconds, PAUSE_SECONDS * 2**attempt)
            if time.monotonic() + pause >= deadline:
                raise
            time.sleep(pause)
    return _get_by(deadline, url, query)


def _get_by(deadline: float, url: str, query: Query) -> bytes:
    # In a thread, since socket time-outs cover neither the name look-up nor an answer that trickles.
    answer: Future[bytes] = Future()

    def download() -> None:
        try:
            answer.set_result(_download(deadline, url, query))
        except Exception as error:
            answer.set_exception(error)

    threading.Thread(target=download, daemon=True).start()
    try:
        return answer.result(deadline - time.monotonic())
    except (TimeoutError, requests.RequestException) as error:
        raise SunUnavailable(type(error).__name__) from error


def _download(deadline: float, url: str, query: Query) -> bytes:
    timeout = (CONNECT_SECONDS, max(deadline - time.monotonic(), 0.1))
    with requests.get(url, query, timeout=timeout, stream=True, allow_redirects=False) as response:
        status = response.status_code
        if status == HTTPStatus.TOO_MANY_REQUESTS or status >= HTTPStatus.INTERNAL_SERVER_ERROR:
            raise _Busy(status, response.headers.get("Retry-After", ""))
        if status != HTTPStatus.OK and status not in REFUSALS:
            raise SunUnavailable(f"HTTP {status}")
        body = bytearray()
        for chunk in response.iter_content(2**16):
            body += chunk
            if len(body) > MAX_BYTES or time.monotonic() > deadline:
                raise SunUnavailable("The answer is too long or too slow")
        if status in REFUSALS:
            raise NoDataHere(f"HTTP {status}: {bytes(body[:300])!r}")
        return bytes(body)
