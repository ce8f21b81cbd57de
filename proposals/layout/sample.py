"""A sample proposal in a layout that need not be saved, as a PDF and as pictures of its pages."""

import json
from dataclasses import dataclass
from functools import cache
from io import BytesIO
from threading import Lock

import pypdfium2
from django.conf import settings
from django.utils import timezone, translation
from django.utils.translation import gettext as _

from proposals.layout.photos import jpeg_uri
from proposals.layout.sections import SECTIONS
from proposals.layout.services import frozen
from proposals.models import PdfLayout
from proposals.pdf import render_proposal
from proposals.plans.terms import usual_offer
from proposals.quoting.calculation import Calculation, calculate
from proposals.revisions.snapshot import sample_snapshot

SAMPLES = {
    "BR": ("rio-home", "loan"),
    "PT": ("porto-factory-esco", "shared_savings"),
    "CO": ("cali-business-ppa", "ppa"),
}
"""For each market, a file of `examples/` and the offer that is set beside a purchase."""
PIXELS_A_POINT = 1.4

# PDFium is not safe across threads.
_drawing = Lock()


@dataclass(frozen=True)
class Page:
    picture: str
    section: str
    """The key of the section that starts on it, if any."""


@cache
def _calculation(market: str) -> Calculation:
    """Nothing in it is a company's own, so all can share it."""
    example, kind = SAMPLES[market]
    document = json.loads((settings.BASE_DIR / "examples" / f"{example}.json").read_text(encoding="utf-8"))
    return calculate(document | {"offers": [{"kind": "purchase"}, usual_offer(kind, market)]}, risk=True)


def sample_pdf(layout: PdfLayout, language: str, photo: bytes | None = None) -> bytes:
    """`photo` stands in for the layout's own."""
    calculation = _calculation(layout.company.market)
    with translation.override(language):
        snapshot = sample_snapshot(layout.company, calculation, timezone.localdate())
        snapshot |= {"layout": frozen(layout), "client": {"name": _("Sample client"), "tax_id": ""}}
        return render_proposal(calculation.result, snapshot, calculation.document, photo=photo)


def pages_of(pdf: bytes) -> list[Page]:
    with _drawing, pypdfium2.PdfDocument(pdf) as document:
        starts = {_first_page(document, key): key for key in SECTIONS}
        return [Page(_picture(page), starts.get(index, "")) for index, page in enumerate(document)]


def _first_page(document: pypdfium2.PdfDocument, key: str) -> int | None:
    anchor = pypdfium2.raw.FPDF_GetNamedDestByName(document, key.encode())
    return pypdfium2.raw.FPDFDest_GetDestPageIndex(document, anchor) if anchor else None


def _picture(page: pypdfium2.PdfPage) -> str:
    bitmap, jpeg = page.render(scale=PIXELS_A_POINT), BytesIO()
    bitmap.to_pil().save(jpeg, "JPEG", quality=75)
    # Left to the garbage collector, they would be closed outside the lock.
    bitmap.close()
    page.close()
    return jpeg_uri(jpeg.getvalue())
