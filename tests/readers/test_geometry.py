import json
import zipfile
from contextlib import suppress
from io import BytesIO

import numpy as np
import pytest
import shapefile
from hypothesis import given
from hypothesis import strategies as st
from pyproj import CRS, Transformer

from calculations.errors import InputError
from readers.geometry import read_lines
from ui.workbook import Book

RIVER = [[-0.0653, -51.207], [0.11, -51.25], [0.25, -51.3]]
XY = [point[::-1] for point in RIVER]
UTM_CODE = 31982
UTM = [list(Transformer.from_crs(4326, UTM_CODE, always_xy=True).transform(*point)) for point in XY]
TABLE = "Nome;Latitude;Longitude\n1;-0,0653;-51,207\n2;0,11;-51,25\n3;0,25;-51,3\n"
KML = (
    '<?xml version="1.0" encoding="UTF-8"?><kml xmlns="http://www.opengis.net/kml/2.2"><Document>'
    "<Placemark><Point><coordinates>-50,1</coordinates></Point></Placemark><Placemark><LineString>"
    "<coordinates>-51.207,-0.0653,0\n -51.25, 0.11,0 -51.3,0.25</coordinates></LineString></Placemark></Document></kml>"
)


def zipped(files):
    file = BytesIO()
    with zipfile.ZipFile(file, "w", zipfile.ZIP_DEFLATED) as archive:
        for name, content in files.items():
            archive.writestr(name, content)
    return file.getvalue()


def shp(*parts):
    file = BytesIO()
    with shapefile.Writer(shp=file, shx=BytesIO(), dbf=BytesIO()) as writer:
        writer.field("name")
        writer.line(list(parts))
        writer.record("river")
    return file.getvalue()


def geojson(coordinates, kind="LineString", **more):
    feature = {"type": "Feature", "geometry": {"type": kind, "coordinates": coordinates}}
    features = [feature, {"type": "Feature", "geometry": None}]
    return json.dumps({"type": "FeatureCollection", "features": features, **more}).encode()


def workbook():
    book = Book()
    sheet = book.sheet("Rio", [10, 10])
    for row in (["Longitude", "Latitude"], *XY):
        sheet.add(*row)
    return book.content()


FILES = {
    "table": TABLE.encode(),
    "hemispheres": "lat;lon\n0°03'55.08\"S;51,207 W\n0,11 N;51°15' O\nN 0.25;-51.300\n".encode(),
    "workbook": workbook(),
    "geojson": geojson(XY),
    "points": geojson(XY, "MultiPoint"),
    "projected geojson": geojson(UTM, crs={"properties": {"name": f"urn:ogc:def:crs:EPSG::{UTM_CODE}"}}),
    "kml": KML.encode(),
    "kmz": zipped({"doc.kml": KML}),
    "shapefile": zipped({"a/Rio.SHP": shp(UTM), "a/Rio.PRJ": CRS(UTM_CODE).to_wkt("WKT1_ESRI")}),
    "bare shapefile": zipped({"rio.shp": shp(XY)}),
}


@pytest.mark.parametrize("name", FILES)
def test_every_format_gives_the_same_river(name):
    assert np.allclose(read_lines(FILES[name], "river"), [RIVER], rtol=0, atol=2e-6)


def test_separate_stretches_are_not_joined():
    table = b"trecho,lat,lon\na,0,-51\na,1,-51\nb,0,-52\nb,1,-52\n"
    parts = [[[-51, 0], [-51, 1]], [[-52, 0], [-52, 1]]]
    for content in (table, geojson(parts, "MultiLineString"), zipped({"r.shp": shp(*parts)})):
        assert read_lines(content, "r") == [[[0, -51], [1, -51]], [[0, -52], [1, -52]]]


REFUSED = [
    ((TABLE + "4;-51,31;0,26\n").encode(), "Line 5: the latitude and longitude look swapped"),
    ((TABLE + "4;0,2;\n").encode(), "Line 5: “” under Longitude"),
    ((TABLE + "4;51 W;0,2 N\n").encode(), "Line 5: “51 W” under Latitude"),
    (b"Nome;Latitude\n1;0,1\n", "not found: Longitude"),
    (zipped({"r.shp": shp(UTM)}), "zip it with its .prj"),
    (zipped({"r.shp": shp(UTM), "r.prj": "nonsense"}), "coordinate system is not known"),
    (zipped({"r.shp": shp(XY)[:-20]}), "shapefile file is damaged"),
    (shp(XY), "as a zip"),
    (geojson([[0, "x"]]), "GeoJSON file is damaged"),
    (geojson([]), "no lines or points"),
    (geojson([[0, 0]] * 200_001), "more than 200000 points"),
    (zipped({"doc.kml": " " * 31 * 2**20}), "unpacks to more than 30 MB"),
    (KML.replace("<kml", '<!DOCTYPE kml [<!ENTITY a "b">]><kml').encode(), "KML file is damaged"),
]


@pytest.mark.parametrize(("content", "message"), REFUSED, ids=[message for _, message in REFUSED])
def test_refusals_name_the_cause(content, message):
    with pytest.raises(InputError, match=message):
        read_lines(content, "river")


def test_a_file_that_is_all_swapped_shows_against_known_places():
    with pytest.raises(InputError, match="look swapped"):
        read_lines(geojson(RIVER), "river", np.array(RIVER))


@given(
    st.sampled_from(["geojson", "kml", "kmz", "shp"]), st.integers(0, 999), st.binary(min_size=1, max_size=4)
)
def test_a_damaged_file_is_read_on_the_globe_or_refused(name, at, noise):
    content = FILES.get(name) or shp(XY)
    at %= len(content)
    content = content[:at] + noise + content[at + len(noise) :]
    with suppress(InputError):
        lines = read_lines(zipped({"r.shp": content}) if name == "shp" else content, "river")
        assert (np.abs(np.vstack(lines)) <= (90, 180)).all()
