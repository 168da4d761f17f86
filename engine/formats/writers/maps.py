"""GeoJSON and KML. A schematic's features have no geometry, since they lie nowhere on Earth."""

from collections.abc import Iterator
from itertools import pairwise
from typing import Any
from xml.etree import ElementTree
from xml.etree.ElementTree import Element, SubElement

import msgspec

from ...geo.sphere import Point, lon_lat_deg, unit_vectors
from ...network.network import Network
from ...network.project import Project
from .records import Record, Survives, link_record, network_record, node_record, survives_as_text, xml_text

_KML_STYLE = {"LineStyle": {"color": "ffa86500", "width": "3"}, "IconStyle": {"scale": "0.8"}}


def geojson_bytes(project: Project) -> bytes:
    features = []
    for record, points in _features(project.network, lambda *_: True):
        geometry: dict[str, Any] | None = None
        if len(points) == 1:
            geometry = {"type": "Point", "coordinates": points[0]}
        elif len(lines := _cut_at_antimeridian(points)) > 1:
            geometry = {"type": "MultiLineString", "coordinates": lines}
        elif points:
            geometry = {"type": "LineString", "coordinates": points}
        features.append(msgspec.json.encode({"type": "Feature", "properties": record, "geometry": geometry}))
    head = msgspec.json.encode({"type": "FeatureCollection", **network_record(project, lambda *_: False)})
    return head[:-1] + b',"features":[\n' + b",\n".join(features) + b"\n]}\n"


def kml_bytes(project: Project) -> bytes:
    root = Element("kml", xmlns="http://www.opengis.net/kml/2.2")
    document, about = SubElement(root, "Document"), network_record(project, survives_as_text)
    _add_texts(document, {"name": about.pop("name", "")})
    style = SubElement(document, "Style", id="network")
    for tag in sorted(_KML_STYLE):
        _add_texts(SubElement(style, tag), _KML_STYLE[tag])
    _add_data(document, about)
    folders = {element: SubElement(document, "Folder") for element in ("node", "link")}
    for element, folder in folders.items():
        _add_texts(folder, {"name": f"{element.title()}s"})
    for record, points in _features(project.network, survives_as_text):
        placemark = SubElement(folders[record["element"]], "Placemark")
        # Google Earth labels a point with its name, so one without a name shows its id.
        shown = record.pop("name", "")
        if not shown and record["element"] == "node":
            shown, record["unnamed"] = record["id"], True
        _add_texts(placemark, {"name": shown, "styleUrl": "#network"})
        _add_data(placemark, record)
        coordinates = " ".join(f"{float(lon)!r},{float(lat)!r}" for lon, lat in points)
        if len(points) == 1:
            _add_texts(SubElement(placemark, "Point"), {"coordinates": coordinates})
        elif points:
            _add_texts(SubElement(placemark, "LineString"), {"tessellate": "1", "coordinates": coordinates})
    ElementTree.indent(root)
    return bytes(ElementTree.tostring(root, "utf-8", xml_declaration=True)) + b"\n"


def _features(network: Network, survives: Survives) -> Iterator[tuple[Record, list[Point]]]:
    def fits(key: str, value: Any) -> bool:
        return key != "unnamed" and survives(key, value)

    for node in network.nodes:
        record = {"element": "node", **node_record(network, node, fits)}
        yield record, [] if network.schematic else [(record.pop("lon"), record.pop("lat"))]
    for link in network.links:
        record = {"element": "link", **link_record(network, link, fits)}
        if not network.schematic:
            record.pop("wkt", None)
        yield record, [] if network.schematic else [(float(lon), float(lat)) for lon, lat in network.course_deg(link)]


def _cut_at_antimeridian(points: list[Point]) -> list[list[Point]]:
    """As RFC 7946 asks, so that a GIS does not draw the line round the far side of the world."""
    lines = [points[:1]]
    for before, after in pairwise(points):
        if abs(after[0] - before[0]) > 180:
            side, lat = (180.0 if before[0] > 0 else -180.0), _crossing_lat_deg(before, after)
            lines[-1].append((side, lat))
            lines.append([(-side, lat)])
        lines[-1].append(after)
    return lines


def _crossing_lat_deg(before: Point, after: Point) -> float:
    for lon_deg, lat_deg in (before, after):
        if abs(lon_deg) == 180:
            return lat_deg
    a, b = unit_vectors([before, after])
    return float(lon_lat_deg(a * abs(b[1]) + b * abs(a[1]))[1])


def _add_texts(parent: Element, texts: dict[str, str]) -> None:
    for tag, text in texts.items():
        if text:
            SubElement(parent, tag).text = xml_text(text)


def _add_data(parent: Element, record: Record) -> None:
    data = SubElement(parent, "ExtendedData")
    for key, value in record.items():
        SubElement(SubElement(data, "Data", name=key), "value").text = xml_text(value)
