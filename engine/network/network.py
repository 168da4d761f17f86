"""A network, and the arrays that are derived from it once."""

import hashlib
from collections import Counter
from functools import cached_property
from typing import Any, NamedTuple

import msgspec
import numpy as np

from ..arrays import Floats, Ints, row_starts
from ..errors import InputError
from ..geo.polylines import Polylines, pack_polylines
from .elements import Link, Node, Record
from .lookup import find_node


class Graph(NamedTuple):
    """Adjacency by position. Node v's arcs are ``arc_start[v]:arc_start[v + 1]``; each link gives two arcs."""

    link_ends: Ints  # (links, 2)
    arc_start: Ints
    arc_head: Ints
    arc_link: Ints


class Network(Record, frozen=True, dict=True):
    """Nodes and links. In a ``schematic`` network the positions only lay out a drawing and mean nothing on Earth."""

    nodes: tuple[Node, ...] = ()
    links: tuple[Link, ...] = ()
    name: str = ""
    schematic: bool = False
    attributes: dict[str, Any] = {}

    def __post_init__(self) -> None:
        node_ids = {node.id for node in self.nodes}
        for kind, elements in (("nodes", self.nodes), ("links", self.links)):
            for element_id, count in Counter(element.id for element in elements).most_common(1):
                if count > 1:
                    raise InputError(f"{count} {kind} have the id {element_id!r}. Give each its own id.")
        for link in self.links:
            if link.source not in node_ids or link.target not in node_ids:
                missing = link.target if link.source in node_ids else link.source
                raise InputError(f"Link {link.id!r} ends at {missing!r}, which is not a node of the network.")

    @cached_property
    def node_index(self) -> dict[str, int]:
        return {node.id: index for index, node in enumerate(self.nodes)}

    @cached_property
    def link_index(self) -> dict[str, int]:
        return {link.id: index for index, link in enumerate(self.links)}

    def node(self, id_or_name: str) -> Node:
        """The node with this id, else with this name in any letter case. The error suggests near names."""
        index = self.node_index.get(id_or_name)
        return find_node(self.nodes, id_or_name) if index is None else self.nodes[index]

    def link(self, link_id: str) -> Link:
        if link_id not in self.link_index:
            raise InputError(f"There is no link with the id {link_id!r}.")
        return self.links[self.link_index[link_id]]

    def link_label(self, link: Link) -> str:
        return link.name or f"{self.node(link.source).label}–{self.node(link.target).label}"

    def course_deg(self, link: Link) -> tuple[tuple[float, float], ...]:
        """The link's polyline with both its ends."""
        return (self.node(link.source).position_deg, *link.via_deg, self.node(link.target).position_deg)

    def require_geography(self, purpose: str) -> None:
        if self.schematic:
            raise InputError(
                f"{purpose} needs real positions, and this network is a schematic. "
                "Give its nodes a longitude and a latitude."
            )

    @cached_property
    def positions_deg(self) -> Floats:
        return np.array([node.position_deg for node in self.nodes], np.float64).reshape(-1, 2)

    @cached_property
    def graph(self) -> Graph:
        index = self.node_index
        ends = np.array([(index[link.source], index[link.target]) for link in self.links], np.int64).reshape(-1, 2)
        order = np.argsort(ends.ravel(), kind="stable")
        degree = np.bincount(ends.ravel(), minlength=len(self.nodes))
        return Graph(ends, row_starts(degree), ends.ravel()[order ^ 1], order // 2)

    @cached_property
    def polylines(self) -> Polylines:
        start = row_starts([len(link.via_deg) + 2 for link in self.links])
        points_deg = [point for link in self.links for point in self.course_deg(link)]
        return pack_polylines(start, np.array(points_deg, np.float64).reshape(-1, 2))

    @cached_property
    def geometry_key(self) -> str:
        """Equal for networks of the same shape on the map, so that caches survive an edit to a name or a cost."""
        digest = hashlib.sha256(bytes([bool(self.schematic)]))
        for array in (self.positions_deg, self.graph.link_ends, self.polylines.start, self.polylines.vertex):
            digest.update(len(array).to_bytes(8, "little") + array.tobytes())
        return digest.hexdigest()

    @cached_property
    def fingerprint(self) -> str:
        """Changes with anything about the network that a result can rest on, and not with names or attributes."""
        nodes = [(n.id, float(n.lon_deg), float(n.lat_deg), _number(n.team_cost), n.upgrade) for n in self.nodes]
        links = [
            (
                (link.id, link.source, link.target, link.upgrade),
                [_number(value) for value in (link.length_km, link.availability, link.upgrade_cost)],
                [(float(lon_deg), float(lat_deg)) for lon_deg, lat_deg in link.via_deg],
            )
            for link in self.links
        ]
        return hashlib.sha256(msgspec.msgpack.encode((bool(self.schematic), nodes, links))).hexdigest()[:32]


def _number(value: float | None) -> float | None:
    return None if value is None else float(value)
