"""One small network, which ``examples/`` holds in every format."""

import json
import zipfile
from pathlib import Path

import numpy as np
import pyproj
import shapely
from pyogrio import raw

from twinpath.engine.formats.opening import open_network
from twinpath.engine.formats.options import AUTOMATIC

EXAMPLES = Path(__file__).with_name("examples")

PLACES = {
    "Westport": (-9.52, 53.8),
    "Gaillimh": (-9.05, 53.27),
    "Dún Laoghaire": (-6.13, 53.29),
    "Sligo": (-8.47, 54.27),
}
W, G, D, S = PLACES
CABLES = [(W, G), (G, D), (D, S), (S, W), (G, D)]

NODES_CSV = (
    "name,lat,lon,team_cost\nWestport,53.8,-9.52,3\nGaillimh,53.27,-9.05,\n"
    "Dún Laoghaire,53.29,-6.13,\nSligo,54.27,-8.47,\n"
)
LINKS_CSV = (
    "source,target,length_km,availability,upgrade_cost,owner\nWestport,Gaillimh,81.5,0.9995,1200.5,Éire Fibre\n"
    "Gaillimh,Dún Laoghaire,,,,\nDún Laoghaire,Sligo,,,,\nSligo,Westport,,,,\nGaillimh,Dún Laoghaire,,,,\n"
)


def cables(network):
    return [{network.node(end).label.replace("_", " ") for end in (k.source, k.target)} for k in network.links]


def assert_is_ring(network, figures=True):
    assert not network.schematic
    assert [node.label.replace("_", " ") for node in network.nodes] == list(PLACES)
    np.testing.assert_allclose(network.positions_deg, list(PLACES.values()), atol=1e-6)
    assert cables(network) == [set(cable) for cable in CABLES]
    assert not any(link.via_deg for link in network.links)
    if figures:
        first, *others = network.links
        assert [node.team_cost for node in network.nodes] == [3, None, None, None]
        assert (first.length_km, first.availability, first.upgrade_cost) == (81.5, 0.9995, 1200.5)
        assert first.attributes["owner"] == "Éire Fibre"
        assert {(link.length_km, link.availability, link.upgrade_cost) for link in others} == {(None, None, None)}


def write(folder, name, content):
    path = folder / name
    path.write_bytes(content if isinstance(content, bytes) else content.encode())
    return path


def opened_text(folder, text, options=AUTOMATIC):
    return open_network(write(folder, "network.dat", text), options)


def write_zip(path, files):
    with zipfile.ZipFile(path, "w", zipfile.ZIP_DEFLATED) as archive:
        for name, content in files.items():
            archive.writestr(name, content)
    return path


def write_drawing(folder, points, lines, name="drawing.geojson", **members):
    """``points`` maps names to positions. A line is a list of positions, or that and its properties."""
    shapes = [("Point", position, {"name": label}) for label, position in points.items()]
    shapes += [("LineString", *(line if isinstance(line, tuple) else (line, {}))) for line in lines]
    features = [
        {
            "type": "Feature",
            "geometry": {"type": kind, "coordinates": np.asarray(at).tolist()},
            "properties": properties,
        }
        for kind, at, properties in shapes
    ]
    return write(folder, name, json.dumps({"type": "FeatureCollection", "features": features, **members}))


def write_layers(sites_path, cables_path, crs="EPSG:2157"):
    """The ring as a GIS holds it, by default in Irish Transverse Mercator, with no topology."""
    project = pyproj.Transformer.from_crs("EPSG:4326", crs, always_xy=True).transform
    at = {name: project(*position) for name, position in PLACES.items()}
    none = [np.nan] * 4
    for path, layer, shapes, columns in (
        (sites_path, "sites", shapely.points(list(at.values())), {"NAME": list(at), "team_cost": [3, *none[:3]]}),
        (
            cables_path,
            "cables",
            shapely.linestrings([[at[a], at[b]] for a, b in CABLES]),
            {
                "length_km": [81.5, *none],
                "availability": [0.9995, *none],
                "upgrade_cost": [1200.5, *none],
                "owner": ["Éire Fibre", "", "", "", ""],
            },
        ),
    ):
        values = [np.array(column, object if isinstance(column[0], str) else float) for column in columns.values()]
        raw.write(
            path, shapely.to_wkb(shapes), values, list(columns), layer=layer, crs=crs, geometry_type=shapes[0].geom_type
        )
