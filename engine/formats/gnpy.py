"""GNPy topologies. A ROADM is a node; the fibres and amplifiers from one to the next make a link."""

from collections import Counter, defaultdict
from typing import Any

from ..errors import InputError
from ..geo.sphere import Point
from ..quantities import count_text, list_text
from . import limits
from .cells import cell_text, is_blank, read_degrees, read_number
from .draft import Draft, LinkDraft
from .fields import read_link, read_network, read_node
from .headings import LINK_KEYS, NODE_KEYS
from .record import Values
from .source import naming
from .text import json_objects

Element = dict[str, Any]

_MODULE = "gnpy-network-topology:"


def gnpy_topology(document: dict[str, Any]) -> dict[str, Any] | None:
    """Plain, in its YANG container, or in a request to the API. YANG leaves out a list that is empty."""
    topology = (_part(document, "gnpy-api:api") or document).get(f"{_MODULE}topology")
    if isinstance(topology, dict):
        return {"elements": [], "connections": [], **_without_yang(topology)}
    return document if "elements" in document and "connections" in document else None


def read_gnpy(draft: Draft, topology: dict[str, Any], file: str) -> None:
    read_network(draft, {"name": topology.get("network_name")})
    elements: dict[str, Element] = {}
    for number, element in enumerate(json_objects(topology["elements"], "elements", limits.MAX_ROWS), 1):
        uid = cell_text(element.get("uid"))
        if not uid or elements.setdefault(uid, element) != element:
            raise InputError(
                f"Element {number} has {f'the same uid as another, {uid!r}' if uid else 'no uid'}. Give it its own."
            )
    onward: dict[str, dict[str, None]] = defaultdict(dict)
    for number, connection in enumerate(json_objects(topology["connections"], "connections", limits.MAX_ROWS), 1):
        tail, head = cell_text(connection.get("from_node")), cell_text(connection.get("to_node"))
        for uid in (tail, head):
            if uid not in elements:
                raise InputError(
                    f"Connection {number} names {uid!r}, which is not an element. Add it, or correct the name."
                )
        onward[tail][head] = None

    kinds = {uid: cell_text(element.get("type")).lower() for uid, element in elements.items()}
    arcs = [(tail, head) for tail, heads in onward.items() for head in heads]
    at_roadm = {a for arc in arcs for a, b in (arc, arc[::-1]) if (kinds[a], kinds[b]) == ("transceiver", "roadm")}
    inward = Counter(head for _, head in arcs)
    sites = {
        uid: None
        for uid, kind in kinds.items()
        if uid not in at_roadm and (kind in ("roadm", "transceiver") or len(onward[uid]) > 1 or inward[uid] > 1)
    }
    for uid in sites:
        values = {key: value for key, value in elements[uid].items() if key not in ("uid", "metadata")}
        values |= {
            key: value for key, value in _location(elements[uid]).items() if key not in ("latitude", "longitude")
        }
        values["name"] = values.pop("city", None) or values.get("name")
        record = Values(draft, f"{file}, element {uid}", _own_fields(elements[uid]) | values, NODE_KEYS)
        draft.nodes.append(node := read_node(record, uid))
        with naming(node.where):
            node.position = _position(elements[uid])

    dead_ends = []
    for source, uid in arcs:
        if source in sites and uid not in at_roadm:
            chain = []
            while uid not in sites and uid not in at_roadm and onward[uid]:
                chain.append(uid)
                uid = next(iter(onward[uid]))
            if uid in sites:
                draft.links.append(_link(draft, file, source, uid, chain, elements))
            elif chain or "fiber" in kinds[uid]:
                dead_ends.append([*chain, uid][0])
    if dead_ends:
        what = count_text(len(dead_ends), "line")
        draft.note("skipped", f"Skipped {what} that reach no ROADM or transceiver: {list_text(dead_ends)}.")
    order = {uid: position for position, uid in enumerate(elements)}
    draft.links.sort(key=lambda link: order.get(link.id, len(order)))


def _without_yang(value: Any) -> Any:
    """RFC 7951 writes no value as [null], and may put the module's name in front of a type or a unit."""
    if isinstance(value, dict):
        return {key: _without_yang(item) for key, item in value.items()}
    if isinstance(value, list):
        return None if value == [None] else [_without_yang(item) for item in value]
    return value.removeprefix(_MODULE) if isinstance(value, str) else value


def _link(
    draft: Draft, file: str, source: str, target: str, chain: list[str], elements: dict[str, Element]
) -> LinkDraft:
    fibres = [uid for uid in chain if _is_fibre(elements[uid])]
    link_id = next(iter(fibres or chain), "")
    where = f"{file}, element {link_id or source}"
    values: dict[str, Any] = {"elements": chain}
    with naming(where):
        lengths_km = [_length_km(elements[uid]) for uid in fibres]
        # A fibre's own position is only where its label is drawn.
        huts = [_position(elements[uid]) for uid in (source, *chain, target) if uid not in fibres]
    if fibres:
        first = elements[fibres[0]]
        values |= {"type_variety": first.get("type_variety"), **_part(first, "params"), **_own_fields(first)}
        values.pop("length", None), values.pop("length_units", None)
        if None not in lengths_km:
            values.setdefault("length_km", round(sum(filter(None, lengths_km)), 9))
    link = read_link(Values(draft, where, values, LINK_KEYS), source, target, link_id)
    if huts[0] and huts[-1]:
        link.course = [huts[0], *dict.fromkeys(p for p in huts if p and p not in (huts[0], huts[-1])), huts[-1]]
    link.one_way = True
    return link


def _is_fibre(element: Element) -> bool:
    return "fiber" in cell_text(element.get("type")).lower() or "length" in _part(element, "params")


def _length_km(fibre: Element) -> float | None:
    params = _part(fibre, "params")
    if is_blank(params.get("length")):
        return None
    unit = params.get("length_units", "km")
    if unit not in ("km", "m"):
        raise InputError(f"length_units must be km or m, not {str(unit)[:20]!r}.")
    return read_number(params["length"], "The length") / (1000 if unit == "m" else 1)


def _position(element: Element) -> Point | None:
    """GNPy writes 0, 0 where the place is not known."""
    lon, lat = _location(element).get("longitude"), _location(element).get("latitude")
    if is_blank(lon) or is_blank(lat):
        return None
    point = read_degrees(lon, "longitude"), read_degrees(lat, "latitude")
    return point if any(point) else None


def _location(element: Element) -> dict[str, Any]:
    return _part(_part(element, "metadata"), "location")


def _own_fields(element: Element) -> dict[str, Any]:
    stated = _part(element, "params") | _part(element, "metadata") | element
    return {key: stated[key] for key in ("team_cost", "length_km", "availability", "upgrade_cost") if key in stated}


def _part(element: Element, key: str) -> dict[str, Any]:
    return element[key] if isinstance(element.get(key), dict) else {}
