"""The cover photo, made safe for PDFs."""

import base64
from io import BytesIO
from typing import IO

from PIL import Image, ImageOps

from calculations.errors import refusal
from tenants.images import read_pixels

MAX_MEGABYTES = 8
MAX_MEGAPIXELS = 25
STORED_SIZE = (1575, 1275)
"""The cover's 210 by 170 mm, at 190 pixels an inch."""
SMALLEST_SIDE = 400


def cover_jpeg(upload: IO[bytes]) -> bytes:
    """The upload's pixels, and nothing else of it, cropped around its centre to the cover's shape."""
    pixels = read_pixels(
        upload, "photo", megabytes=MAX_MEGABYTES, megapixels=MAX_MEGAPIXELS, enough=STORED_SIZE
    )
    if min(pixels.size) < SMALLEST_SIDE:
        raise refusal("photo", "The photo needs at least {limit} pixels on each side.", limit=SMALLEST_SIDE)
    cropped, cover = ImageOps.fit(pixels, STORED_SIZE), Image.new("RGB", STORED_SIZE, "white")
    cover.paste(cropped, mask=cropped)
    jpeg = BytesIO()
    cover.save(jpeg, "JPEG", quality=80)
    return jpeg.getvalue()


def jpeg_uri(jpeg: bytes) -> str:
    return f"data:image/jpeg;base64,{base64.b64encode(jpeg).decode()}" if jpeg else ""
