"""The map in the window. Start here, then read ``overlays/__init__.py`` and ``tools.py``.

    view.show_overlays(owner, overlays), view.clear_overlays(owner)     a task draws, and clears when it is left
    view.set_task_tool(tool or None)      what clicks do in the task at hand
    view.set_tool(tool or None)           a tool for a while, such as drawing; Escape or None gives the task's back
    view.add_menu_hook(hook)              hook(menu, event) adds to the menu of event.node, event.link or a place
    view.fit(), view.zoom_to(nodes, links, points_deg), view.reveal(nodes, links)
    view.paint_to(painter, rect), view.image()      for SVG, PDF, PNG and the clipboard
    view.pixel_of(node or point), view.settled      for tests

Methods that are not in this file are in ``surface.py``.
"""

import html
from collections.abc import Callable, Iterable, Iterator
from contextlib import contextmanager

import numpy as np
from PySide6.QtCore import QEvent, QPointF, Qt, QTimer, Signal
from PySide6.QtGui import (
    QAction,
    QContextMenuEvent,
    QHelpEvent,
    QKeyEvent,
    QMouseEvent,
    QNativeGestureEvent,
    QResizeEvent,
    QWheelEvent,
)
from PySide6.QtWidgets import QBoxLayout, QMenu, QToolTip, QWidget

from ...engine.errors import InputError
from ..document import Document
from ..theme import theme
from .canvas import Canvas
from .controls import ButtonStrip, Hint
from .details import link_details, node_details
from .overlays import Overlay, Symbol
from .pointer import Pointer
from .scene import NODE_REACH_PX, nearest
from .surface import MapSurface
from .tools import MapEvent, Tool

ZOOM_STEP = 1.5
_Key = Qt.Key
_PAN_KEYS = {_Key.Key_Left: (1, 0), _Key.Key_Right: (-1, 0), _Key.Key_Up: (0, 1), _Key.Key_Down: (0, -1)}
_ZOOM_KEYS = {_Key.Key_Plus: ZOOM_STEP, _Key.Key_Equal: ZOOM_STEP, _Key.Key_Minus: 1 / ZOOM_STEP}
_EDGE_PX = 10


class MapView(MapSurface):
    cursor_moved = Signal(object)
    """The pointer's (longitude, latitude), or None off the globe or on a schematic."""
    tool_changed = Signal()

    def __init__(self, document: Document, parent: QWidget | None = None) -> None:
        super().__init__(document, parent)
        self.setAccessibleName("Map")
        self.setAccessibleDescription("Arrow keys pan, plus and minus zoom, Home fits, and Enter clicks the centre.")
        self.setFocusPolicy(Qt.FocusPolicy.StrongFocus)
        self.setMouseTracking(True)
        self.setMinimumSize(320, 200)
        self.setAttribute(Qt.WidgetAttribute.WA_OpaquePaintEvent)
        self.task_tool: Tool = Tool(self)
        self._tool: Tool | None = None
        self._pointer = Pointer(self)
        self._menu_hooks: list[Callable[[QMenu, MapEvent], object]] = []
        self._sketch: tuple[Overlay, ...] = ()
        self._aiming = False
        self.hint = Hint(self)
        self._message_timer = QTimer(self, singleShot=True, interval=5000)
        self._message_timer.timeout.connect(self.refresh_tool)
        self.tool_strip = ButtonStrip(self, QBoxLayout.Direction.LeftToRight)
        self.tool_strip.hide()
        self.zoom_strip = ButtonStrip(self, QBoxLayout.Direction.TopToBottom)
        for title, icon, slot in (
            ("Zoom in", "mdi6.plus", self.zoom_in),
            ("Zoom out", "mdi6.minus", self.zoom_out),
            ("Fit the network", "mdi6.fit-to-screen-outline", self.fit),
        ):
            action = QAction(theme.icon(icon), title, self)
            action.triggered.connect(slot)
            self.zoom_strip.add(action)
        document.replaced.connect(self._put_tool_away)
        document.changed.connect(self.refresh_tool)

    @property
    def tool(self) -> Tool:
        return self._tool or self.task_tool

    def set_tool(self, tool: Tool | None) -> None:
        self.tool.cancel()
        self._tool, self._sketch = tool, ()
        self._pointer.reset()
        self._message_timer.stop()
        self.refresh_tool()
        self.tool_changed.emit()

    def set_task_tool(self, tool: Tool | None) -> None:
        """None is the plain ``Tool``. Any tool from ``set_tool`` is put away."""
        self.tool.cancel()
        self.task_tool = tool or Tool(self)
        self.set_tool(None)

    def refresh_tool(self) -> None:
        if not self._message_timer.isActive():
            self._show_hint(self.tool.hint, is_error=False)
        over = self._pointer.over
        if self._pointer.panning:
            shape = Qt.CursorShape.ClosedHandCursor
        elif over is not None and over.handle is not None:
            shape = Qt.CursorShape.SizeAllCursor
        elif over is not None and (over.node or over.link) and self.tool.cursor == Qt.CursorShape.ArrowCursor:
            shape = Qt.CursorShape.PointingHandCursor
        else:
            shape = self.tool.cursor
        if shape != self.cursor().shape():
            self.setCursor(shape)

    def tell(self, message: str, *, is_error: bool = False) -> None:
        """Show a message for a moment in place of the hint."""
        self._message_timer.start()
        self._show_hint(message, is_error)

    def show_sketch(self, overlays: Iterable[Overlay]) -> None:
        """What a tool draws under the pointer: on top, never cached or exported, and gone with the tool."""
        self._sketch = tuple(overlays)
        self.update()

    def show_tool_strip(self) -> None:
        self.tool_strip.show()
        self._place_controls()

    def add_menu_hook(self, hook: Callable[[QMenu, MapEvent], object]) -> None:
        """The element under the pointer is selected first, unless it is part of the selection already."""
        self._menu_hooks.append(hook)

    def menu_for(self, event: MapEvent) -> QMenu:
        selection = self.document.selection
        if (event.node or event.link) and event.node not in selection.nodes and event.link not in selection.links:
            self.document.select(filter(None, [event.node]), filter(None, [event.link]))
        menu = QMenu(self)
        menu.setAttribute(Qt.WidgetAttribute.WA_DeleteOnClose)
        for hook in self._menu_hooks:
            hook(menu, event)
            menu.addSeparator()
        menu.addAction("Fit the network", self.fit)
        return menu

    def event_at(self, at: QPointF, modifiers: Qt.KeyboardModifier = Qt.KeyboardModifier.NoModifier) -> MapEvent:
        pixel, scene, viewport = (at.x(), at.y()), self.scene, self.viewport
        if self._pointer.panning:
            return MapEvent(pixel, None)
        lon_deg, lat_deg = scene.projection.inverse(viewport.to_map(pixel))[0].tolist()
        handle = nearest(viewport.to_pixels(scene.projection.forward(list(self.tool.handles()))), pixel, NODE_REACH_PX)
        node = scene.node_at(viewport, pixel)
        link = None if node else scene.link_at(viewport, pixel)
        return MapEvent(pixel, None if np.isnan(lon_deg) else (lon_deg, lat_deg), node, link, handle, modifiers)

    def details_at(self, at: QPointF) -> list[str]:
        """The lines of the tooltip."""
        event, project = self.event_at(at), self.document.project
        if not (element := event.node or event.link):
            return []
        said = dict.fromkeys(overlay.describe(event.node, event.link) for overlay in self.picture().overlays)
        return (node_details if event.node else link_details)(project, element) + [line for line in said if line]

    def zoom_in(self) -> None:
        self.zoom_by(ZOOM_STEP)

    def zoom_out(self) -> None:
        self.zoom_by(1 / ZOOM_STEP)

    def draw_passing(self, canvas: Canvas) -> None:
        for overlay in self._sketch:
            overlay.draw(canvas)
        self._pointer.draw(canvas)
        if self._aiming and self.hasFocus():
            canvas.mark((self.width() / 2, self.height() / 2), Symbol("plus", "text", 16, opacity=0.6))

    def event(self, event: QEvent) -> bool:
        if event.type() == QEvent.Type.ToolTip and isinstance(event, QHelpEvent):
            first, *rest = [html.escape(line) for line in self.details_at(QPointF(event.pos()))] or [""]
            text = "<br>".join([f"<p style='white-space:pre'><b>{first}</b>", *rest]) if first else ""
            QToolTip.showText(event.globalPos(), text, self)
            return True
        if isinstance(event, QNativeGestureEvent) and event.gestureType() == Qt.NativeGestureType.ZoomNativeGesture:
            self.zoom_by(1 + event.value(), (event.position().x(), event.position().y()))
            return True
        return super().event(event)

    def mousePressEvent(self, event: QMouseEvent) -> None:
        self._aiming = False
        self._message_timer.stop()
        if event.button() in (Qt.MouseButton.LeftButton, Qt.MouseButton.MiddleButton):
            with self._using_tool():
                pan_only = event.button() == Qt.MouseButton.MiddleButton
                self._pointer.press(self.event_at(event.position(), event.modifiers()), pan_only=pan_only)

    def mouseMoveEvent(self, event: QMouseEvent) -> None:
        with self._using_tool():
            at = self.event_at(event.position(), event.modifiers())
            if not self._pointer.panning:
                self.cursor_moved.emit(at.point_deg if self.scene.projection.geographic else None)
            self._pointer.move(at)

    def mouseReleaseEvent(self, event: QMouseEvent) -> None:
        if event.button() in (Qt.MouseButton.LeftButton, Qt.MouseButton.MiddleButton):
            with self._using_tool():
                self._pointer.release(self.event_at(event.position(), event.modifiers()))

    def mouseDoubleClickEvent(self, event: QMouseEvent) -> None:
        if event.button() == Qt.MouseButton.LeftButton:
            with self._using_tool():
                self._pointer.press(self.event_at(event.position(), event.modifiers()), second=True)

    def leaveEvent(self, event: QEvent) -> None:
        if not self._pointer.down:
            self._pointer.reset()
        self.cursor_moved.emit(None)

    def wheelEvent(self, event: QWheelEvent) -> None:
        self.zoom_by(1.25 ** (event.angleDelta().y() / 120), (event.position().x(), event.position().y()))

    def contextMenuEvent(self, event: QContextMenuEvent) -> None:
        at, selection = self.event_at(QPointF(event.pos())), self.document.selection
        if event.reason() == QContextMenuEvent.Reason.Keyboard and selection:
            node = min(selection.nodes, default=None)
            at = MapEvent(at.pixel, at.point_deg, node, None if node else min(selection.links))
        self.menu_for(at).popup(event.globalPos())

    def keyPressEvent(self, event: QKeyEvent) -> None:
        key = Qt.Key(event.key())
        with self._using_tool():
            if self.tool.key(event):
                return
            if key in _PAN_KEYS:
                step_px = 8 if event.modifiers() & Qt.KeyboardModifier.ShiftModifier else 60
                self._aiming = True
                self.pan_by(step_px * _PAN_KEYS[key][0], step_px * _PAN_KEYS[key][1])
            elif key in _ZOOM_KEYS:
                self.zoom_by(_ZOOM_KEYS[key])
            elif key == _Key.Key_Home:
                self.fit()
            elif key in (_Key.Key_Return, _Key.Key_Enter) and self._aiming:
                self.tool.click(self.event_at(self.rect().toRectF().center(), event.modifiers()))
            elif key != _Key.Key_Escape or not self._step_back():
                event.ignore()

    def resizeEvent(self, event: QResizeEvent) -> None:
        super().resizeEvent(event)
        self._place_controls()

    def _step_back(self) -> bool:
        self._pointer.reset()
        if self.tool.cancel():
            return True
        if self._tool is not None:
            self.set_tool(None)
            return True
        had_selection = bool(self.document.selection)
        self.document.select()
        return had_selection

    @contextmanager
    def _using_tool(self) -> Iterator[None]:
        try:
            yield
        except InputError as error:
            self.tool.cancel()
            self.tell(str(error), is_error=True)
        finally:
            self.refresh_tool()

    def _put_tool_away(self) -> None:
        self.set_tool(None)

    def _show_hint(self, text: str, is_error: bool) -> None:
        if (text, is_error) != (self.hint.text(), self.hint.is_error):
            self.hint.is_error = is_error
            self.hint.setText(text)
            self._place_controls()
            self.update()

    def _place_controls(self) -> None:
        self.tool_strip.move(_EDGE_PX, _EDGE_PX)
        self.zoom_strip.move(self.width() - self.zoom_strip.width() - _EDGE_PX, _EDGE_PX)
        left = 0 if self.tool_strip.isHidden() else self.tool_strip.geometry().right()
        self.hint.place(left + _EDGE_PX, self.zoom_strip.x() - _EDGE_PX, _EDGE_PX)
