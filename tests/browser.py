"""Fixtures that drive the system's Chromium."""

import os
import shutil

import pytest
from axe_playwright_python.sync_playwright import Axe
from playwright.sync_api import expect, sync_playwright

QUIET = ["--disable-background-networking", "--disable-component-update", "--disable-sync", "--disable-quic"]
# A busy machine may take seconds over the first answer, which pays for imports.
expect.set_options(timeout=20_000)


def chromium_path():
    found = map(shutil.which, ["chromium", "chromium-browser", "google-chrome"])
    return os.environ.get("CHROMIUM") or next(filter(None, found))


@pytest.fixture
def open_page(live_server, monkeypatch):
    """Opens a page in a browser session of its own. The test fails if any page raises a script error."""
    # Playwright runs an event loop in this thread, which the ORM would take for async code.
    monkeypatch.setenv("DJANGO_ALLOW_ASYNC_UNSAFE", "true")
    errors = []
    with sync_playwright() as playwright:
        browser = playwright.chromium.launch(executable_path=chromium_path(), args=QUIET)

        def open_page(width=1440, locale="en-US"):
            viewport = {"width": width, "height": 900}
            page = browser.new_context(base_url=live_server.url, viewport=viewport, locale=locale).new_page()
            page.on("pageerror", lambda error: errors.append(str(error)))
            return page

        yield open_page
        browser.close()
    assert not errors


def serious_accessibility_faults(page):
    violations = Axe().run(page).response["violations"]
    return [
        (item["id"], [node["target"] for node in item["nodes"]])
        for item in violations
        if item["impact"] in ("serious", "critical")
    ]
