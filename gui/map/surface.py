"""The widget that shows the map and moves over it. ``MapView`` adds tools to it."""

import math
from collections.abc import Callable, Iterable
from dataclasses import replace

import numpy as np
from PySide6.QtCore import QPoint, QRectF, QSize, QTimer, Signal
from PySide6.QtGui import QImage, QPainter, QPaintEvent, QResizeEvent
from PySide6.QtWidgets import QWidget

from ...engine.geo.paths import Bounds, bounds_of
from ...engine.geo.projection import projection_for
from ...engine.geo.sphere import Point
from ..document import Document
from ..theme import theme
from .canvas import Canvas
from .legend import clearest_corner
from .overlays import Overlay
from .picture import Picture
from .renderer import Renderer
from .scene import Scene
from .selection import selection_overlays
from .symbols import blank_image
from .viewport import Viewport

_SLICE_S = 0.008
HOLD_MS = 60
_FIT_MARGIN_PX = 58
_UNDER_TOOLS_PX = 54
_MOST_PIXELS_PER_KM = 500.0
_LARGE_NETWORK_LINKS = 400


class MapSurface(QWidget):
    moved = Signal()
    """The map was panned, zoomed or resized."""

    def __init__(self, document: Document, parent: QWidget | None = None) -> None:
        super().__init__(parent)
        self.document = document
        self.viewport = Viewport()
        self.shows_names = self.shows_legend = True
        self.is_busy: Callable[[], bool] = lambda: False
        """Whether a job competes for the processor, which makes even a small map slow to draw."""
        self._groups: dict[str, tuple[int, tuple[Overlay, ...]]] = {}
        self._selected: tuple[Overlay, ...] = ()
        self._renderer = Renderer()
        self._fitted_to: Bounds | None = None
        self._legend_place: tuple[object, int] = None, 0
        self._moving = QTimer(self, singleShot=True, interval=150)
        self._holding = QTimer(self, singleShot=True, interval=HOLD_MS)
        self._holding.timeout.connect(self.update)
        self._scene = Scene(document.project.network, projection_for(document.project.network))
        self.fit()
        document.replaced.connect(self.fit)
        document.changed.connect(self._follow_document)
        document.selection_changed.connect(self._follow_selection)
        theme.changed.connect(self.update)

    def show_overlays(self, owner: str, overlays: Iterable[Overlay], level: int = 0) -> None:
        """Replace all that ``owner`` shows. Within one ``Depth`` a higher ``level`` is on top, then a later overlay."""
        self._groups[owner] = level, tuple(overlays)
        if not self._groups[owner][1]:
            del self._groups[owner]
        self._holding.stop()
        self.update()

    def hold_picture(self) -> None:
        """Keep what is on show for a blink, or until ``show_overlays``, so that a quick answer does not flicker."""
        self._holding.start()

    def clear_overlays(self, *owners: str) -> None:
        for owner in owners:
            self.show_overlays(owner, ())

    def overlays(self, owner: str) -> tuple[Overlay, ...]:
        return self._groups.get(owner, (0, ()))[1]

    def fit(self) -> None:
        """Show the whole network, in the projection that now suits it."""
        network = self.document.project.network
        if (projection := projection_for(network)) != self._scene.projection:
            self._scene = Scene(network, projection)
        bounds = bounds_of(np.vstack([self.scene.node_xy, self.scene.courses.paths.xy]))
        self._frame(bounds or self._limits(), least_span=20.0 if len(network.nodes) > 1 else 600.0)

    def zoom_to(self, nodes: Iterable[str] = (), links: Iterable[str] = (), points_deg: Iterable[Point] = ()) -> None:
        """Frame these, with enough around them to tell where they are."""
        corners = np.reshape(self.scene.bounds(nodes, links) or (), (-1, 2))
        if bounds := bounds_of(np.vstack([corners, self.scene.projection.forward(list(points_deg))])):
            usual = self.scene.usual_link_length
            self._frame(bounds, least_span=4 * usual if math.isfinite(usual) else 300.0)

    def reveal(self, nodes: Iterable[str] = (), links: Iterable[str] = ()) -> None:
        """As ``zoom_to``, but only if some of them are out of view."""
        nodes, links = list(nodes), list(links)
        bounds = self.scene.bounds(nodes, links)
        if bounds and not self.viewport.holds(self.viewport.to_pixels(np.reshape(bounds, (2, 2)))).all():
            self.zoom_to(nodes, links)

    def zoom_by(self, factor: float, about_px: tuple[float, float] | None = None) -> None:
        viewport = self.viewport
        least = 0.7 * viewport.fitted(self._limits(), _FIT_MARGIN_PX).pixels_per_unit
        most = _MOST_PIXELS_PER_KM * (1 if self.scene.projection.geographic else 1000)
        factor = float(np.clip(viewport.pixels_per_unit * factor, least, most)) / viewport.pixels_per_unit
        self._move_to(viewport.zoomed(factor, about_px or (viewport.width / 2, viewport.height / 2)))

    def pan_by(self, right_px: float, down_px: float) -> None:
        self._move_to(self.viewport.panned(right_px, down_px))

    def pixel_of(self, place: str | Point) -> QPoint:
        """Where a node, by id or name, or a longitude and latitude is in this widget."""
        point_deg = self.scene.network.node(place).position_deg if isinstance(place, str) else place
        x, y = self.viewport.to_pixels(self.scene.projection.forward(point_deg))[0].tolist()
        return QPoint(round(x), round(y))

    def paint_to(self, painter: QPainter, target: QRectF | None = None) -> None:
        """Draw what is on show as vectors, without buttons or selection, scaled to fit ``target`` if there is one."""
        painter.save()
        if target is not None:
            scale = min(target.width() / self.viewport.width, target.height() / self.viewport.height)
            painter.translate(target.center())
            painter.scale(scale, scale)
            painter.translate(-self.viewport.width / 2, -self.viewport.height / 2)
        painter.setClipRect(0, 0, self.viewport.width, self.viewport.height)
        picture = self.picture()
        groups = tuple(group for group in picture.groups if group is not self._selected)
        replace(picture, groups=groups, covered=()).draw_vectors(painter)
        painter.restore()

    def image(self, scale: float = 2.0) -> QImage:
        """``paint_to`` as a picture, for a PNG or the clipboard."""
        image = blank_image(self.viewport.width * scale, self.viewport.height * scale, 1.0)
        with QPainter(image) as painter:
            self.paint_to(painter, QRectF(image.rect()))
        return image

    @property
    def scene(self) -> Scene:
        """The projection stays through edits, so that the map holds still under the user's hand."""
        network = self.document.project.network
        if network is not self._scene.network:
            self._scene = Scene(network, self._scene.projection)
        return self._scene

    @property
    def settled(self) -> bool:
        """Whether all that was asked for has been drawn."""
        return self._renderer.finished == self.picture()

    def picture(self) -> Picture:
        groups = [overlays for _, overlays in sorted(self._groups.values(), key=lambda group: group[0])]
        picture = Picture(
            self.scene, self.viewport, (self._selected, *groups), theme.dark, self.shows_names, None, self.covered()
        )
        if not self.shows_legend:
            return picture
        # The legend looks for a clear corner when it or the framing changes, and does not hop about during a pan.
        occasion = len(picture.legend_rows), self._fitted_to and self.viewport
        if occasion != self._legend_place[0] and not self._moving.isActive():
            self._legend_place = occasion, clearest_corner(picture, picture.legend_rows)
        return replace(picture, legend_corner=self._legend_place[1])

    def covered(self) -> tuple[Bounds, ...]:
        boxes = [child.geometry() for child in self.children() if isinstance(child, QWidget) and child.isVisible()]
        return tuple((box.left(), box.top(), box.right(), box.bottom()) for box in boxes)

    def draw_passing(self, canvas: Canvas) -> None:
        """What follows the pointer, and so is never cached."""

    def sizeHint(self) -> QSize:
        return QSize(900, 600)

    def paintEvent(self, event: QPaintEvent) -> None:
        picture, ratio = self.picture(), self.devicePixelRatioF()
        held = self._renderer.finished if self._holding.isActive() else None
        in_slices = self._moving.isActive() or len(picture.scene.network.links) > _LARGE_NETWORK_LINKS or self.is_busy()
        if held and held.dark == picture.dark:
            picture = held if held.viewport == picture.viewport else picture
        elif not self._renderer.advance(picture, ratio, _SLICE_S if in_slices else math.inf):
            QTimer.singleShot(0, self, self.update)
        with QPainter(self) as painter:
            self._renderer.show(painter, picture)
            self.draw_passing(picture.canvas(painter, ratio))
            self._renderer.show_key(painter, picture, ratio)

    def resizeEvent(self, event: QResizeEvent) -> None:
        self.viewport = replace(self.viewport, width=max(1, self.width()), height=max(1, self.height()))
        self._refit()

    def _frame(self, bounds: Bounds, least_span: float) -> None:
        span = np.subtract(bounds[2:], bounds[:2])
        if not self.scene.projection.geographic:
            least_span = min(least_span, float(span.max()) or least_span)
        grow_x, grow_y = (np.maximum(0, least_span - span) / 2).tolist()
        self._fitted_to = bounds[0] - grow_x, bounds[1] - grow_y, bounds[2] + grow_x, bounds[3] + grow_y
        self._refit()

    def _refit(self) -> None:
        """A map that the user has not moved keeps its framing as the window changes size."""
        if self._fitted_to is not None:
            whole_world = self.scene.projection.kind == "world" and self._fitted_to[2] - self._fitted_to[0] > 25_000
            side_px, bottom_px = 14 if whole_world else _FIT_MARGIN_PX, min(_FIT_MARGIN_PX, self.viewport.height / 16)
            self.viewport = self.viewport.fitted(self._fitted_to, side_px, _UNDER_TOOLS_PX, bottom_px)
        self.moved.emit()
        self.update()

    def _move_to(self, viewport: Viewport) -> None:
        limits = self._limits()
        x, y = np.clip((viewport.x, viewport.y), limits[:2], limits[2:]).tolist()
        self.viewport, self._fitted_to = replace(viewport, x=x, y=y), None
        self._moving.start()
        self._refit()

    def _limits(self) -> Bounds:
        return bounds_of(self.scene.projection.outline) or (-180, -90, 180, 90)

    def _follow_document(self) -> None:
        scene = self.scene
        if scene.network.schematic == scene.projection.geographic or np.isnan(scene.node_xy).any():
            self.fit()
        self.update()

    def _follow_selection(self) -> None:
        self._selected = selection_overlays(self.document.selection)
        self.update()
