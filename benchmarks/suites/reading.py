"""How the time and memory of reading grow with the number of links, for each format."""

import json
import math
import tempfile
import tracemalloc
from functools import partial
from pathlib import Path

import numpy as np
import shapely
from pyogrio import raw

from benchmarks.tools import print_header, print_row, timed
from twinpath.engine.formats.opening import open_network
from twinpath.engine.formats.saving import WRITERS, save_network
from twinpath.engine.network.elements import Link, Node
from twinpath.engine.network.network import Network
from twinpath.engine.network.project import Project


def lattice(link_count):
    """A square lattice with 10 km between nodes, and a bend in each link."""
    side = math.ceil(math.sqrt(link_count / 2)) + 1
    nodes = [Node(f"n{i}", 20.05 + i % side / 7, 45.05 + i // side / 11, f"Site {i}") for i in range(side * side)]
    ends = [(i, j) for i in range(len(nodes)) for j in (i + 1, i + side) if j < len(nodes) and (j > i + 1 or j % side)]
    links = []
    for number, (i, j) in enumerate(ends[:link_count]):
        bend = tuple((np.add(nodes[i].position_deg, nodes[j].position_deg) / 2 + 0.005).tolist())
        links.append(Link(f"l{number}", nodes[i].id, nodes[j].id, length_km=12.5, via_deg=(bend,)))
    return Network(tuple(nodes[: max(j for _, j in ends[:link_count]) + 1]), tuple(links))


def write_sndlib(network, path):
    nodes = "".join(f"{n.id} ( {n.lon_deg} {n.lat_deg} )\n" for n in network.nodes)
    links = "".join(f"{k.id} ( {k.source} {k.target} ) 0 0 0 0 ( )\n" for k in network.links)
    path.write_text(f"NODES (\n{nodes})\nLINKS (\n{links})\n")


def write_net2plan(network, path):
    nodes = "".join(f'<node id="{n.id}" xCoord="{n.lon_deg}" yCoord="{n.lat_deg}"/>' for n in network.nodes)
    links = "".join(f'<link id="{i}" originNodeId="{a}" destinationNodeId="{b}"/>' for i, a, b in both_ways(network))
    path.write_text(f'<network>{nodes}<layer id="0">{links}</layer></network>')


def write_gnpy(network, path):
    elements = [
        {"uid": n.id, "type": "Roadm", "metadata": {"location": {"longitude": n.lon_deg, "latitude": n.lat_deg}}}
        for n in network.nodes
    ]
    elements += [{"uid": i, "type": "Fiber", "params": {"length": 12.5}} for i, _, _ in both_ways(network)]
    connections = [{"from_node": x, "to_node": y} for i, a, b in both_ways(network) for x, y in ((a, i), (i, b))]
    path.write_text(json.dumps({"elements": elements, "connections": connections}))


def write_node_link(network, path):
    """Without coordinates, so that the time includes laying out a schematic."""
    edges = [{"source": k.source, "target": k.target} for k in network.links]
    path.write_text(json.dumps({"nodes": [{"id": n.id} for n in network.nodes], "edges": edges}))


def write_ofds(network, path):
    nodes = [{"id": n.id, "location": {"type": "Point", "coordinates": n.position_deg}} for n in network.nodes]
    routes = [{"type": "LineString", "coordinates": network.course_deg(link)} for link in network.links]
    spans = [{"start": k.source, "end": k.target, "route": r} for k, r in zip(network.links, routes, strict=True)]
    path.write_text(json.dumps({"networks": [{"id": "1", "nodes": nodes, "spans": spans}]}))


def write_drawing(network, path):
    """Each link as two loose segments that miss by up to 100 m, so that the time includes joining them."""
    courses = np.array([network.course_deg(link) for link in network.links])
    segments = np.concatenate([courses[:, :2], courses[:, 1:]])
    segments += np.random.default_rng(0).uniform(-4e-4, 4e-4, segments.shape)
    for layer, shapes in (("sites", shapely.points(network.positions_deg)), ("cables", shapely.linestrings(segments))):
        file = path if path.suffix == ".gpkg" else path.with_stem(layer)
        raw.write(file, shapely.to_wkb(shapes), [], [], layer=layer, crs="EPSG:4326", geometry_type=shapes[0].geom_type)


def both_ways(network):
    return [arc for k in network.links for arc in ((k.id, k.source, k.target), (k.id + "r", k.target, k.source))]


FILES = {
    **{w.title: (f"a{suffix}", lambda net, path: save_network(Project(net), path)) for suffix, w in WRITERS.items()},
    "Shapefile, joined": ("sites.shp", write_drawing),
    "GeoPackage, joined": ("a.gpkg", write_drawing),
    "OFDS JSON": ("ofds.json", write_ofds),
    "SNDlib text": ("a.txt", write_sndlib),
    "Net2Plan": ("a.n2p", write_net2plan),
    "GNPy": ("gnpy.json", write_gnpy),
    "node-link JSON, laid out": ("graph.json", write_node_link),
}


def measure(networks, name, write):
    """For each network the least seconds of three, taken in turn so that a slow spell falls on both alike, and the
    peak of the megabytes that Python and numpy allocate."""
    with tempfile.TemporaryDirectory() as folder:
        paths = [Path(folder, str(place), name) for place in range(len(networks))]
        for network, path in zip(networks, paths, strict=True):
            path.parent.mkdir()
            write(network, path)
        seconds = np.min([[timed(partial(open_network, path))[1] for path in paths] for _ in range(3)], axis=0)
        return list(zip(seconds, map(peak_mb, networks, paths), strict=True))


def peak_mb(network, path):
    tracemalloc.start()
    opened = open_network(path)
    peak_bytes = tracemalloc.get_traced_memory()[1]
    tracemalloc.stop()
    assert len(opened.project.network.links) == len(network.links)
    return peak_bytes / 1e6


def main(quick: bool) -> None:
    small, large = (100, 1000) if quick else (1000, 10_000)
    networks = lattice(small), lattice(large)
    print_header("format", f"{small:,} links", f"{large:,} links", "time ratio", "peak memory", "memory ratio")
    for title, (name, write) in FILES.items():
        (small_s, small_mb), (large_s, large_mb) = measure(networks, name, write)
        ratios = f"{large_s / small_s:.1f}", f"{large_mb:.0f} MB", f"{large_mb / small_mb:.1f}"
        print_row(title, f"{small_s:.3f} s", f"{large_s:.3f} s", *ratios)
