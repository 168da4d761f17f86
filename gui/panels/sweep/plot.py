"""Cost against the target or the distance. A click picks a point, or one seed's own plan."""

import html
from itertools import cycle
from typing import Any

from PySide6.QtCore import QEvent, QObject, QPoint, QPointF, Qt, Signal
from PySide6.QtGui import QHelpEvent, QMouseEvent
from PySide6.QtWidgets import QComboBox, QHBoxLayout, QLabel, QToolTip, QVBoxLayout, QWidget

from ....engine.sweep.result import Cell, Point, Sweep
from ....engine.sweep.sentences import outcome_sentences
from ....engine.sweep.steps import Axis, curves, level, level_text, levels, main_axis, other_axis, position
from ...map.colours import Colours
from ...map.symbols import font
from ...theme import theme
from ...widgets import plain_label, plain_tip

_HEIGHT_PX, _REACH_PX = 190, 12
_ROLES = ("first", "second", "upgrade", "other", "node")
_SYMBOLS = (("o", "●"), ("s", "■"), ("d", "◆"), ("t1", "▲"))


class SweepPlot(QWidget):
    """``build`` is slow. If nobody calls it ahead, it runs when there is first something to draw."""

    picked = Signal(object)

    def __init__(self) -> None:
        super().__init__()
        self.marks: list[Point | Cell] = []
        self._sweep: Sweep | None = None
        self._chosen: Point | Cell | None = None
        self._plot: Any = None
        self._ring: Any = None
        self.axis_box, self._title, self._key = QComboBox(), plain_label(wrap=False), QLabel(wordWrap=True)
        self._key.setTextFormat(Qt.TextFormat.RichText)
        self.axis_box.setAccessibleName("Plot cost against")
        for axis in ("target", "distance"):
            self.axis_box.addItem(f"the {axis}", axis)
        heading, self._column = QHBoxLayout(), QVBoxLayout(self)
        heading.addWidget(self._title)
        heading.addWidget(self.axis_box)
        heading.addStretch()
        self._column.setContentsMargins(0, 0, 0, 0)
        self._column.setSpacing(4)
        self._column.addLayout(heading)
        self._column.addWidget(self._key)
        self.hide()
        self.axis_box.currentIndexChanged.connect(self._draw)
        theme.changed.connect(self._draw)

    @property
    def axis(self) -> Axis:
        return "distance" if self.axis_box.currentData() == "distance" else "target"

    @property
    def canvas(self) -> QWidget:
        viewport: QWidget = self._plot.viewport()
        return viewport

    def show_sweep(self, sweep: Sweep | None) -> None:
        is_new = self._sweep is None
        self._sweep, self._chosen = sweep, None
        self.setVisible(sweep is not None)
        if sweep is not None and is_new:
            self.axis_box.setCurrentIndex(self.axis_box.findData(main_axis(sweep)))
        self._draw()

    def ring(self, outcome: Point | Cell | None) -> None:
        self._chosen = outcome
        if self._ring is not None:
            self._ring.setData(pos=[] if outcome is None else [self._place(outcome)])

    def pixel_of(self, outcome: Point | Cell) -> QPoint:
        pixel: QPoint = self._plot.mapFromScene(self._plot.getViewBox().mapViewToScene(QPointF(*self._place(outcome))))
        return pixel

    def eventFilter(self, watched: QObject, event: QEvent) -> bool:
        if isinstance(event, QMouseEvent):
            mark = self._mark_at(event.position().toPoint())
            self.canvas.setCursor(Qt.CursorShape.ArrowCursor if mark is None else Qt.CursorShape.PointingHandCursor)
            if mark is not None and event.type() == QEvent.Type.MouseButtonPress:
                self.picked.emit(mark)
            return True
        if isinstance(event, QHelpEvent) and self._sweep is not None:
            mark = self._mark_at(event.pos())
            text = "" if mark is None else " ".join(outcome_sentences(self._sweep, mark))
            QToolTip.showText(event.globalPos(), plain_tip(text), self)
            return True
        return False

    def _mark_at(self, pixel: QPoint) -> Point | Cell | None:
        def distance_px(mark: Point | Cell) -> int:
            return (self.pixel_of(mark) - pixel).manhattanLength()

        nearest = min(self.marks, key=distance_px, default=None)
        return nearest if nearest is not None and distance_px(nearest) <= _REACH_PX else None

    def _place(self, outcome: Point | Cell) -> tuple[float, float]:
        return position(level(outcome, self.axis), self.axis), outcome.cost

    def build(self) -> None:
        import pyqtgraph

        if self._plot is None:
            self._plot = pyqtgraph.PlotWidget(self, enableMenu=False)
            self._plot.setFixedHeight(_HEIGHT_PX)
            self._plot.setFocusPolicy(Qt.FocusPolicy.NoFocus)
            self._plot.setAccessibleName("Cost against the requirement. The table lists the same points.")
            self._plot.setMouseEnabled(False, False)
            self._plot.hideButtons()
            self.canvas.installEventFilter(self)
            self._column.insertWidget(1, self._plot)

    def _draw(self) -> None:
        if (sweep := self._sweep) is None:
            self.marks = []
            return
        import pyqtgraph

        self.build()
        plot, axis, base = self._plot, self.axis, theme.colour("base")
        best = {point.place: point.cost for point in sweep.points}
        dearer = [cell for cell in sweep.cells if cell.cost > best[cell.place]] if len(sweep.query.seeds) > 1 else []
        self.marks, keys = [*sweep.points, *dearer], []
        plot.clear()
        for (fixed, curve), role, (symbol, glyph) in zip(curves(sweep, axis).items(), cycle(_ROLES), cycle(_SYMBOLS)):
            colour = Colours(theme.dark)(role)
            seeds = [self._place(cell) for cell in dearer if level(cell, other_axis(axis)) == fixed]
            plot.addItem(pyqtgraph.ScatterPlotItem(pos=seeds, size=4, pen=None, brush=colour))
            x, y = zip(*map(self._place, curve), strict=True)
            fills = [pyqtgraph.mkBrush(base if point.unreachable_count else colour) for point in curve]
            pen = pyqtgraph.mkPen(colour, width=1.6)
            plot.plot(x, y, pen=pen, antialias=True, symbol=symbol, symbolSize=9, symbolPen=pen, symbolBrush=fills)
            name = html.escape(level_text(fixed, other_axis(axis))).replace(" ", "&nbsp;")
            keys.append(f'<span style="color:{colour.name()}">{glyph}&nbsp;{name}</span>')
        keys += ["·&nbsp;other&nbsp;seeds"] * bool(dearer)
        keys += ["○&nbsp;leaves&nbsp;demands&nbsp;out"] * any(point.unreachable_count for point in sweep.points)
        self._key.setText("&nbsp;&nbsp; ".join(keys))
        currency = sweep.inputs.assumptions.currency
        self._title.setText(f"Cost ({currency[:12]}) against" if currency else "Cost against")
        ring_pen = pyqtgraph.mkPen(theme.colour("text"), width=1.5)
        self._ring = pyqtgraph.ScatterPlotItem(size=18, pen=ring_pen, brush=None)
        plot.addItem(self._ring)
        self.ring(self._chosen)
        self._draw_axes(sweep)

    def _draw_axes(self, sweep: Sweep) -> None:
        plot, axis = self._plot, self.axis
        ticks = [(position(value, axis), level_text(value, axis)) for value in levels(sweep, axis)]
        plot.setBackground(theme.colour("base"))
        for side in ("left", "bottom"):
            ruler = plot.getAxis(side)
            ruler.setPen(theme.colour("border"))
            ruler.setTextPen(theme.colour("muted"))
            ruler.setStyle(tickFont=font(10), maxTickLevel=1)
        # Every level gets a mark, and at most five of them a label.
        every = -(-len(ticks) // 5)
        plot.getAxis("bottom").setTicks([[(x, "" if i % every else text) for i, (x, text) in enumerate(ticks)]])
        plot.getAxis("left").tickStrings = lambda values, *_: [f"{value:,.10g}" for value in values]
        margin, top = 0.14 * (ticks[-1][0] - ticks[0][0]) or 1, max(mark.cost for mark in self.marks) or 1
        plot.setRange(xRange=(ticks[0][0] - margin, ticks[-1][0] + margin), yRange=(-0.07 * top, 1.1 * top), padding=0)
