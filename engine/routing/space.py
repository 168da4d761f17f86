"""A network as the route kernels see it."""

from typing import NamedTuple

import numpy as np

from ..arrays import Bools, Floats, Ints
from ..control import Control
from ..geo.neighbours import Neighbours, find_neighbours
from ..geo.separation import LINK_DISJOINT, NODE_DISJOINT, Ruler
from ..geo.sphere import arc_km, unit_vectors
from ..memo import Memo
from ..network.blocks import blocks_of
from ..network.network import Graph
from ..network.project import Project


class Space(NamedTuple):
    """The shape of a network, without its availabilities. Threads share it and never write to it."""

    graph: Graph
    link_block: Ints
    is_bridge: Bools
    ruler: Ruler
    near: Neighbours


_neighbours: Memo[Neighbours] = Memo(4)
_node_vectors: Memo[Floats] = Memo(4)


def required_separation_km(distance_km: float, node_disjoint: bool = False) -> float:
    """The threshold that the kernels take: D = 0 asks for link-disjoint routes only."""
    if distance_km > 0:
        return float(distance_km)
    return NODE_DISJOINT if node_disjoint else LINK_DISJOINT


def ruler_of(project: Project) -> Ruler:
    network, assumptions = project.network, project.assumptions
    return Ruler(
        network.polylines,
        network.graph.link_ends,
        _node_vectors.get(network.geometry_key, lambda: np.ascontiguousarray(unit_vectors(network.positions_deg))),
        bool(assumptions.whole_km),
        0.0 if network.schematic else float(assumptions.end_radius_km),
    )


def space_of(project: Project, radius_km: float = 0.0, control: Control | None = None) -> Space:
    """A space that can be searched for separations up to ``radius_km``. Raises ``Cancelled`` if that is cancelled."""
    network = project.network
    if radius_km > 0:
        network.require_geography("Keeping routes apart")
    blocks, ruler = blocks_of(network), ruler_of(project)
    if radius_km > 0 and ruler.end_radius_km == 0:
        # Two links out of one end point are never farther apart than either spans, so no pair is.
        ends = ruler.node_vector[network.graph.link_ends]
        radius_km = min(radius_km, float(arc_km(ends[:, 0], ends[:, 1]).max(initial=0)) + 1)
    key = (network.geometry_key, ruler.whole_km)
    near = _neighbours.peek(key)
    if near is None or near.radius_km < radius_km:
        # Nothing can be answered without the table, so a time limit does not cut it short.
        untimed = (control or Control()).child(overtime=True)
        near = _neighbours.put(key, find_neighbours(ruler, blocks.is_bridge, max(0.0, radius_km), untimed))
    return Space(network.graph, blocks.link_block, blocks.is_bridge, ruler, near)
