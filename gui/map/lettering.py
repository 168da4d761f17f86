"""The names of nodes, and the overlays' captions."""

from collections.abc import Sequence
from functools import lru_cache
from itertools import compress
from typing import NamedTuple

import numpy as np

from ...engine.geo.labels import Label, place_labels
from ...engine.geo.paths import Bounds
from .canvas import Canvas, Layout
from .ground import node_size_px
from .overlays.base import Caption, Overlay
from .scene import Scene
from .strokes import Stroke, line_through
from .symbols import Text
from .viewport import Viewport

_MOST_NODES_IN_VIEW = 700  # with more, only those that an overlay names get labels
_MOST_LABELS = 160


class _QuietPart(NamedTuple):
    names: dict[int, tuple[Caption, Label]]
    dots: list[Bounds]


def draw_labels(canvas: Canvas, overlays: Sequence[Overlay], obstacles: Sequence[Bounds], names: bool) -> None:
    for caption, corner in placed_labels(canvas, overlays, obstacles, names):
        if caption.text.boxed:
            box = caption.text.box
            leader = line_through(caption.pixel, np.add(corner, (box.width() / 2, box.height() / 2)))
            canvas.stroke(leader, Stroke(caption.text.colour, 1.0))
        canvas.write(*corner, caption.text)


def placed_labels(
    layout: Layout, overlays: Sequence[Overlay], obstacles: Sequence[Bounds], names: bool = True
) -> list[tuple[Caption, tuple[float, float]]]:
    scene, viewport = layout.scene, layout.viewport
    wanted = [caption for overlay in overlays for caption in overlay.captions(layout)]
    wanted = list(compress(wanted, viewport.holds(np.reshape([caption.pixel for caption in wanted], (-1, 2)))))
    wanted.sort(key=lambda caption: (not caption.text.bold, -caption.gap))
    quiet = _quiet_part(scene, viewport)
    first_for: dict[object, Caption] = {}
    for caption in wanted:
        first_for.setdefault(id(caption) if caption.node is None else caption.node, caption)
    placing = [(caption, _label(caption)) for caption in first_for.values()]
    placing += [named for row, named in quiet.names.items() if row not in first_for] if names else []
    if not placing:
        return []

    captions, labels = zip(*placing[: 2 * _MOST_LABELS], strict=True)
    large_marks = [box for overlay in overlays for box in overlay.large_marks(layout)]
    lines = [(overlay.loud_lines(layout), 5.0) for overlay in overlays]
    if quiet.dots:
        lines.append((scene.link_pixels(viewport), 0.4))
    corners = place_labels(labels, viewport.frame(-2), [*obstacles, *large_marks], dots=quiet.dots, lines=lines)
    return [(caption, corner) for caption, corner in zip(captions, corners, strict=True) if corner is not None]


@lru_cache(1)
def _quiet_part(scene: Scene, viewport: Viewport) -> _QuietPart:
    """Kept, because it is the same for every answer that is drawn on this view."""
    pixels, radius_px = viewport.to_pixels(scene.node_xy), node_size_px(Layout(scene, viewport)) / 2
    in_view = scene.busiest_first[viewport.holds(pixels)[scene.busiest_first]]
    if len(in_view) > _MOST_NODES_IN_VIEW:
        return _QuietPart({}, [])
    names = {}
    for row in in_view[:_MOST_LABELS].tolist():
        caption = Caption(pixels[row], _name(scene.network.nodes[row].label), radius_px + 1, row)
        names[row] = caption, _label(caption)
    return _QuietPart(names, np.hstack([pixels[in_view] - radius_px, pixels[in_view] + radius_px]).tolist())


def _label(caption: Caption) -> Label:
    x, y = caption.pixel.tolist()
    return Label(x, y, *caption.text.extent, caption.gap, insist=caption.text.bold)


@lru_cache(4096)
def _name(label: str) -> Text:
    """Kept, because a text remembers its size."""
    return Text(label, "muted")
