"""GraphML 1.0 and 1.1, with the labels and positions that yEd adds."""

from collections.abc import Iterator
from contextlib import suppress
from typing import Any, NamedTuple
from xml.etree.ElementTree import Element

from ..errors import InputError
from ..geo.sphere import Point
from ..quantities import count_text
from . import limits
from .draft import Draft
from .fields import read_link, read_network, read_node
from .headings import LINK_KEYS, NODE_KEYS
from .record import Values
from .yed import note_groups, place_on_screen, yed_centre, yed_label


class _Key(NamedTuple):
    name: str
    kind: str = "string"


class _Edge(NamedTuple):
    element: Element
    source: str
    target: str
    one_way: bool


class _Data:
    """The named values of each element, with the defaults of its kind."""

    def __init__(self, root: Element) -> None:
        self._keys: dict[tuple[str, str], _Key] = {}
        self._defaults: dict[str, dict[str, Any]] = {}
        for element in root.iterfind("key"):
            key_id, domain = element.get("id", ""), element.get("for", "all")
            key = _Key(element.get("attr.name") or key_id, element.get("attr.type", "string"))
            # Some programs use one id twice, for nodes and for edges.
            self._keys[domain, key_id] = self._keys["", key_id] = key
            if default := element.findtext("default", "").strip():
                self._defaults.setdefault(domain, {})[key.name] = _typed(default, key.kind)

    def of(self, element: Element) -> dict[str, Any]:
        values = self._defaults.get("all", {}) | self._defaults.get(element.tag, {})
        if description := element.findtext("desc", "").strip():
            values["description"] = description
        for item in element.iterfind("data"):
            key_id = item.get("key", "")
            key = self._keys.get((element.tag, key_id)) or self._keys.get(("", key_id)) or _Key(key_id)
            if not len(item):
                values[key.name] = _typed(item.text or "", key.kind)
            elif label := yed_label(item):
                values["label"] = label
        return values


def read_graphml(draft: Draft, root: Element, file: str) -> None:
    graphs = {graph.get("id") or str(number): graph for number, graph in enumerate(root.iterfind("graph"), 1)}
    if not graphs:
        raise InputError("There is no <graph> in the file. Export it again as GraphML.")
    graph, data = graphs[draft.choose("graphs", {name: f"Graph {name}" for name in graphs})], _Data(root)
    read_network(draft, data.of(root) | data.of(graph))
    members = list(_members(graph, False))
    nodes = [element for element, _ in members if element.tag == "node"]
    edges = [edge for member in members if (edge := _edge(*member))]
    limits.check_count(len(nodes), limits.MAX_NODES, "nodes")
    limits.check_count(len(edges), limits.MAX_LINKS, "links")
    _read_nodes(draft, nodes, {end for edge in edges for end in (edge.source, edge.target)}, data, file)
    _read_edges(draft, edges, data, file)
    if hyperedges := sum(element.tag != "node" for element, _ in members) - len(edges):
        draft.note("skipped", f"Skipped {count_text(hyperedges, 'hyperedge')}: a link has exactly two ends.")
    if locators := len(graph.findall(".//locator")):
        draft.note("skipped", f"Skipped {count_text(locators, 'graph')} in other files, which are never followed.")


def _members(graph: Element, is_directed: bool) -> Iterator[tuple[Element, bool]]:
    """Nodes, edges and hyperedges at any depth, each with whether its own graph is directed."""
    is_directed = graph.get("edgedefault", "directed" if is_directed else "").strip() == "directed"
    for element in graph:
        if element.tag in ("node", "edge", "hyperedge"):
            yield element, is_directed
            for inner in element.iterfind("graph"):
                yield from _members(inner, is_directed)


def _edge(element: Element, is_directed: bool) -> _Edge | None:
    if element.tag == "edge":
        one_way = element.get("directed", str(is_directed)).strip().lower() in ("true", "1")
        return _Edge(element, element.get("source", "").strip(), element.get("target", "").strip(), one_way)
    ends = [endpoint.get("node", "").strip() for endpoint in element.iterfind("endpoint")]
    return _Edge(element, ends[0], ends[1], False) if element.tag == "hyperedge" and len(ends) == 2 else None


def _read_nodes(draft: Draft, nodes: list[Element], ends: set[str], data: _Data, file: str) -> None:
    centres: list[Point | None] = []
    groups = []
    for number, element in enumerate(nodes, 1):
        node_id, values = element.get("id", "").strip(), data.of(element)
        if "id" in values and str(values["id"]) == node_id:
            del values["id"]
        node = read_node(Values(draft, f"{file}, node {number}", values, NODE_KEYS), node_id)
        if element.find("graph/node") is None or node_id in ends:
            draft.nodes.append(node)
            centres.append(yed_centre(element))
        else:
            groups.append(node.label)
    place_on_screen(draft, centres)
    note_groups(draft, groups)


def _read_edges(draft: Draft, edges: list[_Edge], data: _Data, file: str) -> None:
    # networkx writes the rank among parallel edges as the id.
    ids = [edge.element.get("id", "").strip() for edge in edges]
    has_ids = len(set(ids)) == len(ids) or not all(each.isdigit() for each in ids) or ids.count("0") < 2
    for number, (edge, edge_id) in enumerate(zip(edges, ids, strict=True), 1):
        ports = {port: edge.element.get(port) for port in ("sourceport", "targetport") if edge.element.get(port)}
        record = Values(draft, f"{file}, edge {number}", ports | data.of(edge.element), LINK_KEYS)
        link = read_link(record, edge.source, edge.target, record.text("id", "link_id") or (edge_id if has_ids else ""))
        link.one_way = edge.one_way
        draft.links.append(link)


def _typed(text: str, kind: str) -> Any:
    with suppress(ValueError, KeyError):
        if kind == "boolean":
            return {"true": True, "1": True, "false": False, "0": False}[text.strip().lower()]
        if kind in ("int", "long", "float", "double"):
            return int(text) if kind in ("int", "long") else float(text)
    return text
