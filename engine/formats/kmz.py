"""Which KML files of a zip archive make up its map."""

import posixpath
from urllib.parse import unquote
from xml.etree.ElementTree import Element

from ..quantities import list_text
from .features import Layer
from .kml_layer import kml_layer, network_links
from .source import Source, naming
from .text import parse_xml


def kmz_layers(members: list[Source], encoding: str | None, warnings: list[str]) -> list[Layer]:
    """doc.kml and the files of the same archive that it links to. Without a doc.kml, every KML file."""
    files = {member.name.lower(): member for member in members if member.suffix == ".kml"}
    wanted = ["doc.kml"] if "doc.kml" in files else list(files)
    seen, layers = set(wanted), []
    for name in wanted:  # grows as links are found
        file = files[name]
        with naming(file.name):
            root = parse_xml(file.content, encoding, warnings)
            packed = [path for link in network_links(root) if (path := _linked_path(name, link)) in files]
            layers.append(kml_layer(root, file.name, warnings, packed_links=len(packed)))
        wanted += [path for path in dict.fromkeys(packed) if path not in seen]
        seen.update(packed)
    if unused := [file.name for name, file in files.items() if name not in seen]:
        warnings.append(f"Skipped {list_text(unused)}, to which doc.kml has no link.")
    elif len(files) > 1:
        warnings.append(f"Read {list_text([files[name].name for name in wanted])} as one map.")
    return layers


def _linked_path(file: str, link: Element) -> str:
    address = unquote(link.findtext("*/href", "").strip()).replace("\\", "/")
    return posixpath.normpath(posixpath.join(posixpath.dirname(file), address)).lower()
