"""What the specifications of GeoJSON, KML, the Shapefile and the GeoPackage allow."""

import json
import sqlite3
from contextlib import closing
from itertools import pairwise

import numpy as np
import pytest
import shapely
from pyogrio import raw

from tests.engine.formats.ring import EXAMPLES, assert_is_ring, cables, opened_text, write_layers, write_zip
from twinpath.engine.errors import InputError
from twinpath.engine.formats.opening import open_network
from twinpath.engine.formats.options import Question
from twinpath.engine.formats.saving import save_network
from twinpath.engine.network.elements import Link, Node
from twinpath.engine.network.network import Network
from twinpath.engine.network.project import Project

A, B, C = [-9.5, 53.8], [-9.0, 53.3], [-6.1, 53.3]
RING_KML = (EXAMPLES / "ring.kml").read_text("utf-8")
RING_FEATURES = json.loads((EXAMPLES / "ring.geojson").read_text("utf-8"))["features"]


def feature(kind, coordinates, properties=None, **members):
    geometry = kind and {"type": kind, "coordinates": coordinates}
    return {"type": "Feature", "geometry": geometry, "properties": properties, **members}


def geojson(folder, features, **members):
    return opened_text(folder, json.dumps({"type": "FeatureCollection", "features": features, **members}))


def placemark(name, geometry, more=""):
    return f"<Placemark><name>{name}</name>{more}{geometry}</Placemark>"


def point(position):
    return "<Point><coordinates>{},{}</coordinates></Point>".format(*position)


LINE = "<LineString><coordinates>\n\t-9.5,53.8,12\r\n\t-9.0,53.3 </coordinates></LineString>"


def kml(folder, body):
    spaces = 'xmlns="http://www.opengis.net/kml/2.2" xmlns:gx="http://www.google.com/kml/ext/2.2" xmlns:my="urn:my"'
    ends = placemark("A", point(A)) + placemark("B", point(B))
    return opened_text(folder, f"<kml {spaces}><Document>{ends}{body}</Document></kml>")


def write_layer(path, shapes, columns, **settings):
    values = [np.array(column, object if isinstance(column[0], str) else None) for column in columns.values()]
    if shapes:
        settings = {"crs": "EPSG:4326", "geometry_type": "Unknown"} | settings
    raw.write(path, shapes and shapely.to_wkb(shapely.from_wkt(shapes)), values, list(columns), **settings)


def test_geojson_numeric_ids_heights_and_null_members(tmp_path):
    features = [
        feature("Point", [*A, 30], id=7),
        feature("MultiPoint", [[*B, 5, 99]], {"id": None}, id=0),
        feature(None, None, {"name": "Hut"}, id=3.0),
        feature("LineString", [], {"source": 7, "target": 3}, id=2.5),
        feature("MultiLineString", [[[*B, 1], [-9.2, 53.4]], [A, [-9.2, 53.4]]], {"source": 7, "target": 0}),
    ]
    network = geojson(tmp_path, features, bbox=[-10, 53, -6, 54]).project.network
    assert [(node.id, node.estimated) for node in network.nodes] == [("7", False), ("0", False), ("3", True)]
    assert [(link.id, link.target, link.via_deg) for link in network.links] == [
        ("2.5", "3", ()),
        ("1", "0", ((-9.2, 53.4),)),
    ]


def test_geojson_ids_that_count_rows_yield_to_a_column_of_ids(tmp_path):
    features = [feature("Point", at, {"node_id": i + 1, "name": "ABC"[i]}) for i, at in enumerate([A, B, C])]
    features.append(feature("LineString", [A, B], {"source": 1, "target": 2}))
    numbered = [each | {"id": str(number)} for number, each in enumerate(features)]
    assert cables(geojson(tmp_path, numbered).project.network) == [{"A", "B"}]


def test_geojson_geometry_collections(tmp_path):
    parts = [feature("Point", at)["geometry"] for at in (A, B, C)] + [feature("LineString", [A, B, C])["geometry"]]
    collection = {"type": "GeometryCollection", "geometries": parts}
    assert opened_text(tmp_path, json.dumps(collection)).summary == "3 nodes and 2 links"
    opened = geojson(tmp_path, [{"type": "Feature", "geometry": collection, "properties": None}])
    assert "Read only the lines of 1 feature with both points and lines." in opened.warnings


def test_geojson_foreign_members_do_not_change_the_format(tmp_path):
    opened = geojson(tmp_path, RING_FEATURES, nodes=4, spans=5, links=[{"rel": "next", "href": "page2"}])
    assert_is_ring(opened.project.network)
    assert "one page of a longer answer" in opened.warnings[0]


@pytest.mark.parametrize("before", ["", "\x1e"])
def test_geojson_with_a_feature_a_line(before, tmp_path):
    text = "".join(f"{before}{json.dumps(each)}\r\n" for each in RING_FEATURES)
    assert_is_ring(opened_text(tmp_path, text).project.network)
    with pytest.raises(InputError, match=f"broken at line {len(RING_FEATURES)}"):
        opened_text(tmp_path, text[:-9])


@pytest.mark.parametrize(
    ("name", "x"),
    [
        ("urn:ogc:def:crs,crs:EPSG::3857,crs:EPSG::5701", 1113194.9079),
        ("EPSG:3857+5701", 1113194.9079),
        ("http://www.opengis.net/def/crs/EPSG/0/3857", 1113194.9079),
        ("http://www.opengis.net/def/crs/OGC/0/CRS84h", 10),
        ("urn:ogc:def:crs:OGC:1.3:CRS83", 10),
    ],
)
def test_geojson_crs_names(name, x, tmp_path):
    opened = geojson(tmp_path, [feature("Point", [x, 0])], crs={"type": "name", "properties": {"name": name}})
    assert opened.project.network.nodes[0].position_deg == pytest.approx((10, 0), abs=1e-4)


def test_geojson_crs_on_each_geometry(tmp_path):
    features = [feature("Point", [x, 0]) for x in (0, 1113194.9079)]
    for each in features:
        each["geometry"]["crs"] = {"type": "name", "properties": {"name": "EPSG:3857"}}
    assert geojson(tmp_path, features).project.network.nodes[1].position_deg == pytest.approx((10, 0))
    features[0]["geometry"]["crs"]["properties"]["name"] = "EPSG:2157"
    with pytest.raises(InputError, match="different coordinate systems"):
        geojson(tmp_path, features)


@pytest.mark.parametrize("order", [1, -1])
def test_geojson_line_cut_at_the_antimeridian_is_one_link(order, tmp_path):
    parts = [[[172, 40], [180, 40]], [[-180, 40], [-172, 40]]][::order]
    features = [feature("Point", [172, 40]), feature("Point", [-172, 40]), feature("MultiLineString", parts)]
    (link,) = geojson(tmp_path, features).project.network.links
    assert {(abs(lon), lat) for lon, lat in link.via_deg} == {(180, 40)}


@pytest.mark.parametrize("longitudes", [(172, 180, -172), (172, -180, -172), (172, -180), (180, -172), (180, -180)])
def test_written_geojson_is_cut_where_a_vertex_lies_on_the_antimeridian(longitudes, tmp_path):
    first, *via, last = [(float(lon), 40.0 + i * i) for i, lon in enumerate(longitudes)]
    network = Network((Node("a", *first), Node("b", *last)), (Link("l", "a", "b", via_deg=tuple(via)),))
    save_network(Project(network), tmp_path / "a.geojson")
    geometry = json.loads((tmp_path / "a.geojson").read_text())["features"][-1]["geometry"]
    assert geometry["type"] == "MultiLineString"
    assert all(abs(a[0] - b[0]) <= 8 for part in geometry["coordinates"] for a, b in pairwise(part))
    assert open_network(tmp_path / "a.geojson").project.network == network


@pytest.mark.parametrize(
    "data",
    [
        '<ExtendedData><Data name="length_km"><displayName>L</displayName><value>80</value></Data></ExtendedData>',
        '<ExtendedData><SchemaData><SimpleData name="length_km">80</SimpleData></SchemaData></ExtendedData>',
        "<ExtendedData><my:cable><my:length_km>80</my:length_km></my:cable></ExtendedData>",
        "<description><![CDATA[<table><tr><td>Cable</td></tr><tr><td><table>\n<tr bgcolor='#D4E4F3'>\n"
        "<td>length_km</td>\n<td><b>80</b></td>\n</tr><tr><td>availability</td><td>&lt;Null&gt;</td></tr>"
        "</table></td></tr></table>]]></description>",
    ],
    ids=["pairs", "schema", "own XML", "balloon"],
)
def test_kml_data_in_each_of_its_forms(data, tmp_path):
    (link,) = kml(tmp_path, placemark("L", LINE, data)).project.network.links
    assert (link.name, link.length_km, link.availability) == ("L", 80, None)


@pytest.mark.parametrize(("key", "xml_id"), [("site_id", "p{}"), ("code", "")])
def test_kml_ids_stay_text_and_outrank_those_of_the_xml(key, xml_id, tmp_path):
    def data(**values):
        pairs = "".join(f'<Data name="{key}"><value>{value}</value></Data>' for key, value in values.items())
        return f"<ExtendedData>{pairs}</ExtendedData>"

    sites = {"1.1": A, "1.10": B, "2": C}
    body = "".join(
        f'<Placemark id="{xml_id.format(i)}">{data(**{key: i})}{point(at)}</Placemark>' for i, at in sites.items()
    )
    body += f"<Placemark>{data(From='1.10', To=2)}</Placemark>"
    assert cables(opened_text(tmp_path, f"<kml><Folder>{body}</Folder></kml>").project.network) == [{"1.10", "2"}]


def test_kml_tracks_models_and_nested_geometries(tmp_path):
    coords = "".join(f"<gx:coord>{text}</gx:coord>" for text in ("-9.0 53.3 0", "", "-7 53 4", "-6.1 53.3 0"))
    model = "<Model><Location><longitude>-6.1</longitude><latitude>53.3</latitude></Location></Model>"
    body = placemark("C", model) + placemark("", f"<gx:MultiTrack><gx:Track>{coords}</gx:Track></gx:MultiTrack>")
    body += placemark("", f"<MultiGeometry><MultiGeometry>{LINE}</MultiGeometry></MultiGeometry>")
    network = kml(tmp_path, body).project.network
    assert (cables(network), network.links[0].via_deg) == ([{"B", "C"}, {"A", "B"}], ((-7, 53),))


def test_kml_folders_hidden_placemarks_and_tours(tmp_path):
    hidden = placemark("L", LINE, "<visibility>0</visibility>")
    body = f"<Folder><name>Cables</name><Folder><name>Planned</name>{hidden}</Folder></Folder>"
    update = f"<Update><Change>{placemark('Moved', point(C))}</Change></Update>"
    opened = kml(tmp_path, f"{body}<gx:Tour><gx:AnimatedUpdate>{update}</gx:AnimatedUpdate></gx:Tour>")
    assert opened.summary == "2 nodes and 1 link"
    assert opened.project.network.links[0].attributes == {"folder": "Cables / Planned"}
    assert any("1 placemark that Google Earth hides" in warning for warning in opened.warnings)


def test_kml_with_a_prefix_that_it_does_not_declare(tmp_path):
    text = RING_KML.replace("<Document>", '<Document xsi:schemaLocation="a b">')
    assert_is_ring(opened_text(tmp_path, text).project.network)


def test_kmz_is_its_main_file_and_what_that_links_to(tmp_path):
    link = "<NetworkLink><Link><href>{}</href></Link></NetworkLink>"
    files = {
        "backup.kml": RING_KML,
        "doc.kml": f"<kml><Document><name>Main</name>{link.format('layers/the%20ring.kml')}</Document></kml>",
        "layers/the ring.kml": RING_KML.replace("<Folder>", "<Folder>" + link.format("../doc.kml")),
    }
    opened = open_network(write_zip(tmp_path / "a.kmz", files))
    assert_is_ring(opened.project.network)
    assert opened.project.network.name == "Main"
    assert [each for each in opened.warnings if "Skipped" in each] == [
        "Skipped backup.kml, to which doc.kml has no link."
    ]


def test_a_zip_with_one_map_in_two_formats_is_a_question(tmp_path):
    files = {"ring.kml": RING_KML, "ring.geojson": (EXAMPLES / "ring.geojson").read_bytes()}
    with pytest.raises(Question, match="2 networks"):
        open_network(write_zip(tmp_path / "download.zip", files))


@pytest.mark.parametrize(
    ("cpg", "encoding"),
    [
        *[(cpg, "utf-8") for cpg in ("UTF-8", "utf8\r\n", "\ufeffUTF-8", "65001", "System")],
        *[(cpg, "cp1250") for cpg in ("1250", "ANSI 1250", "windows-1250", "CP1250")],
        *[(cpg, "iso-8859-2") for cpg in ("88592", "8859-2", "ISO 8859-2", "ISO-8859-2")],
        ("OEM 852", "cp852"),
    ],
)
def test_shapefile_code_pages(cpg, encoding, tmp_path):
    write_layer(tmp_path / "a.shp", ["POINT (19.5 51.8)"], {"name": ["Łódź Śląska"]}, encoding=encoding)
    (tmp_path / "a.cpg").write_bytes(cpg.encode())
    assert open_network(tmp_path / "a.shp").project.network.nodes[0].name == "Łódź Śląska"


@pytest.mark.parametrize(
    ("cpg", "stored", "name"),
    [
        ("88591", "Köln".encode("latin-1"), "Köln"),
        ("EUC-KR", "서울".encode("euc_kr"), "서울"),
        ("UTF-8", "Köln".encode("cp1252"), "Köln"),
        ("UTF-8", "Malmö Ö".encode()[:-1], "Malmö \N{REPLACEMENT CHARACTER}"),
    ],
    ids=["Latin-1", "Korean", "mislabelled", "cut short"],
)
def test_shapefile_text_as_it_is_stored(cpg, stored, name, tmp_path):
    write_layer(tmp_path / "a.shp", ["POINT (7 51)"], {"name": ["x" * 10]})
    (tmp_path / "a.dbf").write_bytes((tmp_path / "a.dbf").read_bytes().replace(b"x" * 10, stored.ljust(10)))
    (tmp_path / "a.cpg").write_text(cpg)
    assert open_network(tmp_path / "a.shp").project.network.nodes[0].name == name


@pytest.mark.parametrize("shape_type", [13, 23], ids=["Z", "M"])
def test_shapefile_heights_measures_and_null_shapes(shape_type, tmp_path):
    path, line = tmp_path / "a.shp", "LINESTRING Z (-9.5 53.8 1, -9.2 53.4 2, -9 53.3 3)"
    write_layer(path, [line, None], {"name": ["L", "Lost"]}, geometry_type="LineString Z")
    content = bytearray(path.read_bytes())
    content[32] = content[108] = shape_type  # the two types are laid out alike
    path.write_bytes(content)
    opened = open_network(path)
    assert [link.via_deg for link in opened.project.network.links] == [((-9.2, 53.4),)]
    assert "Skipped 1 feature with neither a point nor a line." in opened.warnings


@pytest.mark.parametrize("key", ["id", "node_id"])
def test_geopackage_links_refer_to_primary_keys_and_need_no_geometry(key, tmp_path):
    path, shapes = tmp_path / "a.gpkg", ["POINT ({} {})".format(*at) for at in (A, B, C)]
    write_layer(path, shapes, {key: [1, 2, 9], "name": list("ABC")}, layer="nodes", layer_options={"FID": key})
    write_layer(path, None, {"start": [1, 2], "end": [2, 9]}, layer="spans")
    write_layer(path, None, {"start": [2020], "end": [2030]}, layer="contracts")
    assert cables(open_network(path).project.network) == [{"A", "B"}, {"B", "C"}]


def test_geopackage_views_are_named_as_skipped(tmp_path):
    write_layers(tmp_path / "a.gpkg", tmp_path / "a.gpkg")
    with closing(sqlite3.connect(tmp_path / "a.gpkg")) as database, database:
        database.execute("CREATE VIEW leased AS SELECT * FROM cables")
        database.execute("INSERT INTO gpkg_contents (table_name, data_type) VALUES ('leased', 'features')")
    opened = open_network(tmp_path / "a.gpkg")
    assert_is_ring(opened.project.network)
    assert any(warning.startswith("Skipped leased: a view") for warning in opened.warnings)
