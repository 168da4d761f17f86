"""GeoJSON (RFC 7946, and the ``crs`` member of the 2008 version) as features."""

from typing import Any

import numpy as np
import shapely
from shapely.geometry.base import BaseGeometry

from ..arrays import Floats
from ..errors import InputError
from . import limits
from .features import Feature, Layer
from .own_id import with_own_id
from .source import naming
from .text import json_safe


def geojson_layer(document: Any, file: str) -> Layer:
    kind = document.get("type") if isinstance(document, dict) else None
    if not isinstance(kind, str) or kind == "Topology":
        raise InputError("The JSON is not GeoJSON. Export it as a GeoJSON FeatureCollection.")
    if kind == "FeatureCollection":
        items = document.get("features")
        own = {key: value for key, value in document.items() if key not in ("type", "features", "crs", "bbox")}
    elif kind == "GeometryCollection" and isinstance(document.get("geometries"), list):
        items, own = [{"geometry": geometry} for geometry in document["geometries"]], {}
    else:
        items, own = [document if kind == "Feature" else {"geometry": document}], {}
    if not isinstance(items, list):
        raise InputError("The FeatureCollection has no list of features. Export the file again.")
    limits.check_count(len(items), limits.MAX_ROWS, "features")
    features, ids_count_rows = [], _ids_count_rows(items)
    for number, item in enumerate(items, 1):
        where = f"{file}, feature {number}"
        properties = item.get("properties") or {} if isinstance(item, dict) else None
        if not isinstance(properties, dict):
            raise InputError(f"{where}: A feature and its properties must be JSON objects. Export the file again.")
        properties = with_own_id(properties, item.get("id"), is_made_up=ids_count_rows)
        with naming(where):
            features.append(Feature(read_geometry(item.get("geometry")), json_safe(properties), where))
    name = own.pop("name") if isinstance(own.get("name"), str) else ""
    return Layer(json_safe(name), features, _crs(document.get("crs") or _inner_crs(items)), json_safe(own))


def read_geometry(geometry: Any) -> BaseGeometry | None:
    """Heights are dropped. None for a null or empty geometry."""
    if not geometry:
        return None
    try:
        kind = geometry["type"]
        if kind == "GeometryCollection":
            parts = [part for part in map(read_geometry, geometry["geometries"]) if part is not None]
            return shapely.GeometryCollection(parts) if parts else None
        coordinates = geometry["coordinates"]
        if not coordinates:
            return None
        match kind:
            case "Point":
                return shapely.Point(_points([coordinates])[0])
            case "MultiPoint":
                return shapely.MultiPoint(_points(coordinates))
            case "LineString":
                return line_string(_points(coordinates))
            case "MultiLineString":
                return shapely.MultiLineString([line_string(_points(line)) for line in coordinates if line])
            case "Polygon":
                return _polygon(coordinates)
            case "MultiPolygon":
                return shapely.MultiPolygon([_polygon(rings) for rings in coordinates if rings])
    except InputError:
        raise
    except (KeyError, IndexError, TypeError, ValueError, OverflowError, shapely.errors.ShapelyError) as error:
        raise InputError("The geometry is broken. Each position must be [longitude, latitude].") from error
    raise InputError(f"{str(kind)[:40]!r} is not a GeoJSON geometry. Use points, lines or polygons.")


def line_string(points: Floats) -> shapely.LineString:
    """A single position gives a line of no length."""
    return shapely.LineString(points if len(points) > 1 else points[[0, 0]])


def _polygon(rings: Any) -> shapely.Polygon:
    return shapely.Polygon(_points(rings[0]), [_points(ring) for ring in rings[1:] if ring])


def _points(positions: Any) -> Floats:
    limits.check_count(len(positions), limits.MAX_VERTICES, "vertices")
    points = np.array([position[:2] for position in positions], np.float64)
    if points.shape != (len(positions), 2) or not np.isfinite(points).all():
        raise ValueError
    return points


def _ids_count_rows(items: list[Any]) -> bool:
    """GeoPandas and ArcGIS number the features, from 0 or 1, whatever ids their columns hold."""
    ids = [str(item.get("id")) for item in items if isinstance(item, dict)]
    return any(all(each == str(number) for number, each in enumerate(ids, first)) for first in (0, 1))


def _inner_crs(items: list[Any]) -> Any:
    """PostGIS states it on each geometry."""
    members = (part.get("crs") for item in items for part in (item, item.get("geometry")) if isinstance(part, dict))
    first = next(stated := filter(None, members), None)
    if any(member != first for member in stated):
        raise InputError("The features are in different coordinate systems. Save the data as WGS 84.")
    return first


def _crs(member: Any) -> str | None:
    if member is None or isinstance(member, str):
        return member
    properties = member.get("properties") if isinstance(member, dict) else None
    name = properties.get("name") or properties.get("code") if isinstance(properties, dict) else None
    if name is None:
        raise InputError("The coordinate system is a link, which is never followed. Save the data as WGS 84.")
    return str(name)
