"""PVGIS and NASA POWER on loopback."""

import threading
import time
from collections import defaultdict
from contextlib import suppress
from functools import cache
from http.server import BaseHTTPRequestHandler, ThreadingHTTPServer
from urllib.parse import parse_qsl, urlsplit

import pytest

from sun import http
from tests.readers import weather_samples as samples

NASA_KEYS = {"parameters", "community", "latitude", "longitude", "format"}
ENDPOINTS = {
    "/pvgis/tmy": ("pvgis", {"lat", "lon", "outputformat"}, cache(samples.tmy_json)),
    "/nasa/temporal/climatology/point": ("nasa", NASA_KEYS, samples.climatology_json),
    "/nasa/temporal/daily/point": (
        "nasa",
        NASA_KEYS | {"start", "end"},
        lambda: samples.nasa_json({"20250301": 5.5, "20250302": 1.25, "20250303": -999.0}),
    ),
}


class Handler(BaseHTTPRequestHandler):
    def do_GET(self):
        url = urlsplit(self.path)
        query = dict(parse_qsl(url.query))
        provider, required, usual = ENDPOINTS[url.path]
        self.server.asked.append((provider, query))
        planned = self.server.answers[provider]
        status, body, headers = planned.pop(0) if planned else (200, usual(), {})
        if not required <= set(query):
            status, body = 400 if provider == "pvgis" else 422, "{}"
        time.sleep(self.server.delays[provider])
        with suppress(ConnectionError):
            self.send_response(status)
            for name, value in headers.items():
                self.send_header(name, value)
            self.end_headers()
            self.wfile.write(body.encode())

    def log_message(self, *args):
        pass


@pytest.fixture
def fake(settings, monkeypatch):
    """`answers[provider]` lists the (status, body, headers) to give before the usual answer."""
    server = ThreadingHTTPServer(("127.0.0.1", 0), Handler)
    server.asked, server.answers, server.delays = [], defaultdict(list), defaultdict(float)
    server.url = f"http://127.0.0.1:{server.server_port}"
    settings.PVGIS_URL, settings.NASA_POWER_URL = f"{server.url}/pvgis", f"{server.url}/nasa/"
    monkeypatch.setenv("no_proxy", "127.0.0.1")
    monkeypatch.setattr(http, "PAUSE_SECONDS", 0.01)
    threading.Thread(target=server.serve_forever, args=[0.01], daemon=True).start()
    yield server
    server.shutdown()
    server.server_close()
