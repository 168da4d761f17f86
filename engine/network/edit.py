"""Edits to a project. Each returns a new project, or raises ``InputError`` and changes nothing."""

from collections.abc import Iterable, Mapping, Sequence
from typing import Any, TypeVar

import msgspec

from ..errors import InputError
from .elements import Link, Node
from .project import Project

Element = TypeVar("Element", Node, Link)
Value = TypeVar("Value", bound=msgspec.Struct)
Changes = Mapping[str, Mapping[str, Any]]
"""New field values by element id: ``{"3": {"upgrade_cost": 10.0}}``."""


def changed(value: Value, **fields: Any) -> Value:
    """A copy with new fields, checked like a new value. ``msgspec.structs.replace`` checks only in recent versions."""
    return type(value)(**{**msgspec.structs.asdict(value), **fields})


def add_node(project: Project, lon_deg: float, lat_deg: float, name: str = "", **fields: Any) -> Project:
    """The new node comes last in ``network.nodes``. Without a name it is called "Node" and its id."""
    node_id = _fresh_id(project, project.network.node_index)
    node = Node(node_id, float(lon_deg), float(lat_deg), name or f"Node {node_id}", **fields)
    return update_network(project, nodes=(*project.network.nodes, node))


def add_link(project: Project, source: str, target: str, **fields: Any) -> Project:
    """The new link comes last in ``network.links``. It may run parallel to another."""
    link = Link(_fresh_id(project, project.network.link_index), source, target, **fields)
    return update_network(project, links=(*project.network.links, link))


def rename_node(project: Project, node_id: str, name: str) -> Project:
    return update_nodes(project, {node_id: {"name": name.strip()}})


def rename_link(project: Project, link_id: str, name: str) -> Project:
    return update_links(project, {link_id: {"name": name.strip()}})


def reshape_link(project: Project, link_id: str, via_deg: Iterable[Sequence[float]]) -> Project:
    """Set the (longitude, latitude) points between the link's ends, from its source to its target."""
    return update_links(project, {link_id: {"via_deg": tuple((float(lon), float(lat)) for lon, lat in via_deg)}})


def update_nodes(project: Project, changes: Changes) -> Project:
    """A node that is given a position is no longer marked as estimated."""
    placed = {
        node_id: {"estimated": False, **fields} if "lon_deg" in fields or "lat_deg" in fields else fields
        for node_id, fields in changes.items()
    }
    return update_network(project, nodes=_updated(project.network.nodes, project.network.node_index, placed, "node"))


def update_links(project: Project, changes: Changes) -> Project:
    return update_network(project, links=_updated(project.network.links, project.network.link_index, changes, "link"))


def delete(project: Project, nodes: Iterable[str] = (), links: Iterable[str] = ()) -> Project:
    """Delete by id. A node takes its links and demands with it, and stops being the source or the target."""
    gone_nodes, gone_links = set(nodes), set(links)
    network, settings = project.network, project.settings
    remaining = changed(
        network,
        nodes=tuple(node for node in network.nodes if node.id not in gone_nodes),
        links=tuple(
            link
            for link in network.links
            if link.id not in gone_links and gone_nodes.isdisjoint((link.source, link.target))
        ),
    )
    lost_ends = {end: None for end in ("source", "target") if getattr(settings, end) in gone_nodes}
    return changed(
        project,
        network=remaining,
        demands=tuple(demand for demand in project.demands if gone_nodes.isdisjoint((demand.source, demand.target))),
        settings=changed(settings, **lost_ends),
    )


def update_network(project: Project, **fields: Any) -> Project:
    return changed(project, network=changed(project.network, **fields))


def update_settings(project: Project, **fields: Any) -> Project:
    return changed(project, settings=changed(project.settings, **fields))


def update_assumptions(project: Project, **fields: Any) -> Project:
    return changed(project, assumptions=changed(project.assumptions, **fields))


def _updated(elements: Sequence[Element], index: dict[str, int], changes: Changes, kind: str) -> tuple[Element, ...]:
    updated = list(elements)
    for element_id, fields in changes.items():
        if element_id not in index:
            raise InputError(f"There is no {kind} with the id {element_id!r}.")
        if fields.get("id", element_id) != element_id:
            raise InputError(f"A {kind}'s id cannot change, because other things refer to it. Change its name.")
        updated[index[element_id]] = changed(updated[index[element_id]], **fields)
    return tuple(updated)


def _fresh_id(project: Project, taken: Iterable[str]) -> str:
    """A number above those in use, and not that of a deleted element which a hazard or a kept result still names."""
    ids = set(taken)
    number = max((int(text) for text in ids if text.isdecimal() and len(text) < 16), default=0) + 1
    named = msgspec.json.encode((project.hazards, project.saved_results))
    while str(number) in ids or f'"{number}"'.encode() in named:
        number += 1
    return str(number)
