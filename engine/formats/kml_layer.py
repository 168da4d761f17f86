"""KML placemarks as features. Network links and overlays are never followed."""

import re
from collections.abc import Iterator
from typing import Any
from xml.etree.ElementTree import Element

import numpy as np
import shapely
from shapely.geometry.base import BaseGeometry

from ..arrays import Floats
from ..errors import InputError
from ..quantities import count_text
from . import limits
from .draft import GENERATOR
from .features import Feature, Layer
from .geojson_layer import line_string
from .kml_data import kml_properties
from .source import naming


def kml_layer(root: Element, file: str, warnings: list[str], packed_links: int = 0) -> Layer:
    """``packed_links`` counts the network links that stay within a KMZ, whose files the caller reads."""
    document = root if root.tag == "Document" else root.find("Document")
    own = {} if document is None else kml_properties(document)
    own.pop("id", None)
    features, hidden = [], 0
    for number, (placemark, folders) in enumerate(_features(root, "Placemark"), 1):
        limits.check_count(number, limits.MAX_ROWS, "placemarks")
        properties = kml_properties(placemark)
        if folders and own.get("generator") != GENERATOR:
            properties.setdefault("folder", " / ".join(folders))
        hidden += placemark.findtext("visibility", "").strip() in ("0", "false")
        where = f"{file}, placemark {number}" + (f" ({properties['name']})" if "name" in properties else "")
        with naming(where):
            parts = list(_geometries(placemark))
        features.append(Feature(_combined(parts), properties, where))
    if 0 < hidden < len(features):
        warnings.append(f"Also read {count_text(hidden, 'placemark')} that Google Earth hides. Delete any not wanted.")
    if links := len(network_links(root)) - packed_links:
        warnings.append(
            f"Skipped {count_text(links, 'network link')} to other files, which are never followed. "
            "In Google Earth, save the linked content itself."
        )
    return Layer(str(own.pop("name", "")), features, "EPSG:4326", own)


def network_links(root: Element) -> list[Element]:
    return [link for link, _ in _features(root, "NetworkLink")]


def _features(element: Element, tag: str, folders: tuple[str, ...] = ()) -> Iterator[tuple[Element, tuple[str, ...]]]:
    """Each with the names of the folders around it. Those in an <Update> only describe changes, as in a tour."""
    if element.tag == tag:
        yield element, folders
    elif element.tag not in ("Update", "Placemark"):
        if element.tag == "Folder" and (name := element.findtext("name", "").strip()):
            folders = (*folders, name)
        for child in element:
            yield from _features(child, tag, folders)


def _geometries(parent: Element) -> Iterator[BaseGeometry]:
    for element in parent:
        if element.tag in ("MultiGeometry", "MultiTrack"):
            yield from _geometries(element)
        elif element.tag == "Polygon":
            outer = [_points(ring) for ring in element.iterfind("outerBoundaryIs/LinearRing")]
            holes = [_points(ring) for ring in element.iterfind("innerBoundaryIs/LinearRing")]
            if not outer or min(map(len, outer + holes)) < 3:
                raise InputError("A polygon needs a boundary of at least three points. Draw it again.")
            yield shapely.Polygon(outer[0], holes)
        elif element.tag in ("Point", "Model", "LineString", "LinearRing", "Track") and len(points := _points(element)):
            yield shapely.Point(points[0]) if element.tag in ("Point", "Model") else line_string(points)


def _points(geometry: Element) -> Floats:
    if geometry.tag == "Track":
        # An empty one stands for a moment without a position.
        tuples = [text for coord in geometry.iterfind("coord") if (text := ",".join((coord.text or "").split()))]
    elif geometry.tag == "Model":
        tuples = [f"{at.findtext('longitude', '')},{at.findtext('latitude', '')}" for at in geometry.iter("Location")]
    else:
        tuples = re.sub(r" ?, ?", ",", " ".join((geometry.findtext("coordinates") or "").split())).split()
    limits.check_count(len(tuples), limits.MAX_VERTICES, "vertices")
    points = np.empty((len(tuples), 2))
    for index, text in enumerate(tuples):
        try:
            lon, lat, *height = text.split(",")
            points[index] = float(lon), float(lat)
            if len(height) > 1:
                raise ValueError
        except ValueError:
            raise InputError(
                f"{text[:60]!r} is not a position. Write longitude,latitude with decimal points."
            ) from None
    if not np.isfinite(points).all():
        raise InputError("A coordinate is not a number. Write longitude,latitude with decimal points.")
    return points


def _combined(parts: list[Any]) -> BaseGeometry | None:
    if len(parts) < 2:
        return next(iter(parts), None)
    kinds = {part.geom_type for part in parts}
    if kinds == {"LineString"}:
        return shapely.MultiLineString(parts)
    return shapely.MultiPolygon(parts) if kinds == {"Polygon"} else shapely.GeometryCollection(parts)
