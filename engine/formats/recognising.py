"""Choosing the reader from a file's content."""

import re
from collections.abc import Callable
from typing import Any

from ..errors import InputError
from ..network.project_file import is_project
from .draft import Draft
from .features import feature_format, in_degrees, read_layers
from .gml import is_gml, read_gml
from .gnpy import gnpy_topology, read_gnpy
from .graphml import read_graphml
from .grids import is_workbook
from .net2plan import read_net2plan
from .node_link import is_node_link, read_node_link
from .options import ImportOptions
from .sndlib import is_sndlib_text, read_sndlib_text, read_sndlib_xml
from .source import Source, is_zip, naming
from .tables import read_table_file
from .text import decode, head_text, is_json, is_xml, parse_json, parse_xml

PARTIAL_FORMATS = ("CSV", "Excel workbook", "GeoJSON", "OFDS GeoJSON", "KML", "KMZ", "Shapefile", "GeoPackage")
"""Those in which a file may hold only the nodes or only the links."""

_OTHER_FORMATS = (
    "Twinpath reads CSV, Excel, GeoJSON, KML, Shapefile, GeoPackage, OFDS, GML, GraphML, SNDlib, Net2Plan, GNPy and "
    "node-link JSON."
)


class UnknownFormat(InputError):
    def __init__(self, cause: str) -> None:
        super().__init__(f"{cause} {_OTHER_FORMATS}")


def is_archive(source: Source) -> bool:
    return is_zip(source.content) and not is_workbook(source.content) and feature_format(source) != "KMZ"


def read_file(source: Source, options: ImportOptions) -> Draft:
    draft = Draft("", options, source.stem)
    warnings: list[str] = []
    with naming(source.name):
        _read(draft, source, warnings)
    for warning in warnings:
        draft.note(
            "skipped" if warning.startswith("Skipped") else "check", warning, "encoding" if "UTF-8" in warning else ""
        )
    return draft


def _read(draft: Draft, source: Source, warnings: list[str]) -> None:
    content, encoding, head = source.content, draft.options.encoding, head_text(source.content)

    def use(name: str, reader: Callable[[Draft, Any, str], None], parsed: Any) -> None:
        draft.format = name
        reader(draft, parsed, source.name)

    if not head:
        raise InputError("The file is empty.")
    if is_workbook(content):
        draft.format = "Excel workbook"
        read_table_file(draft, source)
    elif (kind := feature_format(source)) in ("Shapefile", "GeoPackage", "KMZ", "KML"):
        from .map_features import read_map

        draft.format = kind
        read_map(draft, read_layers(source, draft.options, warnings))
    elif re.match(r"(<\?[^>]*>\s*)*<(!DOCTYPE html|html|table|Workbook)[\s>]", head, re.IGNORECASE):
        raise UnknownFormat("This is a web page or an Excel 2003 XML file. Open it in Excel and save it as XLSX.")
    elif is_xml(head):
        root = parse_xml(content, encoding, warnings)
        if root.tag == "graphml":
            use("GraphML", read_graphml, root)
        elif root.find("networkStructure") is not None:
            use("SNDlib XML", read_sndlib_xml, root)
        elif root.tag == "network" and any(child.tag in ("node", "layer", "physicalTopology") for child in root):
            use("Net2Plan", read_net2plan, root)
        elif root.find(".//PSRLG") is not None:
            raise UnknownFormat("This is a table of failures. Open its network, and give this file as a hazard.")
        else:
            raise UnknownFormat(f"The XML document <{root.tag[:40]}> is not a network.")
    elif is_json(head):
        if is_project(content):
            raise UnknownFormat("This is a project. Unpack it, or save it as UTF-8, and open it by itself.")
        _read_json(draft, parse_json(content, encoding, warnings, may_be_lines=True), source.name)
    elif re.match(r"(//|/\*|```)[^\n]*\n\s*[{<]", head):
        raise InputError("Line 1 is a comment or a fence in front of the JSON or XML. Remove it.")
    elif is_sndlib_text(head):
        use("SNDlib text", read_sndlib_text, decode(content, encoding, warnings))
    elif is_gml(head):
        use("GML", read_gml, decode(content, encoding, warnings))
    elif head.count("\0") > len(head) / 100 or is_zip(content) or not re.search("[,;\t|]", head):
        raise UnknownFormat("The format was not recognised.")
    else:
        draft.format = "CSV"
        read_table_file(draft, source)


def _read_json(draft: Draft, document: Any, file: str) -> None:
    document = document if isinstance(document, dict) else _packaged(document)
    if _has_next_page(document):
        draft.note("check", "The file is one page of a longer answer from a server. Download the whole network.")
    if document.get("type") in ("FeatureCollection", "Feature"):  # its other members may have any name
        _read_geojson(draft, document, file)
    elif topology := gnpy_topology(document):
        draft.format = "GNPy"
        read_gnpy(draft, topology, file)
    elif is_node_link(document) and not _has_ofds_links(document):
        draft.format = "node-link JSON"
        read_node_link(draft, document, file)
    elif {"networks", "spans"} & document.keys() or ("nodes" in document and {"id", "links"} & document.keys()):
        from .ofds import read_ofds

        draft.format = "OFDS JSON"
        read_ofds(draft, document, file)
    elif "features" in document or "geometry" in document or "coordinates" in document or "geometries" in document:
        _read_geojson(draft, document, file)
    else:
        raise UnknownFormat("The JSON has neither nodes and links nor features.")


def _read_geojson(draft: Draft, document: dict[str, Any], file: str) -> None:
    from .geojson_layer import geojson_layer
    from .map_features import read_map
    from .ofds import is_ofds_layer, read_ofds_layer

    (layer,) = in_degrees([geojson_layer(document, file)], draft.options)
    draft.format = "OFDS GeoJSON" if is_ofds_layer(layer) else "GeoJSON"
    read_ofds_layer(draft, layer) if is_ofds_layer(layer) else read_map(draft, [layer])


def _packaged(records: Any) -> dict[str, Any]:
    """GeoJSON features and OFDS networks may come one to a line."""
    if isinstance(records, list) and records and all(isinstance(record, dict) for record in records):
        if all(record.get("type") == "Feature" for record in records):
            return {"type": "FeatureCollection", "features": records}
        if all("id" in record for record in records) and any({"nodes", "spans"} & each.keys() for each in records):
            return {"networks": records}
    raise UnknownFormat("The JSON is a list, not a network.")


def _has_next_page(document: dict[str, Any]) -> bool:
    """As OFDS, OGC API Features and ArcGIS say so."""
    links, about = document.get("links"), document.get("properties")
    if isinstance(links, list):
        return any(isinstance(link, dict) and link.get("rel") == "next" for link in links)
    is_cut = any(isinstance(part, dict) and part.get("exceededTransferLimit") is True for part in (document, about))
    return is_cut or (isinstance(links, dict) and bool(links.get("next")))


def _has_ofds_links(document: dict[str, Any]) -> bool:
    """In OFDS, "links" are web addresses, or in its first release spans with a route."""
    links = document.get("links")
    if isinstance(links, dict):
        return links.keys() <= {"next", "prev"}
    if "id" not in document or not isinstance(links, list) or not all(isinstance(link, dict) for link in links):
        return False
    has_locations = isinstance(nodes := document["nodes"], list) and any(
        isinstance(node, dict) and "location" in node for node in nodes
    )
    return bool(links) and all("href" in link or (has_locations and "start" in link) for link in links)
