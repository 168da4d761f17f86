"""Points as nodes and lines as links, from GeoJSON, KML, a Shapefile or a GeoPackage."""

from typing import Any

import numpy as np
import shapely

from ..geo.sphere import Point, arc_km, unit_vectors
from ..quantities import count_text
from .cells import cell_text
from .draft import Draft, LinkDraft
from .features import Feature, Layer
from .fields import read_link, read_network, read_node
from .headings import END_PAIRS, LINK_KEYS, NODE_KEYS, TABLE_NODE_KEYS
from .limits import MAX_ROUTE_PARTS, check_count
from .pieces import line_length_km, share_of
from .record import Values

_ALL_LAYERS = "all"
# The geometry gives the position, so columns of coordinates are only attributes.
_POINT_KEYS = {field: keys for field, keys in TABLE_NODE_KEYS.items() if field in ("id", "name")}
_POINT_KEYS |= {field: NODE_KEYS[field] for field in ("team_cost", "upgrade", "estimated")}


def read_map(draft: Draft, layers: list[Layer]) -> None:
    if len(layers) == 1 or (layers and draft.format == "KMZ" and not layers[0].features):
        read_network(draft, layers[0].properties | ({"name": layers[0].name} if layers[0].name else {}))
    skipped = mixed = 0
    for layer in _chosen(draft, layers):
        has_points = any(_dimension(feature) == 0 for feature in layer.features)
        for feature in layer.features:
            skipped += not _add_feature(draft, feature, has_points)
            mixed += _has_points_and_lines(feature)
    if mixed:
        draft.note("skipped", f"Read only the lines of {count_text(mixed, 'feature')} with both points and lines.")
    if skipped:
        draft.note("skipped", f"Skipped {count_text(skipped, 'feature')} with neither a point nor a line.")


def whole_course(geometry: Any) -> list[Point]:
    """The parts of one link's route, laid end to end."""
    parts = _lines(geometry)
    if len(parts) > 1:
        parts = _lines(shapely.line_merge(shapely.MultiLineString(parts))) or parts
    check_count(len(parts), MAX_ROUTE_PARTS, "unconnected parts in one link's route")
    course = parts.pop(0) if parts else []
    while parts:
        tips = unit_vectors([[part[0], part[-1]] for part in parts])
        gaps_km = arc_km(tips[None], unit_vectors([course[0], course[-1]])[:, None, None])
        at_end, index, by_its_end = np.unravel_index(gaps_km.argmin(), gaps_km.shape)
        part = parts.pop(int(index))[:: -1 if at_end == by_its_end else 1]
        course = course + part if at_end else part + course
    return course


def _chosen(draft: Draft, layers: list[Layer]) -> list[Layer]:
    """Two layers of lines may be cables and roads."""
    with_lines = {layer.name: layer for layer in layers if any(_dimension(f) == 1 for f in layer.features)}
    if len(with_lines) < 2 or draft.format != "GeoPackage":
        return layers
    choices = {name: f"{name}: {count_text(len(layer.features), 'feature')}" for name, layer in with_lines.items()}
    name = draft.choose("layers of lines", choices | {_ALL_LAYERS: "All of them together"})
    return [layer for layer in layers if name in (_ALL_LAYERS, layer.name) or layer.name not in with_lines]


def _add_feature(draft: Draft, feature: Feature, beside_points: bool) -> bool:
    geometry, properties, where = feature
    element = None
    if draft.is_own:
        properties = dict(properties)
        element = properties.pop("element", None)
        if properties.pop("unnamed", False) and properties.get("name") == properties.get("id"):
            properties.pop("name", None)
    values = Values(draft, where, properties, LINK_KEYS)
    ends = values.pair(END_PAIRS, "source", "target")
    names = [cell_text(properties[end]) for end in ends or () if not isinstance(properties[end], dict | list)]
    is_named = len(names) == 2 and all(names)
    lines = _lines(geometry)
    if lines or (geometry is None and is_named):
        if is_named:
            for end in ends or ():
                del values.left[end]
            link = read_link(values, *names)
            link.course, link.may_lack_ends = whole_course(geometry) or link.course, bool(lines)
            link.end_headings = ends
            draft.links.append(link)
        else:
            draft.links += _parts(read_link(values, "", ""), lines)
        return True
    points = [part for part in _single_parts(geometry) if part.geom_type == "Point"]
    for point in points:
        node = read_node(Values(draft, where, properties, NODE_KEYS if draft.is_own else _POINT_KEYS))
        node.position = point.x, point.y
        draft.nodes.append(node)
    if geometry is None and (beside_points or element == "node"):
        node = read_node(Values(draft, where, properties, NODE_KEYS))
        draft.nodes += [node] if node.label else []
        return bool(node.label)
    return bool(points)


def _parts(link: LinkDraft, lines: list[list[Point]]) -> list[LinkDraft]:
    if len(lines) == 1:
        link.course = lines[0]
        return [link]
    lengths_km = [line_length_km(line) for line in lines]
    total_km = sum(lengths_km) or 1.0
    return [
        LinkDraft(
            link.where,
            id=link.id and (f"{link.id}.{number}" if number > 1 else link.id),
            name=link.name,
            course=line,
            fields=share_of(link.fields, length_km / total_km),
            attributes=dict(link.attributes),
        )
        for number, (line, length_km) in enumerate(zip(lines, lengths_km, strict=True), 1)
    ]


def _lines(geometry: Any) -> list[list[Point]]:
    """A line that was cut at the antimeridian is whole again."""
    lines: list[list[Point]] = []
    for part in _single_parts(geometry):
        if part.geom_type in ("LineString", "LinearRing"):
            line = [(x, y) for x, y in shapely.get_coordinates(part).tolist()]
            if lines and abs(line[0][0]) == 180 and lines[-1][-1] == (-line[0][0], line[0][1]):
                before, cut, after = lines[-1][-2], line[0], line[1]
                detour_km = line_length_km([before, cut, after]) - line_length_km([before, after])
                lines[-1][-1:] = line[1:] if detour_km < 1e-7 else line
            else:
                lines.append(line)
    return lines


def _single_parts(geometry: Any) -> list[Any]:
    if hasattr(geometry, "geoms"):
        return [part for member in geometry.geoms for part in _single_parts(member)]
    return [] if geometry is None or geometry.is_empty else [geometry]


def _has_points_and_lines(feature: Feature) -> bool:
    is_collection = getattr(feature.geometry, "geom_type", "") == "GeometryCollection"
    return is_collection and {"Point", "LineString"} <= {part.geom_type for part in _single_parts(feature.geometry)}


def _dimension(feature: Feature) -> int:
    return int(shapely.get_dimensions(feature.geometry))
