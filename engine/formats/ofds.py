"""The Open Fibre Data Standard, as JSON and as its two GeoJSON files. Links to other files are never followed."""

from typing import Any

import shapely

from ..errors import InputError
from ..geo.sphere import Point
from ..quantities import count_text, list_text
from . import limits
from .cells import cell_text
from .draft import Draft, NodeDraft
from .features import Layer
from .fields import read_link, read_network, read_node
from .geojson_layer import read_geometry
from .headings import LINK_KEYS, NODE_KEYS
from .map_features import whole_course
from .pieces import line_length_km
from .record import Values
from .source import naming
from .text import json_objects

_NOT_IN_SERVICE = ("proposed", "planned", "underConstruction", "decommissioned", "inactive")
_LONGEST_SPAN_KM = 20_000


def is_ofds_layer(layer: Layer) -> bool:
    return bool(layer.features) and all(
        isinstance(network := feature.properties.get("network"), dict) and "id" in network for feature in layer.features
    )


def read_ofds(draft: Draft, document: dict[str, Any], file: str) -> None:
    networks = json_objects(document.get("networks", [document]), "networks", limits.MAX_ROWS)
    filled = [network for network in networks if network.get("nodes") or _spans(network)]
    if not filled:
        raise InputError(
            "No network in the file holds nodes or spans. Links to other files are never followed: "
            "if it has them there, download those files and open them."
        )
    network = _chosen(draft, filled)
    _describe(draft, network)
    for number, node in enumerate(json_objects(network.get("nodes", []), "nodes", limits.MAX_NODES), 1):
        draft.nodes.append(_node(draft, f"{file}, node {number}", node))
    for number, span in enumerate(json_objects(_spans(network), "spans", limits.MAX_LINKS), 1):
        with naming(where := f"{file}, span {number}"):
            _add_span(draft, where, span, read_geometry(span.get("route")))


def read_ofds_layer(draft: Draft, layer: Layer) -> None:
    networks = {cell_text(f.properties["network"]["id"]): f.properties["network"] for f in layer.features}
    network = _chosen(draft, list(networks.values()))
    _describe(draft, network)
    for geometry, properties, where in layer.features:
        if properties["network"]["id"] == network["id"]:
            record = {key: value for key, value in properties.items() if key not in ("network", "featureType")}
            is_span = properties.get("featureType") == "span" or "start" in record or "end" in record
            if is_span or shapely.get_dimensions(geometry) == 1:
                _add_span(draft, where, record, geometry)
            else:
                draft.nodes.append(_node(draft, where, record, geometry))


def review_spans(draft: Draft) -> None:
    """Once the nodes are known: state lengths, and say which spans carry no traffic."""
    position = {node.id: node.position for node in draft.nodes}
    stated, ratios = [], []
    for link in draft.links:
        length = link.attributes.get("fibreLength")
        if type(length) in (int, float) and length and length > 0 and "length_km" not in link.fields:
            stated.append(link)
            course = link.course or [point for end in (link.source, link.target) if (point := position.get(end))]
            if course and (drawn_km := line_length_km(course)) > 0:
                ratios.append(length / drawn_km)
    # The standard says kilometres, but its example and some published files are in metres; the map tells which.
    if ratios:
        in_metres = sorted(ratios)[len(ratios) // 2] > 30
        for link in stated:
            link.fields["length_km"] = link.attributes["fibreLength"] / (1000 if in_metres else 1)
        draft.note("read", f"fibreLength was read as {'metres' if in_metres else 'kilometres'}, to judge by the map.")
    elif stated and max(link.attributes["fibreLength"] for link in stated) <= _LONGEST_SPAN_KM:
        for link in stated:
            link.fields["length_km"] = float(link.attributes["fibreLength"])
        draft.note("check", "fibreLength was read as kilometres, as the standard says. No map confirms it.")
    elif stated:
        draft.note(
            "check", "The unit of fibreLength could not be told, so it is not used.", "columns", "length_km=fibreLength"
        )
    if idle := [link.name or link.id for link in draft.links if link.attributes.get("status") in _NOT_IN_SERVICE]:
        what = count_text(len(idle), "span")
        draft.note("check", f"Routes may use {what} whose status is not operational: {list_text(idle)}.")


def _spans(network: dict[str, Any]) -> Any:
    """The first release calls them links. Later ones use that word for web addresses."""
    links = network.get("links")
    is_first_release = isinstance(links, list) and not any(isinstance(link, dict) and "href" in link for link in links)
    return network.get("spans", links if is_first_release else [])


def _chosen(draft: Draft, networks: list[dict[str, Any]]) -> dict[str, Any]:
    names = [cell_text(network.get("name") or network.get("id")) for network in networks]
    if len(set(names)) < len(names):
        names = [f"{name} {number}" for number, name in enumerate(names, 1)]
    return networks[names.index(draft.choose("networks", {name: name for name in names}))]


def _describe(draft: Draft, network: dict[str, Any]) -> None:
    read_network(draft, {key: value for key, value in network.items() if key not in ("nodes", "spans", "links")})
    publisher = network.get("publisher")
    if isinstance(publisher, dict) and publisher.get("name"):
        draft.credits = [f"Network: published by {cell_text(publisher['name'])}."]


def _node(draft: Draft, where: str, record: dict[str, Any], geometry: Any = None) -> NodeDraft:
    node = read_node(Values(draft, where, {k: v for k, v in record.items() if k != "location"}, NODE_KEYS))
    with naming(where):
        points: list[Point] = shapely.get_coordinates(geometry or read_geometry(record.get("location"))).tolist()
    node.position = (points[0][0], points[0][1]) if points else node.position
    return node


def _add_span(draft: Draft, where: str, span: dict[str, Any], route: Any) -> None:
    ends = []
    for end in (span.get("start"), span.get("end")):
        if isinstance(end, dict) and len(end) > 1:
            draft.end_nodes.append(_node(draft, where, end))
        ends.append(cell_text(end.get("id") if isinstance(end, dict) else end))
    record = {key: value for key, value in span.items() if key not in ("start", "end", "route", "directed")}
    link = read_link(Values(draft, where, record, LINK_KEYS), *ends)
    link.course, link.one_way, link.may_lack_ends = whole_course(route), span.get("directed") is True, True
    draft.links.append(link)
