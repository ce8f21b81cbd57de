"""Fixtures that drive the system's Chromium."""

import os
import shutil

import pytest
from axe_playwright_python.sync_playwright import Axe
from playwright.sync_api import expect, sync_playwright

QUIET = ["--disable-background-networking", "--disable-component-update", "--disable-sync", "--disable-quic"]
REPORT_VIOLATIONS = """document.addEventListener("securitypolicyviolation", (event) => reportViolation(
    `${event.effectiveDirective} blocked ${event.blockedURI} in ${event.documentURI} (${event.sourceFile}:${event.lineNumber})`
))"""
# A busy machine may take seconds over the first answer, which pays for imports.
expect.set_options(timeout=20_000)


def chromium_path():
    found = map(shutil.which, ["chromium", "chromium-browser", "google-chrome"])
    return os.environ.get("CHROMIUM") or next(filter(None, found))


@pytest.fixture
def page_errors():
    """Script errors and violations of the content security policy. Any that is left fails the test."""
    errors = []
    yield errors
    assert not errors


@pytest.fixture
def open_page(live_server, monkeypatch, page_errors):
    """Opens a page in a browser session of its own."""
    # Playwright runs an event loop in this thread, which the ORM would take for async code.
    monkeypatch.setenv("DJANGO_ALLOW_ASYNC_UNSAFE", "true")
    with sync_playwright() as playwright:
        browser = playwright.chromium.launch(executable_path=chromium_path(), args=QUIET)

        def open_page(width=1440, locale="en-US"):
            viewport = {"width": width, "height": 900}
            context = browser.new_context(base_url=live_server.url, viewport=viewport, locale=locale)
            context.expose_function("reportViolation", lambda text: page_errors.append(text))
            context.add_init_script(REPORT_VIOLATIONS)
            page = context.new_page()
            page.on("pageerror", lambda error: page_errors.append(str(error)))
            return page

        yield open_page
        browser.close()


def serious_accessibility_faults(page):
    # Preloading copies imported stylesheets into style elements, which the content security policy forbids.
    options = {"resultTypes": ["violations"], "preload": False}
    violations = Axe().run(page, options=options).response["violations"]
    return [
        (item["id"], [node["target"] for node in item["nodes"]])
        for item in violations
        if item["impact"] in ("serious", "critical")
    ]
