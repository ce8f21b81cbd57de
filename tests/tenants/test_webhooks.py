"""Refusals are tested on the address check alone. Deliveries go only to the receiver below, on loopback."""

import hashlib
import hmac
import json
import threading
import time
from http.server import BaseHTTPRequestHandler, ThreadingHTTPServer

import pytest
from django.urls import reverse
from django.utils import timezone

from calculations.errors import InputError
from tenants.models import Webhook, WebhookDelivery
from tenants.routing import company_url
from tenants.scoping import company_scope
from tenants.webhooks import delivery, emit
from tenants.webhooks.addresses import PrivateAddress, allowed_addresses, check_url, is_allowed
from tenants.webhooks.endpoints import save_webhook


class Receiver(BaseHTTPRequestHandler):
    def do_POST(self):
        self.server.received.append((self.headers, self.rfile.read(int(self.headers["Content-Length"]))))
        if self.server.status == "trickle":
            for byte in b"HTTP/1.1 200 OK\r\n\r\n":
                time.sleep(0.1)
                self.wfile.write(bytes([byte]))
            return
        self.send_response(self.server.status)
        self.send_header("Location", "/elsewhere")
        self.end_headers()

    def log_message(self, *args):
        pass


@pytest.fixture
def receiver(settings, transactional_db):
    settings.WEBHOOK_ALLOWED_NETWORKS = ["127.0.0.1"]
    with ThreadingHTTPServer(("127.0.0.1", 0), Receiver) as server:
        server.received, server.status, server.url = [], 204, f"http://127.0.0.1:{server.server_port}/hook"
        threading.Thread(target=server.serve_forever, args=[0.01], daemon=True).start()
        yield server
        server.shutdown()


@pytest.fixture
def webhook(receiver, in_company):
    return save_webhook(Webhook(), url=receiver.url, events=["proposal.sent"])


@pytest.mark.parametrize(
    "address",
    [
        *("127.0.0.1", "10.1.2.3", "172.16.0.1", "192.168.0.9", "169.254.10.10", "100.64.0.1", "0.0.0.0"),
        *(
            "224.0.0.1",
            "::1",
            "::",
            "fe80::1",
            "fd00::1",
            "::ffff:10.0.0.1",
            "64:ff9b::a00:1",
            "2002:a00:1::",
        ),
    ],
)
def test_addresses_that_are_not_public_are_refused(address):
    assert not is_allowed(address)


def test_the_operator_can_allow_a_network(settings):
    assert is_allowed("93.184.216.34")
    with pytest.raises(PrivateAddress):
        allowed_addresses("10.1.2.3")
    settings.WEBHOOK_ALLOWED_NETWORKS = ["10.1.0.0/16"]
    assert allowed_addresses("10.1.2.3") == ["10.1.2.3"]
    assert not is_allowed("10.2.0.1")


@pytest.mark.parametrize(
    "url",
    ["ftp://example.com/", "https://a:b@example.com/", "https://example.com:99999/", "http://10.0.0.1/", "http://[::1]/", "x"],
)  # fmt: skip
def test_bad_urls_are_refused_when_saved(url):
    with pytest.raises(InputError):
        check_url(url)


def test_a_delivery_is_signed_and_goes_only_to_who_asked(webhook, receiver, company, other_company):
    emit(company, "proposal.viewed", {"proposal": 1})
    emit(other_company, "proposal.sent", {"proposal": 2})
    emit(company, "proposal.sent", {"proposal": 3})
    [(headers, body)] = receiver.received
    signed = dict(part.split("=") for part in headers["Girassol-Signature"].split(","))
    expected = hmac.new(webhook.secret.encode(), signed["t"].encode() + b"." + body, hashlib.sha256)
    assert signed["v1"] == expected.hexdigest()
    assert json.loads(body)["data"] == {"proposal": 3}
    assert WebhookDelivery.objects.get().state == "delivered"


def test_failures_are_retried_from_the_row_until_they_are_given_up(webhook, receiver, company):
    receiver.status = 500
    emit(company, "proposal.sent", {})
    assert delivery.sweep() == 0
    for _ in range(9):
        WebhookDelivery.objects.update(next_attempt_at=timezone.now())
        with company_scope(None):
            delivery.sweep()
    row = WebhookDelivery.objects.get()
    assert (row.state, row.attempts, row.status_code, len(receiver.received)) == ("failed", 7, 500, 7)
    receiver.status = 200
    delivery.send_again(row)
    delivery.attempt(row.pk, 0)
    assert (WebhookDelivery.objects.get().state, len(receiver.received)) == ("delivered", 8)
    assert len({body for _headers, body in receiver.received}) == 1


@pytest.mark.parametrize(("status", "fault"), [(307, "redirect"), ("trickle", "timeout")])
def test_redirects_and_slow_answers_are_faults(webhook, receiver, settings, status, fault):
    receiver.status = status
    if status == "trickle":
        settings.WEBHOOK_SECONDS = 0.6
    delivery.ping(webhook)
    row = WebhookDelivery.objects.get()
    assert (row.state, row.fault, len(receiver.received)) == ("pending", fault, 1)


def test_an_owner_manages_webhooks_by_page_and_api(receiver, company, owner, signed_in, api_client):
    browser, api = signed_in(owner), api_client(company)
    given = {"url": receiver.url, "events": ["proposal.accepted"], "is_active": True}
    assert "whsec_" in browser.post(company_url(company, "webhook-list"), given, follow=True).text
    assert "already has this address" in browser.post(company_url(company, "webhook-list"), given).text
    [hook] = api.get(reverse("api-webhook-list")).json()["results"]
    detail, ping = (reverse(f"api-webhook-{name}", args=[hook["id"]]) for name in ("detail", "ping"))
    assert api.post(ping).json()["state"] == "delivered"
    assert "HTTP 204" in browser.get(company_url(company, "webhook-detail", hook["id"])).text
    assert api.patch(detail, {"events": ["nothing"]}).json()["errors"][0]["path"] == "events"
    api.patch(detail, {"is_active": False})
    assert api.post(ping).status_code == 400
