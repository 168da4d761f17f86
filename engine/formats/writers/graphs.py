"""GML and GraphML, in forms that networkx, igraph and Gephi read too."""

import re
from collections.abc import Iterator
from html.entities import codepoint2name
from typing import Any
from xml.etree import ElementTree
from xml.etree.ElementTree import Element, SubElement

from ...network.project import Project
from .records import Record, is_plain, link_record, network_record, node_record, xml_text

_GML_WORDS = ("graph", "node", "edge", "directed", "multigraph", "key", "points", "node_id")
_GML_NAMES = {"lon": "Longitude", "lat": "Latitude"}
_GRAPHML_TYPES = {bool: "boolean", int: "long", float: "double", str: "string"}


def gml_bytes(project: Project) -> bytes:
    network = project.network
    keeps_ids = all(re.fullmatch(r"0|[1-9]\d{0,8}", node.id, re.ASCII) for node in network.nodes)
    number = {node.id: int(node.id) if keeps_ids else position for position, node in enumerate(network.nodes)}
    blocks, labels = [], set()
    for node in network.nodes:
        record = {_GML_NAMES.get(key, key): value for key, value in node_record(network, node, _fits_gml).items()}
        # networkx tells nodes apart by their labels.
        label = node.label
        while label in labels:
            label += f" ({node.id})"
        labels.add(label)
        own: Record = {"id": number[record.pop("id")], "label": label} | ({} if keeps_ids else {"node_id": node.id})
        name = record.pop("name", "")
        blocks.append(("node", own | ({} if name == label else {"name": name}) | record))
    axes = ("x", "y") if network.schematic else ("Longitude", "Latitude")
    for link in network.links:
        record = link_record(network, link, _fits_gml) | {"source": number[link.source], "target": number[link.target]}
        if record.pop("wkt", None):
            record["points"] = {
                "point": [dict(zip(axes, map(float, p), strict=True)) for p in network.course_deg(link)]
            }
        blocks.append(("edge", {"source": record["source"], "target": record["target"]} | record))
    about = {"directed": 0, "multigraph": 1, **network_record(project, _fits_gml)}
    lines = [line for key, value in (*about.items(), *blocks) for line in _gml_lines(key, value, "  ")]
    return "\n".join(["graph [", *lines, "]\n"]).encode("ascii")


def graphml_bytes(project: Project) -> bytes:
    network = project.network
    root = Element("graphml", xmlns="http://graphml.graphdrawing.org/xmlns")
    graph = Element("graph", edgedefault="undirected")
    keys: dict[tuple[str, str, type], str] = {}

    def add_data(element: Element, record: Record) -> None:
        for name, value in record.items():
            key = keys.setdefault((element.tag, name, type(value)), f"d{len(keys)}")
            SubElement(element, "data", key=key).text = xml_text(value)

    add_data(graph, network_record(project, is_plain))
    elements = [("node", node_record(network, node, is_plain)) for node in network.nodes]
    for tag, record in elements + [("edge", link_record(network, link, is_plain)) for link in network.links]:
        own: dict[str, str] = {
            name: xml_text(record.pop(name)) for name in ("id", "source", "target") if name in record
        }
        add_data(
            SubElement(graph, tag, own), {"label" if key == "name" else key: value for key, value in record.items()}
        )
    for (domain, name, kind), key in keys.items():
        SubElement(root, "key", {"id": key, "for": domain, "attr.name": name, "attr.type": _GRAPHML_TYPES[kind]})
    root.append(graph)
    ElementTree.indent(root)
    return bytes(ElementTree.tostring(root, "utf-8", xml_declaration=True)) + b"\n"


def _fits_gml(key: str, value: Any) -> bool:
    if not re.fullmatch("[A-Za-z][A-Za-z0-9_]*", key) or key in _GML_WORDS:
        return False
    if isinstance(value, dict):
        return all(_fits_gml(*item) for item in value.items())
    return isinstance(value, str | float) or (type(value) is int and abs(value) < 2**31)


def _gml_lines(key: str, value: Any, indent: str) -> Iterator[str]:
    if isinstance(value, list):
        for item in value:
            yield from _gml_lines(key, item, indent)
    elif isinstance(value, dict):
        yield f"{indent}{key} ["
        for name, item in value.items():
            yield from _gml_lines(name, item, indent + "  ")
        yield f"{indent}]"
    elif isinstance(value, str):
        escaped = re.sub(r'[^ -~]|["&]', _gml_entity, value)
        yield f'{indent}{key} "{escaped}"'
    else:
        # A real needs its point: 1e-07 is written 1.0e-07.
        digits = re.sub(r"^(-?\d+)e", r"\1.0e", repr(int(value) if isinstance(value, bool) else value))
        yield f"{indent}{key} {digits}"


def _gml_entity(character: re.Match[str]) -> str:
    """GML names the characters of ISO 8859-1. It has no form for others, but readers take their numbers."""
    code = ord(character[0])
    return f"&{codepoint2name[code]};" if code < 256 and code in codepoint2name else f"&#{code};"
