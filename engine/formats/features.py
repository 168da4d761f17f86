"""GeoJSON, KML, KMZ, Shapefile and GeoPackage, zipped or not, as geometries in longitude and latitude."""

import re
from collections.abc import Iterator
from typing import TYPE_CHECKING, Any, NamedTuple

from ..errors import InputError
from . import limits
from .options import AUTOMATIC, ImportOptions, Question
from .source import Source, archive_sources, is_zip, naming
from .text import head_text, parse_json, parse_xml

if TYPE_CHECKING:
    from shapely.geometry.base import BaseGeometry

SHAPEFILE_SIDECARS = (".shx", ".dbf", ".prj", ".cpg")
_MAP_SUFFIXES = {".kml", ".shp", ".gpkg", ".geojson", ".json"}
_TABLE_SUFFIXES = {".csv", ".xlsx", ".xls"}


class Feature(NamedTuple):
    """``where`` names it in messages. ``properties`` are JSON-safe, and hold its own ``id`` and ``name`` if any."""

    geometry: "BaseGeometry | None"
    properties: dict[str, Any]
    where: str


class Layer(NamedTuple):
    """``crs`` is None where the file states none. ``properties`` are those of the whole collection."""

    name: str
    features: list[Feature]
    crs: str | None
    properties: dict[str, Any]


def feature_format(source: Source) -> str | None:
    """The name of the format, judged by the content, if this module reads it. Any JSON object counts as GeoJSON."""
    content = source.content
    if content.startswith(b"\x00\x00\x27\x0a") or (source.suffix in SHAPEFILE_SIDECARS and source.sidecar(".shp")):
        return "Shapefile"
    if content.startswith(b"SQLite format 3\x00"):
        return "GeoPackage"
    if is_zip(content):
        members = archive_sources(content)
        suffixes = {member.suffix for member in members} & (_MAP_SUFFIXES | _TABLE_SUFFIXES)
        # A download may hold the same map as KML and in other formats, which must not be added up.
        is_packed_as_kmz = source.suffix == ".kmz" or any(member.name.lower() == "doc.kml" for member in members)
        if ".kml" in suffixes and (len(suffixes) == 1 or is_packed_as_kmz):
            return "KMZ"
        return "zip" if suffixes & _MAP_SUFFIXES else None
    head = head_text(content)
    if head.startswith("<"):
        return "KML" if re.search(r"<(\w+:)?(kml|Placemark)[\s>]", head) else None
    return "GeoJSON" if head.startswith("{") else None


def read_features(
    source: Source, options: ImportOptions = AUTOMATIC, warnings: list[str] | None = None
) -> list[Feature]:
    """The features of every layer. Longitudes may lie beyond ±180, where the file has them so."""
    import shapely

    features = [feature for layer in read_layers(source, options, warnings) for feature in layer.features]
    for feature in features:
        if feature.geometry is not None:
            west, south, east, north = shapely.bounds(feature.geometry)
            if west < -360 or east > 360 or south < -90.000001 or north > 90.000001:
                raise Question(
                    f"{feature.where}: ({west:g}, {south:g}) is not a longitude and a latitude. "
                    "They may be swapped, or the file does not state its coordinate system.",
                    "crs",
                )
    return features


def read_layers(source: Source, options: ImportOptions = AUTOMATIC, warnings: list[str] | None = None) -> list[Layer]:
    """As ``read_features``, but coordinates of no stated system are left unchecked."""
    with naming(source.name):
        layers = list(_layers(source, options, [] if warnings is None else warnings))
        return in_degrees(layers, options)


def in_degrees(layers: list[Layer], options: ImportOptions) -> list[Layer]:
    import shapely

    from .crs import to_degrees

    vertices, converted = 0, []
    for layer in layers:
        geometries: Any = [feature.geometry for feature in layer.features]
        vertices += int(shapely.get_num_coordinates(geometries).sum()) if geometries else 0
        limits.check_count(vertices, limits.MAX_VERTICES, "vertices")
        crs = options.crs or layer.crs
        if crs and geometries:
            geometries = shapely.transform(geometries, lambda points, crs=crs: to_degrees(points, crs))  # type: ignore[misc]
        features = [feature._replace(geometry=new) for feature, new in zip(layer.features, geometries, strict=True)]
        converted.append(layer._replace(features=features, crs=crs))
    return converted


def _layers(source: Source, options: ImportOptions, warnings: list[str]) -> Iterator[Layer]:
    from .gdal_layers import geopackage_layers, shapefile_layer
    from .geojson_layer import geojson_layer
    from .kml_layer import kml_layer
    from .kmz import kmz_layers

    match feature_format(source):
        case "GeoJSON":
            yield geojson_layer(parse_json(source.content, options.encoding, warnings), source.name)
        case "KML":
            yield kml_layer(parse_xml(source.content, options.encoding, warnings), source.name, warnings)
        case "Shapefile":
            yield shapefile_layer(source, options, warnings)
        case "GeoPackage":
            yield from geopackage_layers(source, warnings)
        case "KMZ":
            yield from kmz_layers(archive_sources(source.content), options.encoding, warnings)
        case "zip":
            for member in archive_sources(source.content):
                if member.suffix in _MAP_SUFFIXES and not is_zip(member.content):
                    with naming(member.name):
                        yield from _layers(member, options, warnings)
        case _:
            raise InputError("The file is not GeoJSON, KML, a Shapefile or a GeoPackage. Export it as one of those.")
