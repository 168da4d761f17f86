"""The named values of a KML feature."""

import html
import re
from collections.abc import Iterator
from typing import Any
from xml.etree.ElementTree import Element

from .cells import heading_key
from .headings import NAMING_KEYS, TABLE_NODE_KEYS
from .own_id import with_own_id
from .values import typed_text

_CELL = r"<t[dh]\b[^<>]*+>((?:[^<]++|<(?!/?t[dhr]\b|/?table\b))*+)</t[dh]>\s*+"
_ROW = re.compile(rf"<tr\b[^<>]*+>\s*+{_CELL}{_CELL}</tr>", re.IGNORECASE)


def kml_properties(feature: Element) -> dict[str, Any]:
    properties: dict[str, Any] = {}
    for tag in ("name", "description", "address"):
        if text := feature.findtext(tag, "").strip():
            properties[tag] = text
    stated = [pair for data in feature.iterfind("ExtendedData") for pair in _extended_data(data)]
    shown = [pair for pair in _table_rows(properties.get("description", "")) if pair[0] not in properties]
    for key, text in stated or shown:
        if key and (text := text.strip()):
            properties[key] = _value(heading_key(key), text)
    return with_own_id(properties, feature.get("id") or None, is_made_up=True)


def _value(key: str, text: str) -> Any:
    """As a number, the id 1.10 would be 1.1."""
    value = typed_text(text)
    may_be_an_altered_id = key in TABLE_NODE_KEYS["id"] and isinstance(value, float) and str(value) != text
    return text if key in NAMING_KEYS or may_be_an_altered_id else value


def _extended_data(parent: Element) -> Iterator[tuple[str, str]]:
    """Name and value pairs, the fields of a schema, and XML of the author's own."""
    for element in parent:
        if element.tag == "Data":
            yield element.get("name") or element.findtext("displayName", ""), element.findtext("value", "")
        elif not len(element):
            yield element.get("name", element.tag), element.text or ""
        elif element.tag != "SimpleArrayData":
            yield from _extended_data(element)


def _table_rows(description: str) -> Iterator[tuple[str, str]]:
    """ArcGIS writes a feature's attributes only as a table of two columns in its balloon."""
    for row in _ROW.findall(description):
        key, text = (html.unescape(re.sub("<[^<>]*>", "", cell)).strip() for cell in row)
        if text != "<Null>":
            yield key, text
