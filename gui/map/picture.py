"""One picture of the map, as a stack of sheets that can be drawn and cached apart."""

from collections.abc import Callable, Iterator, Sequence
from dataclasses import dataclass
from functools import cached_property, partial
from typing import NamedTuple

from PySide6.QtCore import QRectF
from PySide6.QtGui import QPainter

from ...engine.geo.paths import Bounds
from . import ground, legend
from .canvas import Canvas, Layout
from .colours import Colours
from .lettering import draw_labels
from .overlays.base import Depth, LegendRow, Overlay


class Sheet(NamedTuple):
    """``content`` compares equal for as long as the steps would draw the same on the same viewport."""

    content: tuple[object, ...]
    steps: Sequence[Callable[[Canvas], object]]
    fleeting: bool = False
    """Most such sheets are drawn only once, so one is cached only when it is wanted again."""


@dataclass(frozen=True)
class Picture(Layout):
    groups: tuple[tuple[Overlay, ...], ...]
    """Each owner's overlays, lowest first."""
    dark: bool
    names: bool = True
    legend_corner: int | None = 0
    covered: tuple[Bounds, ...] = ()
    """Where buttons lie over the map."""

    @cached_property
    def overlays(self) -> tuple[Overlay, ...]:
        return tuple(overlay for group in self.groups for overlay in group)

    @cached_property
    def legend_rows(self) -> list[LegendRow]:
        return legend.legend_rows(self.scene, self.overlays)

    @cached_property
    def legend_box(self) -> QRectF | None:
        if self.legend_corner is None or not self.legend_rows:
            return None
        return legend.legend_boxes(self, self.legend_rows)[self.legend_corner]

    @cached_property
    def obstacles(self) -> tuple[Bounds, ...]:
        boxes = [box for box in (legend.scale_box(self), self.legend_box) if box is not None]
        return (*self.covered, *((box.left(), box.top(), box.right(), box.bottom()) for box in boxes))

    def sheets(self) -> Iterator[Sheet]:
        """From the bottom up."""
        yield Sheet(("land", self.scene.projection), (ground.base_around, ground.draw_land, ground.draw_coasts))
        yield from self._overlay_sheets(Depth.AREAS)
        yield from self._overlay_sheets(Depth.SELECTION)
        yield Sheet(("links", self.scene), (ground.draw_links,))
        yield from self._overlay_sheets(Depth.LINES)
        yield Sheet(("nodes", self.scene), (ground.draw_nodes,))
        yield from self._overlay_sheets(Depth.MARKS)
        raised = tuple(overlay for overlay in self.overlays if overlay.depth >= Depth.LINES)
        labels = partial(draw_labels, overlays=raised, obstacles=self.obstacles, names=self.names)
        yield Sheet(("labels", self.scene, raised, self.obstacles, self.names), (labels,), fleeting=True)

    def canvas(self, painter: QPainter, ratio: float | None) -> Canvas:
        painter.setRenderHint(QPainter.RenderHint.Antialiasing)
        return Canvas(self.scene, self.viewport, painter, Colours(self.dark), ratio)

    def draw_vectors(self, painter: QPainter) -> None:
        canvas = self.canvas(painter, None)
        for sheet in self.sheets():
            for step in sheet.steps:
                step(canvas)
        legend.draw_scale_bar(canvas)
        if self.legend_box is not None:
            legend.draw_legend(canvas, self.legend_rows, self.legend_box)

    def _overlay_sheets(self, depth: Depth) -> Iterator[Sheet]:
        for group in self.groups:
            if overlays := [overlay for overlay in group if overlay.depth == depth]:
                yield Sheet((self.scene, *overlays), [overlay.draw for overlay in overlays], depth > Depth.AREAS)
