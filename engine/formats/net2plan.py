"""Net2Plan's .n2p, versions 1 to 6: one layer's links and demands, and the shared-risk groups."""

import math
from collections.abc import Iterator
from typing import Any
from xml.etree.ElementTree import Element

from ..quantities import count_text, list_text
from .cells import read_number
from .draft import Draft, GroupDraft
from .fields import read_demand, read_link, read_network, read_node
from .headings import DEMAND_KEYS, LINK_KEYS, NODE_KEYS
from .record import Values
from .source import naming
from .values import typed_text

_HOURS_PER_YEAR = 8760
_BOOKKEEPING = frozenset(
    {
        "version",
        "nextElementId",
        "currentDate",
        "currentPlotNodeLayout",
        "layersWithIconsDefined",
        "bidirectionalPairId",
    }
    | {"mapLayout2NodeXYPositionMap", "originNodeId", "destinationNodeId", "ingressNodeId", "egressNodeId"}
)


def read_net2plan(draft: Draft, root: Element, file: str) -> None:
    read_network(draft, _values(root))
    for node_id, values, _ in _numbered(root, "node"):
        draft.nodes.append(read_node(Values(draft, f"{file}, node {node_id}", values, NODE_KEYS), node_id))
    layer = _layer(draft, root)
    carried = {coupling.get("layerLinkId") for coupling in root.iterfind("sameLayerCouplingDemand")}
    bundles = []
    for position, (link_id, values, element) in enumerate(_numbered(layer, "link")):
        if link_id in carried:
            bundles.append(link_id)
            continue
        stated_km = values.pop("lengthInKm", None) or values.pop("linkLengthInKm", None)
        if stated_km:  # 0 is what Net2Plan writes where no length was entered
            values.setdefault("length_km", stated_km)
        if values.get("name") == f"Link-{position}":
            del values["name"]
        ends = element.get("originNodeId", ""), element.get("destinationNodeId", "")
        draft.links.append(read_link(Values(draft, f"{file}, link {link_id}", values, LINK_KEYS), *ends, link_id))
        draft.links[-1].one_way, draft.links[-1].opposite_id = True, element.get("bidirectionalPairId", "")
    for position, demand in enumerate([*layer.iterfind("demand"), *layer.iterfind("demandSet/demandEntry")]):
        record = Values(draft, f"{file}, demand {demand.get('id', position)}", _values(demand), DEMAND_KEYS)
        draft.demands.append(read_demand(record, demand.get("ingressNodeId", ""), demand.get("egressNodeId", "")))
    for position, group in enumerate([*root.iterfind("srg"), *root.iterfind("srgInfo/srg")]):
        name = group.get("name") or f"SRG {group.get('id', position)}"
        with naming(f"{file}, {name}"):
            draft.groups.append(_group(group, name, layer.get("id")))
        if group.get("isDynamic") == "true":
            draft.groups[-1].links += _dynamic_links(draft, group, root, layer)
    draft.schematic = _lies_on_a_plane(draft)
    _note_leftovers(draft, layer, bundles)


def _numbered(parent: Element, tag: str) -> Iterator[tuple[str, dict[str, Any], Element]]:
    """Ids, values and elements. Version 1 refers to elements by position, so an ``id`` there is only an attribute."""
    for position, element in enumerate(parent.iterfind(tag)):
        yield element.get("id", str(position)), _values(element), element
    for position, element in enumerate(parent.iterfind(f"physicalTopology/{tag}")):
        yield str(position), _values(element) | {"id": element.get("id")}, element


def _note_leftovers(draft: Draft, layer: Element, bundles: list[str]) -> None:
    if bundles:
        what = count_text(len(bundles), "link")
        draft.note("skipped", f"Skipped {what} carried by other links of the same layer: {list_text(bundles)}.")
    if multicasts := len(layer.findall("multicastDemand")):
        draft.note("skipped", f"Skipped {count_text(multicasts, 'multicast demand')}: a demand has exactly two ends.")
    down = [f"node {node.label}" for node in draft.nodes if node.attributes.get("isUp") is False]
    down += [f"link {link.id}" for link in draft.links if link.attributes.get("isUp") is False]
    if down:
        draft.note("check", f"Routes may use what the file marks as down: {list_text(down)}.")


def _values(element: Element) -> dict[str, Any]:
    pairs = [(item.get("key", ""), item.get("value", "")) for item in element.iterfind("attribute")]
    pairs += [(key, value) for key, value in element.attrib.items() if key not in _BOOKKEEPING and key != "id"]
    values = {key: value if key in ("name", "description") else typed_text(value) for key, value in pairs if value}
    tags = [tag.get("value") for tag in element.iterfind("tag")]
    return {**values, "tags": tags} if tags else values


def _layer(draft: Draft, root: Element) -> Element:
    """The cables: the layer whose links no other layer carries."""
    layers = [layer for layer in root.iterfind("layer") if layer.find("link") is not None] or root.findall("layer")
    if not layers:
        return root
    named: dict[str, Element] = {}
    for layer in layers:
        title = layer.get("name") or f"Layer {layer.get('id')}"
        named[f"{title} {layer.get('id')}" if title in named else title] = layer
    couplings = [element for element in root if element.tag.startswith("layerCoupling")]
    upper_layers = {coupling.get("upperLayerId") for coupling in couplings} - {None}
    upper_links = {
        link_id
        for coupling in ([] if upper_layers else couplings)
        for link_id in (coupling.get("upperLayerLinkId") or coupling.get("upperLayerLinkIds", "")).split()
    }
    lowest = [
        name
        for name, layer in named.items()
        if layer.get("id") not in upper_layers and not any(k.get("id") in upper_links for k in layer.iterfind("link"))
    ]
    choices = {name: f"{name}: {len(layer.findall('link'))} one-way links" for name, layer in named.items()}
    name = draft.choose("layers", choices, lowest[0] if len(lowest) == 1 else None)
    if others := [other for other in named if other != name]:
        draft.note("skipped", f"Read the layer {name}, and not {', '.join(others)}.", "layer", others[0])
    return named[name]


def _group(group: Element, name: str, layer_id: str | None) -> GroupDraft:
    links = group.get("links", "").split() + [entry.get("id", "") for entry in group.iterfind("linkEntry")]
    links += [
        k.get("linkId") or k.get("id", "") for k in group.iterfind("link") if k.get("layerId") in (None, layer_id)
    ]
    nodes = group.get("nodes", "").split() + [node.get("id", "") for node in group if node.tag in ("node", "nodeEntry")]
    to_fail = group.get("meanTimeToFailInHours") or group.get("mttf") or "0"
    to_repair = group.get("meanTimeToRepairInHours") or group.get("mttr") or "0"
    if to_fail == "Infinity":
        return GroupDraft(name, links, nodes, 0.0)
    to_fail_hours, to_repair_hours = (
        read_number(typed_text(text), "A mean time to fail or repair", "point") for text in (to_fail, to_repair)
    )
    rate = _HOURS_PER_YEAR / (to_fail_hours + max(0.0, to_repair_hours)) if to_fail_hours > 0 else None
    return GroupDraft(name, links, nodes, rate)


def _dynamic_links(draft: Draft, group: Element, root: Element, layer: Element) -> list[str]:
    """A Java class computes the members. Net2Plan's own takes two node ids and a layer's position."""
    *ends, position = group.get("dynamicSrgConfigString", "").split() or [""]
    if not group.get("dynamicSrgClassName", "").endswith(".DynamicSrgAllBidiLinksTwoNodes"):
        draft.note("skipped", f"The members of {draft.groups[-1].name} are computed by a Net2Plan plug-in.")
        return []
    is_this_layer = any(each is layer and position == str(i) for i, each in enumerate(root.iterfind("layer")))
    return [link.id for link in draft.links if is_this_layer and [link.source, link.target] == ends]


def _lies_on_a_plane(draft: Draft) -> bool:
    """Net2Plan's editor sets a link's length to the plain distance between its nodes' coordinates."""
    xy = {node.id: node.xy for node in draft.nodes if node.xy}
    stated = [link for link in draft.links if "length_km" in link.fields and link.source in xy and link.target in xy]
    return bool(stated) and all(
        math.isclose(math.dist(xy[link.source], xy[link.target]), link.fields["length_km"], rel_tol=0.01)
        for link in stated
    )
