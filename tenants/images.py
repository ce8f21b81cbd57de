"""Reads an uploaded picture within limits, keeping its pixels and nothing else of it."""

from io import BytesIO
from typing import IO

from PIL import Image, ImageFile, ImageOps

from calculations.errors import refusal


def read_pixels(
    upload: IO[bytes], field: str, *, megabytes: int, megapixels: int, enough: tuple[int, int]
) -> Image.Image:
    """Upright, as RGBA. A JPEG is decoded at the smallest scale that gives `enough` pixels."""
    content = upload.read(megabytes * 2**20 + 1)
    if len(content) > megabytes * 2**20:
        raise refusal(field, "The image is larger than {limit} MB.", limit=megabytes)
    # Importing WeasyPrint turns this on for the whole process.
    ImageFile.LOAD_TRUNCATED_IMAGES = False
    try:
        with Image.open(BytesIO(content), formats=["PNG", "JPEG", "WEBP"]) as image:
            if image.width * image.height > megapixels * 10**6:
                raise Image.DecompressionBombError
            image.draft("RGB", enough)
            pixels = ImageOps.exif_transpose(image).convert("RGBA")
    except (Image.DecompressionBombError, Image.DecompressionBombWarning):
        raise refusal(field, "The image has more than {limit} megapixels.", limit=megapixels) from None
    except (OSError, ValueError, SyntaxError):
        raise refusal(field, "This file is not a PNG, JPEG or WebP image, or it is damaged.") from None
    pixels.info = {}
    return pixels
