"""A template as a PDF. Documents extend `pdf/base.html`, which gives them the fonts, page frame and brand."""

import atexit
import gc
import mimetypes
from collections.abc import Iterator
from contextlib import contextmanager
from functools import cache
from pathlib import Path
from threading import Lock
from typing import Any
from urllib.parse import unquote

from django.contrib.staticfiles import finders
from django.template.loader import render_to_string

from calculations.notes import Json

STATIC_ORIGIN = "file:///static/"
"""Only a name for our static files: no address under it is ever opened as a path."""
STYLESHEET = "css/pdf.css"

# Pango's font map, which all renders share, is not safe across threads.
_rendering = Lock()


class Fetcher:
    """Gives WeasyPrint `data:` addresses and our static files. Its own fetcher would read any file or host."""

    _fail_on_errors = False

    def __call__(self, url: str) -> Any:
        from weasyprint.urls import URLFetcher, URLFetcherResponse

        if url.startswith("data:"):
            return URLFetcher(allowed_protocols={"data"}).fetch(url)
        name = unquote(url.removeprefix(STATIC_ORIGIN))
        is_ours = url.startswith(STATIC_ORIGIN) and not name.startswith("/") and ".." not in name
        found = finders.find(name) if is_ours else None
        if not found or not Path(found).is_file():
            raise ValueError(f"A PDF may not load {url[:100]}")
        media_type = mimetypes.guess_type(name)[0] or "application/octet-stream"
        return URLFetcherResponse(url, Path(found).read_bytes(), {"Content-Type": media_type})


@cache
def _style() -> tuple[Any, Any]:
    """Parsed once for each process, with the fonts that it loads."""
    from weasyprint import CSS
    from weasyprint.text.fonts import FontConfiguration

    fonts = FontConfiguration()
    # It deletes its temporary folder when dropped, which fails once the interpreter is shutting down.
    atexit.register(_release_style)
    return CSS(url=STATIC_ORIGIN + STYLESHEET, url_fetcher=Fetcher(), font_config=fonts), fonts


def _release_style() -> None:
    _style.cache_clear()
    gc.collect()


@contextmanager
def _collector_paused() -> Iterator[None]:
    """A layout's many boxes all live until its end, so searching them for garbage meanwhile is wasted."""
    was_on = gc.isenabled()
    gc.disable()
    try:
        yield
    finally:
        if was_on:
            gc.enable()


def render_pdf(template: str, context: Json) -> bytes:
    from weasyprint import HTML

    html = HTML(string=render_to_string(template, context), base_url=STATIC_ORIGIN, url_fetcher=Fetcher())
    with _rendering, _collector_paused():
        stylesheet, fonts = _style()
        return html.write_pdf(stylesheets=[stylesheet], font_config=fonts)
