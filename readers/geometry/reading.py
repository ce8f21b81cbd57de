"""A river or a power line, from whatever file it comes in."""

import re
import zipfile
import zlib
from io import BytesIO

import numpy as np

from calculations.arrays import Floats
from calculations.errors import refusal
from calculations.offgrid.document import MOST_POINTS
from calculations.offgrid.geography import swapped_among
from readers.geometry import coordinates, formats
from readers.tables import MEGABYTE, Limits, decode, naming, read_records

LIMITS = Limits(bytes=10 * MEGABYTE, rows=MOST_POINTS + 100, unpacked_bytes=30 * MEGABYTE)
MOST_LAYERS = 50
COLUMNS = coordinates.COLUMNS | {"part": ("segment", "trecho", "troço", "tramo", "segmento", "parte")}

Lines = list[list[list[float]]]


def read_lines(content: bytes, name: str, known: Floats | None = None) -> Lines:
    """Polylines of [latitude, longitude]. `known` are places nearby, which show up a file that is all swapped."""
    with naming(name):
        LIMITS.check_bytes(len(content))
        runs = _mapped(content)
        lines = _table(content, name, known) if runs is None else _polylines(runs, known)
        if not lines:
            raise refusal("", "The file has no lines or points.")
        formats.check_points(sum(map(len, lines)))
        return lines


def _mapped(content: bytes) -> formats.Runs | None:
    """None if it is not a map's format, and so may be a table."""
    if content.startswith(b"PK\x03\x04"):
        return _zipped(content)
    if content.startswith(b"\0\0\x27\x0a"):
        raise refusal("", "Send the shapefile as a zip, with its .shp and .prj files.")
    if content.startswith(b"\xd0\xcf\x11\xe0"):
        return None
    text = decode(content).lstrip()
    if text.startswith("{") and re.search(r'"(coordinates|features)"', text):
        return formats.geojson_runs(text)
    if text.startswith("<") and re.search(r"<(\w+:)?kml\b", text[:4000]):
        return formats.kml_runs(text)
    return None


def _zipped(content: bytes) -> formats.Runs | None:
    try:
        with zipfile.ZipFile(BytesIO(content)) as archive:
            members = {
                member.filename.lower(): member
                for member in archive.infolist()
                if member.filename.lower().endswith((".shp", ".prj", ".kml"))
                and not member.filename.startswith("__MACOSX")
            }
            if len(members) > 2 * MOST_LAYERS:
                raise refusal("", "The file has more than {limit} layers.", limit=MOST_LAYERS)
            LIMITS.check_unpacked(sum(member.file_size for member in members.values()))
            files = {name: archive.open(member).read(member.file_size) for name, member in members.items()}
    except (zipfile.BadZipFile, zlib.error, EOFError, RuntimeError, OSError, UnicodeError):
        raise formats.damaged("zip") from None
    runs: formats.Runs = []
    for name, layer in files.items():
        if name.endswith(".shp"):
            runs += formats.shapefile_runs(layer, decode(files.get(name[:-3] + "prj", b"")).strip())
        elif name.endswith(".kml"):
            runs += formats.kml_runs(decode(layer))
        formats.check_points(sum(map(len, runs)))
    return runs if files else None


def _polylines(runs: formats.Runs, known: Floats | None) -> Lines:
    """Points beside lines are labels. Points alone are joined in order, as a table's are."""
    if not runs:
        return []
    lines = [run[:, ::-1] for run in [run for run in runs if len(run) > 1] or [np.vstack(runs)]]
    points = np.vstack(lines)
    if not (np.abs(points) <= (90, 180)).all():
        raise refusal(
            "", "The coordinates are not degrees. Export the file in WGS 84, or zip it with its .prj."
        )
    if known is not None and len(swapped_among(points, known)) == len(points):
        raise refusal("", "The file's latitudes and longitudes look swapped.")
    return [line.round(6).tolist() for line in lines]


def _table(content: bytes, name: str, known: Floats | None) -> Lines:
    parts: dict[tuple[int, str], list[list[float]]] = {}
    points, numbers, sheet, sheets = [], [], None, 0
    for record in read_records(content, name, COLUMNS, coordinates.COLUMNS, LIMITS):
        sheet, sheets = record.sheet, sheets + (record.sheet is not sheet)
        points.append(coordinates.point_of(record))
        numbers.append(record.line)
        parts.setdefault((sheets, record.text("part")), []).append(points[-1])
    if points:
        for index in swapped_among(np.array(points), np.array(points) if known is None else known)[:1]:
            raise coordinates.swapped_at(numbers[index])
    return list(parts.values())
