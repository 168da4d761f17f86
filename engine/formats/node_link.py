"""Node-link JSON, as networkx and D3 write it."""

import math
from typing import Any

from ..errors import InputError
from . import limits
from .cells import cell_text
from .draft import Draft, LinkDraft
from .fields import read_link, read_network, read_node
from .headings import END_PAIRS, LINK_KEYS, NODE_KEYS
from .record import Values
from .text import json_objects, json_safe


def is_node_link(document: dict[str, Any]) -> bool:
    return "nodes" in document and ("links" in document or "edges" in document) and "spans" not in document


def read_node_link(draft: Draft, document: dict[str, Any], file: str) -> None:
    nodes = document["nodes"]
    if isinstance(nodes, list):
        nodes = [node if isinstance(node, dict | list) else {"id": node} for node in nodes]
    nodes = json_objects(nodes, "nodes", limits.MAX_NODES)
    edges = json_objects(document.get("edges", document.get("links")), "links", limits.MAX_LINKS)
    graph = _graph_attributes(document.get("graph"))
    traffic = graph.pop("demands") if isinstance(graph.get("demands"), dict) else {}
    read_network(draft, graph)
    for number, record in enumerate(nodes, 1):
        values = Values(draft, f"{file}, node {number}", record, NODE_KEYS)
        # A networkx node can be a tuple.
        draft.nodes.append(
            read_node(values, str(values.left.pop("id")) if isinstance(record.get("id"), list) else None)
        )
    # A multigraph's keys only rank parallel edges, unless the user chose them.
    keys = [edge.get("key") for edge in edges]
    keys_are_ids = all(isinstance(key, str) for key in keys) and len(set(keys)) == len(keys)
    for number, record in enumerate(edges, 1):
        values = Values(draft, f"{file}, link {number}", record, LINK_KEYS)
        ends = values.pair(END_PAIRS, "source", "target")
        if ends is None:
            raise InputError(f"{values.where}: It has no source and target. Name both ends.")
        source, target = (values.left.pop(end) for end in ends)
        draft.links.append(read_link(values, _node_id(source), _node_id(target)))
        draft.links[-1].one_way = document.get("directed") is True
        if keys_are_ids and document.get("multigraph") is True and not draft.links[-1].id:
            draft.links[-1].id = cell_text(draft.links[-1].attributes.pop("key", ""))
    draft.may_list_both_ways = document.get("multigraph") is not True
    _read_ends_as_positions(draft, edges)
    for source, targets in traffic.items():
        for target, value in targets.items() if isinstance(targets, dict) else ():
            attributes = {"demand_value": json_safe(value)}
            draft.demands.append(LinkDraft(f"{file}, demands", str(source), str(target), attributes=attributes))
    if isinstance(graph.get("stats"), dict) and "avg_link_len" in graph["stats"]:
        _read_topohub_lengths(draft)


def _graph_attributes(graph: Any) -> dict[str, Any]:
    """Early versions of networkx write them as a list of pairs."""
    if isinstance(graph, list):
        return {str(pair[0]): pair[1] for pair in graph if isinstance(pair, list) and len(pair) == 2}
    return dict(graph) if isinstance(graph, dict) else {}


def _node_id(end: Any) -> str:
    return cell_text(end.get("id") if isinstance(end, dict) else end)


def _read_ends_as_positions(draft: Draft, edges: list[dict[str, Any]]) -> None:
    """D3, and networkx before version 2, name an end by its place in the list of nodes."""
    ends = [edge.get(side) for edge in edges for side in ("source", "target")]
    if not all(type(end) is int and 0 <= end < len(draft.nodes) for end in ends):
        return
    if {str(end) for end in ends} <= {node.id for node in draft.nodes}:
        return
    if any(node.id.isdigit() for node in draft.nodes):
        draft.note("check", "The links' ends are not all node ids, so they were read as places in the list, from 0.")
    for position, node in enumerate(draft.nodes):
        node.id = node.id or str(position)
    for link in draft.links:
        link.source, link.target = draft.nodes[int(link.source)].id, draft.nodes[int(link.target)].id


def _read_topohub_lengths(draft: Draft) -> None:
    """TopoHub's ``dist`` is in km. Its Gabriel graphs lie on a plane, where that is the only measure of length."""
    xy = {node.id: node.xy for node in draft.nodes if node.xy}
    for link in draft.links:
        length_km = link.attributes.get("dist")
        if not (link.source in xy and link.target in xy and isinstance(length_km, int | float)):
            return
        if not math.isclose(math.dist(xy[link.source], xy[link.target]), length_km, abs_tol=0.03):
            return
    draft.schematic = bool(draft.links)
    for link in draft.links:
        link.fields.setdefault("length_km", float(link.attributes.pop("dist")))
