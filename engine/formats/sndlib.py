"""SNDlib networks, in the native text format and in XML."""

import re
from collections.abc import Iterator
from typing import Any
from xml.etree.ElementTree import Element

from ..errors import InputError
from .draft import Draft
from .fields import read_demand, read_link, read_node
from .headings import DEMAND_KEYS, LINK_KEYS, NODE_KEYS
from .record import Values
from .values import typed_text

_SECTION = re.compile(r"([A-Z_]+) ?\( ?(\))?")
# After the coordinates, two more pairs of brackets are reserved for hardware and options.
_NODE = re.compile(r"([^ ()]+)(?: ?\( ?(?:([^ (),]+)(?:, ?| )([^ (),]+) ?)?\)(?: ?\([^()]*\)){0,2})?")
_ENTRY = re.compile(r"([^ ()]+) ?\( ?([^ ()]+) ([^ ()]+) ?\)([^()]*)(?:\(([^()]*)\))?")
_LINK_COLUMNS = ("pre_installed_capacity", "pre_installed_capacity_cost", "routing_cost", "setup_cost")
_DEMAND_COLUMNS = ("routing_unit", "demand_value", "max_path_length")
_FORMS = {"NODES": "Berlin ( 13.39 52.52 )", "LINKS": "L1 ( Berlin Kiel ) 0 0 0 0 ( )"}
_PATHS_SKIPPED = "Skipped the admissible paths: a route may use any link."


def is_sndlib_text(head: str) -> bool:
    return head.startswith("?SNDlib") or re.search(r"^NODES *\(\s*$", head, re.MULTILINE) is not None


def read_sndlib_text(draft: Draft, text: str, file: str) -> None:
    if kind := re.match(r"\s*\?SNDlib native format; *type: *(?!network)(\w+)", text):
        raise InputError(f"This is an SNDlib {kind[1]} file. Open the network file that belongs to it.")
    if name := re.search(r"^# network (\S+)", text[:1000], re.MULTILINE):
        draft.name = name[1]
    draft.may_list_both_ways = True
    for section, number, line in _entries(text):
        if section == "META":
            key, _, value = line.partition("=")
            draft.attributes[key.strip()] = typed_text(value.strip())
        elif section == "ADMISSIBLE_PATHS":
            draft.note("skipped", _PATHS_SKIPPED)
        if section not in ("NODES", "LINKS", "DEMANDS"):
            continue
        where = f"{file}, line {number}"
        entry = (_NODE if section == "NODES" else _ENTRY).fullmatch(line)
        if entry is None:
            form = _FORMS.get(section, "D1 ( Berlin Kiel ) 1 10.0 UNLIMITED")
            raise InputError(f"{where}: {line[:60]!r} does not belong in {section}. Write it like {form}.")
        if section == "NODES":
            _add_node(draft, where, entry[1], {"x": entry[2], "y": entry[3]})
            continue
        columns = _LINK_COLUMNS if section == "LINKS" else _DEMAND_COLUMNS
        values: dict[str, Any] = dict(zip(columns, map(typed_text, entry[4].split()), strict=False))
        if section == "DEMANDS":
            record = Values(draft, where, {"id": entry[1], **values}, DEMAND_KEYS)
            draft.demands.append(read_demand(record, entry[2], entry[3]))
            continue
        if modules := [typed_text(word) for word in (entry[5] or "").split()]:
            values["modules"] = [{"capacity": a, "cost": b} for a, b in zip(modules[::2], modules[1::2], strict=False)]
        draft.links.append(read_link(Values(draft, where, values, LINK_KEYS), entry[2], entry[3], entry[1]))


def read_sndlib_xml(draft: Draft, root: Element, file: str) -> None:
    draft.may_list_both_ways = True
    nodes = root.find("networkStructure/nodes")
    kind = None if nodes is None else nodes.get("coordinatesType")
    draft.schematic = kind == "pixel"
    if (meta := root.find("meta")) is not None:
        draft.attributes |= _children(meta)
    if root.find("demands/demand/admissiblePaths/*") is not None:
        draft.note("skipped", _PATHS_SKIPPED)
    for node in root.iterfind("networkStructure/nodes/node"):
        values = _children(node, "coordinates")
        x, y = node.findtext("coordinates/x"), node.findtext("coordinates/y")
        values |= {"lon": x, "lat": y} if kind == "geographical" else {"x": x, "y": y}
        _add_node(draft, f"{file}, node {node.get('id')}", node.get("id", "").strip(), values)
    for element in (*root.iterfind("networkStructure/links/link"), *root.iterfind("demands/demand")):
        where, own_id = f"{file}, {element.tag} {element.get('id')}", element.get("id", "").strip()
        source, target = ((element.findtext(side) or "").strip() for side in ("source", "target"))
        values = _children(element, "source", "target", "admissiblePaths", "additionalModules")
        if modules := [_children(module) for module in element.iterfind("additionalModules/addModule")]:
            values["modules"] = modules
        if element.tag == "link":
            draft.links.append(read_link(Values(draft, where, values, LINK_KEYS), source, target, own_id))
        else:
            draft.demands.append(
                read_demand(Values(draft, where, {"id": own_id, **values}, DEMAND_KEYS), source, target)
            )


def _add_node(draft: Draft, where: str, node_id: str, values: dict[str, Any]) -> None:
    node = read_node(Values(draft, where, values, NODE_KEYS), node_id)
    if node.xy is None and node.position is None and (values.get("x") or values.get("y")):
        raise InputError(f"{where}: The coordinates of {node_id} are not two numbers. Correct them.")
    draft.nodes.append(node)


def _children(element: Element, *left_out: str) -> dict[str, Any]:
    """Named as in the text format: routingCost becomes routing_cost."""
    stated = {key: typed_text(value) for key, value in element.attrib.items() if key != "id"}
    return stated | {
        re.sub("(?<=[a-z])(?=[A-Z])", "_", child.tag).lower(): (
            _children(child) if len(child) else typed_text((child.text or "").strip())
        )
        for child in element
        if child.tag not in left_out
    }


def _entries(text: str) -> Iterator[tuple[str, int, str]]:
    section, depth = "", 0
    for number, raw in enumerate(text.splitlines(), 1):
        line = " ".join(raw.partition("#")[0].split())
        if not line or line.startswith("?"):
            continue
        if not depth:
            if (opening := _SECTION.fullmatch(line)) is None:
                raise InputError(f"Line {number} lies outside any section. Move it into one, like NODES ( … ).")
            section, depth = opening[1], 0 if opening[2] else 1
        elif line == ")":
            depth -= 1
        else:
            yield section, number, line
            if section not in ("META", "NODES", "LINKS", "DEMANDS"):
                depth = max(0, depth + line.count("(") - line.count(")"))
    if depth:
        raise InputError(f"The file ends inside its {section} section. It may be cut short.")
