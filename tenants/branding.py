"""A company's colour and logo, made safe for pages and PDFs."""

import base64
import secrets
from dataclasses import dataclass
from functools import lru_cache
from io import BytesIO
from typing import IO

from django.core.files.base import ContentFile
from django.db import transaction
from PIL import ImageColor

from tenants.images import read_pixels
from tenants.models import Company

WHITE, BLACK, INK = "#ffffff", "#000000", "#1c2429"
AA_CONTRAST = 4.5
MAX_LOGO_MEGABYTES = 2
MAX_LOGO_MEGAPIXELS = 16
STORED_LOGO_SIZE = (1200, 600)


@dataclass(frozen=True)
class Palette:
    brand: str
    """The colour as chosen, for shapes and charts."""
    dark: str
    """Reaches WCAG AA under white text, and as text on white or on either tint."""
    soft: str
    softer: str
    on_brand: str
    """A text colour that reaches WCAG AA on `brand`."""


def mix(colour: str, other: str, share: float) -> str:
    """`colour` with `share` of `other` stirred in."""
    channels = zip(ImageColor.getrgb(colour), ImageColor.getrgb(other), strict=True)
    return "#" + "".join(f"{round(own + (added - own) * share):02x}" for own, added in channels)


def _luminance(colour: str) -> float:
    shares = (channel / 255 for channel in ImageColor.getrgb(colour))
    red, green, blue = (s / 12.92 if s <= 0.04045 else ((s + 0.055) / 1.055) ** 2.4 for s in shares)
    return 0.2126 * red + 0.7152 * green + 0.0722 * blue


def contrast(first: str, second: str) -> float:
    """The contrast ratio of WCAG 2, from 1 to 21."""
    darker, lighter = sorted((_luminance(first), _luminance(second)))
    return (lighter + 0.05) / (darker + 0.05)


@lru_cache(maxsize=256)
def palette(colour: str) -> Palette:
    brand = mix(colour, BLACK, 0)
    soft = mix(brand, WHITE, 0.85)
    # The tint of a very light brand is lighter than the pages' own grey.
    backgrounds = (soft, "#eeeeee")
    shades = (mix(brand, BLACK, step / 50) for step in range(51))
    dark = next(shade for shade in shades if all(contrast(shade, b) >= AA_CONTRAST for b in backgrounds))
    on_brand = next(text for text in (WHITE, INK, BLACK) if contrast(text, brand) >= AA_CONTRAST)
    return Palette(brand, dark, soft, mix(brand, WHITE, 0.94), on_brand)


def logo_png(upload: IO[bytes]) -> bytes:
    """The upload's pixels, and nothing else of it, as a PNG of modest size."""
    pixels = read_pixels(
        upload, "logo", megabytes=MAX_LOGO_MEGABYTES, megapixels=MAX_LOGO_MEGAPIXELS, enough=STORED_LOGO_SIZE
    )
    pixels.thumbnail(STORED_LOGO_SIZE)
    png = BytesIO()
    pixels.save(png, "PNG")
    return png.getvalue()


def set_logo(company: Company, upload: IO[bytes] | None) -> None:
    """Replaces the logo, or removes it. Raises InputError for an unfit file."""
    previous, storage = company.logo.name, company.logo.storage
    if upload is None:
        company.logo = ""
    else:
        company.logo.save(f"{secrets.token_hex(8)}.png", ContentFile(logo_png(upload)), save=False)
    company.save(update_fields=["logo"])
    if previous:
        transaction.on_commit(lambda: storage.delete(previous))


def logo_bytes(company: Company) -> bytes:
    """Empty if the company has no logo."""
    name, storage = company.logo.name, company.logo.storage
    if not name or not storage.exists(name):
        return b""
    with storage.open(name) as file:
        return file.read()


def logo_data_uri(company: Company) -> str:
    """The logo for a frozen document, or an empty string."""
    png = logo_bytes(company)
    return f"data:image/png;base64,{base64.b64encode(png).decode()}" if png else ""
