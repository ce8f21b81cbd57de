"""Light copies of the font and the logo, which at full size would outweigh the page."""

import base64
from functools import cache, lru_cache
from io import BytesIO

from django.conf import settings
from django.http import Http404, HttpRequest, HttpResponse
from django.views.decorators.cache import cache_control
from django.views.decorators.http import require_safe
from PIL import Image

FONT_FILES = {400: "SourceSansPro-Regular.ttf", 600: "SourceSansPro-Semibold.ttf"}
LETTERS = [*range(0x20, 0x180), *range(0x2010, 0x2030), 0x2082, 0x20AC, 0x2192, 0x2212]
COPYRIGHT_AND_LICENCE = [0, 13, 14]
LOGO_SIZE = (400, 96)


@cache
def _latin_font(weight: int) -> bytes:
    from fontTools import subset

    # The font's licence reserves its name for the unchanged files.
    options = subset.Options(flavor="woff", hinting=False, name_IDs=COPYRIGHT_AND_LICENCE)
    options.layout_features = ["kern", "tnum", "lnum"]
    face = subset.load_font(settings.FONT_DIR / FONT_FILES[weight], options)
    cutter = subset.Subsetter(options)
    cutter.populate(unicodes=LETTERS)
    cutter.subset(face)
    for name_id in (1, 4, 6):
        face["name"].setName(f"GirassolSans-{weight}", name_id, 3, 1, 0x409)
    content = BytesIO()
    subset.save_font(face, content, options)
    return content.getvalue()


@require_safe
@cache_control(public=True, max_age=30 * 24 * 60 * 60)
def font(request: HttpRequest, weight: int) -> HttpResponse:
    if weight not in FONT_FILES:
        raise Http404
    return HttpResponse(_latin_font(weight), content_type="font/woff")


@lru_cache(maxsize=16)
def small_logo(data_uri: str) -> str:
    if not data_uri:
        return ""
    content = BytesIO()
    with Image.open(BytesIO(base64.b64decode(data_uri.partition(",")[2]))) as image:
        image.thumbnail(LOGO_SIZE)
        image.save(content, "WEBP", quality=90)
    return "data:image/webp;base64," + base64.b64encode(content.getvalue()).decode()
