"""What the diagram editor yEd adds to GraphML and GML: labels, groups, and places on a screen."""

import math
from collections.abc import Sequence
from contextlib import suppress
from xml.etree.ElementTree import Element

from ..geo.sphere import Point
from ..quantities import count_text, list_text
from .draft import Draft


def yed_label(data: Element) -> str:
    """The first that is not empty. yEd Live, unlike the desktop program, writes a ``Label``."""
    for element in data.iter():
        if element.tag in ("NodeLabel", "EdgeLabel", "Label", "Label.Text") and (
            text := element.get("Text", element.text or "").strip()
        ):
            return text
    return ""


def yed_centre(node: Element) -> Point | None:
    for element in node.iterfind("data//*"):
        if element.tag in ("Geometry", "RectD"):
            box = {name.lower(): value for name, value in element.attrib.items()}
            with suppress(ValueError, KeyError):
                x, y = (float(box[at]) + float(box.get(size, 0)) / 2 for at, size in (("x", "width"), ("y", "height")))
                return (x, y) if math.isfinite(x + y) else None
    return None


def place_on_screen(draft: Draft, centres: Sequence[Point | None]) -> None:
    """Unless the nodes state positions of their own. Pixels are no degrees, however small they are."""
    if any(centres) and not any(node.position or node.xy for node in draft.nodes):
        draft.schematic = True
        for node, centre in zip(draft.nodes, centres, strict=True):
            node.xy = centre and (centre[0], -centre[1])  # a screen's y runs downwards


def note_groups(draft: Draft, labels: Sequence[str]) -> None:
    if labels:
        draft.note("skipped", f"Read only the nodes inside {count_text(len(labels), 'group')}: {list_text(labels)}.")
