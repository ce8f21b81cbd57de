"""GeoJSON, KML and shapefiles. Each gives runs of (x, y); a lone point is a run of one."""

import json
import struct
import warnings
from collections.abc import Iterator
from io import BytesIO
from typing import Any

import numpy as np
import shapefile
from defusedxml import ElementTree
from pyproj import CRS, Transformer
from pyproj.exceptions import ProjError

from calculations.arrays import Floats
from calculations.errors import InputError, refusal
from calculations.offgrid.document import MOST_POINTS

Runs = list[Floats]
_NESTING = {
    "Point": 0,
    "MultiPoint": 1,
    "LineString": 1,
    "MultiLineString": 2,
    "Polygon": 2,
    "MultiPolygon": 3,
}


def check_points(count: int) -> None:
    if count > MOST_POINTS:
        raise refusal("", "The file has more than {limit} points. Clip or simplify it.", limit=MOST_POINTS)


def damaged(kind: str) -> InputError:
    return refusal("", "This {kind} file is damaged or incomplete.", kind=kind)


def _gathered(runs: Iterator[Any]) -> Runs:
    found, count = [], 0
    for run in runs:
        check_points(count := count + len(run))
        if len(run):
            found.append(np.array([(point[0], point[1]) for point in run], dtype=float).reshape(len(run), 2))
    return found


def _in_degrees(runs: Runs, system: str) -> Runs:
    try:
        # A bare "+proj=" string could name grid files on this machine, so only WKT and codes are taken.
        source = CRS.from_epsg(int(system)) if system.isdecimal() else CRS.from_wkt(system)
        transformer = Transformer.from_crs(source, "EPSG:4326", always_xy=True)
    except (ProjError, ValueError):
        raise refusal("", "The file's coordinate system is not known. Export it in WGS 84.") from None
    return [np.column_stack(transformer.transform(*run.T.tolist())) for run in runs]


def _geojson_runs(node: Any) -> Iterator[Any]:
    if node is None:
        return
    if (kind := node["type"]) not in _NESTING:
        key = {"FeatureCollection": "features", "GeometryCollection": "geometries"}.get(kind)
        for child in node[key] if key else [node["geometry"]]:
            yield from _geojson_runs(child)
        return
    runs = [node["coordinates"]]
    for _level in range(_NESTING[kind] - 1):
        runs = [inner for outer in runs for inner in outer]
    if kind.endswith("Point"):
        runs = [[point] for point in (runs if kind == "Point" else runs[0])]
    if not all(isinstance(point, list) for run in runs for point in run):
        raise TypeError
    yield from runs


def geojson_runs(text: str) -> Runs:
    try:
        root = json.loads(text)
        runs = _gathered(_geojson_runs(root))
        # RFC 7946 dropped `crs`, but desktop GIS programs still write it for projected layers.
        system = root["crs"]["properties"]["name"] if root.get("crs") else "CRS84"
        return runs if system.endswith("CRS84") else _in_degrees(runs, system.rpartition(":")[2])
    except InputError:
        raise
    except (ValueError, LookupError, TypeError, AttributeError, RecursionError, OverflowError):
        raise damaged("GeoJSON") from None


def _kml_runs(root: Any) -> Iterator[Any]:
    for element in root.iter():
        tag = element.tag.rpartition("}")[2]
        if tag == "coordinates":
            tuples = " ".join((element.text or "").split()).replace(", ", ",").split()
            yield [point.split(",") for point in tuples]
        elif tag == "Track":
            yield [(child.text or "").split() for child in element if child.tag.endswith("}coord")]


def kml_runs(text: str) -> Runs:
    try:
        return _gathered(_kml_runs(ElementTree.fromstring(text.strip(), forbid_dtd=True)))
    except InputError:
        raise
    except (ValueError, LookupError, ElementTree.ParseError):
        raise damaged("KML") from None


def _shape_runs(content: bytes) -> Iterator[Any]:
    for shape in shapefile.Reader(shp=BytesIO(content)).iterShapes():
        starts = list(shape.parts) or range(len(shape.points))
        for start, end in zip(starts, [*starts[1:], None], strict=False):
            yield shape.points[start:end]


def shapefile_runs(shp: bytes, prj: str) -> Runs:
    # The header states the file's length, in 16-bit words.
    if shp[:4] != b"\0\0\x27\x0a" or int.from_bytes(shp[24:28]) * 2 > len(shp):
        raise damaged("shapefile")
    try:
        with warnings.catch_warnings(action="ignore"):
            runs = _gathered(_shape_runs(shp))
    except InputError:
        raise
    except (shapefile.ShapefileException, struct.error, ValueError, LookupError, OverflowError, MemoryError):
        raise damaged("shapefile") from None
    return _in_degrees(runs, prj) if prj else runs
