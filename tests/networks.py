"""Small networks for tests."""

import random

from twinpath.engine.network.edit import update_nodes
from twinpath.engine.network.elements import Link, Node
from twinpath.engine.network.network import Network
from twinpath.engine.network.project import Project
from twinpath.engine.network.project_file import read_project
from twinpath.engine.network.samples import sample_path
from twinpath.engine.network.settings import Assumptions


def sample(name, **assumptions):
    from msgspec.structs import replace

    project = read_project(sample_path(name))
    return replace(project, assumptions=replace(project.assumptions, **assumptions))


def build(positions, links, **assumptions):
    """``positions`` maps ids to (lon, lat). Each link is (source, target) or (source, target, {field: value})."""
    nodes = tuple(Node(node_id, float(lon), float(lat)) for node_id, (lon, lat) in positions.items())
    edges = tuple(Link(str(i), link[0], link[1], **(link[2] if len(link) > 2 else {})) for i, link in enumerate(links))
    return Project(Network(nodes, edges, name="Test"), Assumptions(**assumptions))


def random_project(seed, nodes=7, links=11, **assumptions):
    """A multigraph that may have parallel links, bends, bridges, cut-off parts and links that never fail."""
    rng = random.Random(seed)
    positions = {f"n{i}": (rng.uniform(0, 8), rng.uniform(45, 51)) for i in range(nodes)}
    edges = []
    for _ in range(links):
        kind = rng.random()
        fields = {}
        if kind < 0.05:
            fields["availability"] = 1.0
        elif kind < 0.25:
            fields["availability"] = 1 - 10 ** rng.uniform(-4, -1)
        elif kind < 0.4:
            fields["via_deg"] = ((rng.uniform(0, 8), rng.uniform(45, 51)),)
        edges.append((*rng.sample(sorted(positions), 2), fields))
    return build(positions, edges, **assumptions)


def move_node(project, node_id, lon_deg, lat_deg):
    return update_nodes(project, {node_id: {"lon_deg": float(lon_deg), "lat_deg": float(lat_deg)}})
