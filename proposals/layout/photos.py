"""The cover photo, made safe for PDFs."""

import base64
from io import BytesIO
from typing import IO

from PIL import Image, ImageFile, ImageOps

from calculations.errors import refusal

MAX_MEGABYTES = 8
MAX_MEGAPIXELS = 25
STORED_SIZE = (1575, 1275)
"""The cover's 210 by 170 mm, at 190 pixels an inch."""
SMALLEST_SIDE = 400


def cover_jpeg(upload: IO[bytes]) -> bytes:
    """The upload's pixels, and nothing else of it, cropped around its centre to the cover's shape."""
    limit = MAX_MEGABYTES * 2**20
    content = upload.read(limit + 1)
    if len(content) > limit:
        raise refusal("photo", "The photo is larger than {limit} MB.", limit=MAX_MEGABYTES)
    # Importing WeasyPrint turns this on for the whole process.
    ImageFile.LOAD_TRUNCATED_IMAGES = False
    try:
        with Image.open(BytesIO(content), formats=["PNG", "JPEG", "WEBP"]) as image:
            if image.width * image.height > MAX_MEGAPIXELS * 10**6:
                raise Image.DecompressionBombError
            image.draft("RGB", STORED_SIZE)
            pixels = ImageOps.exif_transpose(image).convert("RGBA")
    except (Image.DecompressionBombError, Image.DecompressionBombWarning):
        raise refusal("photo", "The photo has more than {limit} megapixels.", limit=MAX_MEGAPIXELS) from None
    except (OSError, ValueError, SyntaxError):
        raise refusal("photo", "This file is not a PNG, JPEG or WebP image, or it is damaged.") from None
    if min(pixels.size) < SMALLEST_SIDE:
        raise refusal("photo", "The photo needs at least {limit} pixels on each side.", limit=SMALLEST_SIDE)
    cropped, cover = ImageOps.fit(pixels, STORED_SIZE), Image.new("RGB", STORED_SIZE, "white")
    cover.paste(cropped, mask=cropped)
    jpeg = BytesIO()
    cover.save(jpeg, "JPEG", quality=80)
    return jpeg.getvalue()


def jpeg_uri(jpeg: bytes) -> str:
    return f"data:image/jpeg;base64,{base64.b64encode(jpeg).decode()}" if jpeg else ""
