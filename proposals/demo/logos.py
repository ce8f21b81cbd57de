"""Logos for the demo companies: a mark and a name on a clear ground."""

import math
from collections.abc import Callable
from io import BytesIO

from django.conf import settings
from PIL import Image, ImageDraw, ImageFont

from tenants.branding import INK

Mark = Callable[[ImageDraw.ImageDraw, str], None]

# Pillow does not smooth shapes, so this is large and is scaled down when it is stored.
HEIGHT = 600
GOLD = "#f2a81d"


def sunrise(draw: ImageDraw.ImageDraw, colour: str) -> None:
    draw.pieslice((140, 220, 460, 540), 180, 360, fill=GOLD)
    for degrees in range(18, 180, 36):
        across, up = math.cos(math.radians(degrees)), math.sin(math.radians(degrees))
        draw.line([(300 + across * reach, 380 - up * reach) for reach in (205, 290)], GOLD, 40)
    draw.rounded_rectangle((20, 410, 580, 460), 25, colour)
    draw.rounded_rectangle((130, 490, 470, 540), 25, colour)


def mountains(draw: ImageDraw.ImageDraw, colour: str) -> None:
    draw.ellipse((340, 70, 550, 280), GOLD)
    draw.polygon([(10, 520), (220, 140), (350, 380), (420, 300), (590, 520)], colour)


def waves(draw: ImageDraw.ImageDraw, colour: str) -> None:
    draw.ellipse((170, 60, 430, 320), GOLD)
    for level in (390, 500):
        draw.line([(x, level + 24 * math.sin(x / 44)) for x in range(24, 580, 4)], colour, 50, "curve")


def draw_logo(name: str, colour: str, mark: Mark) -> BytesIO:
    first, rest = name.split(" ", 1)
    bold = ImageFont.truetype(settings.FONT_DIR / "SourceSansPro-Semibold.ttf", 380)
    light = ImageFont.truetype(settings.FONT_DIR / "SourceSansPro-Regular.ttf", 190)
    image = Image.new("RGBA", (HEIGHT * 6, HEIGHT))
    draw = ImageDraw.Draw(image)
    mark(draw, colour)
    draw.text((660, 340), first, colour, bold, anchor="ls")
    draw.text((670, 535), rest.upper(), INK, light, anchor="ls")
    png = BytesIO()
    image.crop(image.getbbox()).save(png, "PNG")
    png.seek(0)
    return png
