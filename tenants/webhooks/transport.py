"""One POST that ends on time. `requests` cannot be told which address to connect to, hence `http.client`."""

import socket
import ssl
import threading
import time
from contextlib import closing, suppress
from http.client import HTTPConnection, HTTPException
from urllib.parse import urlsplit

from tenants.webhooks.addresses import allowed_addresses


def post(url: str, body: bytes, headers: dict[str, str], seconds: float) -> int:
    """The answer's status; its body is never read. Raises PrivateAddress or OSError."""
    parts, deadline = urlsplit(url), time.monotonic() + seconds
    host, secure = parts.hostname or "", parts.scheme == "https"
    port = parts.port or (443 if secure else 80)
    path = (parts.path or "/") + (f"?{parts.query}" if parts.query else "")
    with closing(HTTPConnection(host, port)) as connection:
        connection.sock = _connect(allowed_addresses(host), port, deadline)
        # A socket's time-out covers one read, not an answer that trickles.
        with connection.sock.dup() as handle:
            timer = threading.Timer(deadline - time.monotonic(), _cut, [handle])
            timer.start()
            try:
                if secure:
                    connection.sock = ssl.create_default_context().wrap_socket(
                        connection.sock, server_hostname=host
                    )
                connection.request("POST", path, body, {"Host": parts.netloc} | headers)
                with connection.getresponse() as response:
                    return response.status
            except (OSError, HTTPException) as error:
                if time.monotonic() >= deadline:
                    raise TimeoutError from error
                raise error if isinstance(error, OSError) else ConnectionError() from None
            finally:
                timer.cancel()


def _connect(addresses: list[str], port: int, deadline: float) -> socket.socket:
    *others, last = addresses
    for address in others[:3]:
        with suppress(OSError):
            connected = socket.create_connection((address, port), _left(deadline) / 2)
            connected.settimeout(_left(deadline))
            return connected
    return socket.create_connection((last, port), _left(deadline))


def _left(deadline: float) -> float:
    return max(deadline - time.monotonic(), 0.01)


def _cut(connected: socket.socket) -> None:
    with suppress(OSError):
        connected.shutdown(socket.SHUT_RDWR)
