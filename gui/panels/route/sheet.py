"""A few rows of figures, painted as one widget: a label for each cell took longer to lay out than a route to find."""

from collections.abc import Mapping
from itertools import accumulate

from PySide6.QtCore import QEvent, QRect, QSize, Qt
from PySide6.QtGui import QAction, QFont, QFontMetrics, QGuiApplication, QHelpEvent, QPainter, QPaintEvent
from PySide6.QtWidgets import QSizePolicy, QToolTip, QWidget

from ...tables.clipboard import cells_as_text
from ...theme import theme
from ...widgets import plain_tip

_WIDEST_TITLE = "Largest possible"
_INDENT_PX, _COLUMN_GAP_PX, _ROW_GAP_PX = 2, 10, 3
_WRAPPED = int(Qt.AlignmentFlag.AlignLeft | Qt.AlignmentFlag.AlignTop) | Qt.TextFlag.TextWordWrap


class Sheet(QWidget):
    """Rows of plain text, each led by its title, whose tooltip is in ``tips``. The row without a title is a heading."""

    def __init__(self, tips: Mapping[str, str] | None = None) -> None:
        super().__init__()
        self.rows: dict[str, list[str]] = {}
        self._tips = tips or {}
        self._tops_px: dict[int, list[int]] = {}
        policy = QSizePolicy(QSizePolicy.Policy.Ignored, QSizePolicy.Policy.Preferred)
        policy.setHeightForWidth(True)
        self.setSizePolicy(policy)
        self.copy_action = QAction("Copy these figures", self)
        self.copy_action.triggered.connect(self._copy)
        self.addAction(self.copy_action)
        self.setContextMenuPolicy(Qt.ContextMenuPolicy.ActionsContextMenu)
        self.hide()

    def show_rows(self, rows: dict[str, list[str]]) -> None:
        old_height_px = self.heightForWidth(self.width())
        self.rows, self._tops_px = rows, {}
        self.setAccessibleName("; ".join(" ".join([title, ", ".join(cells)]).strip() for title, cells in rows.items()))
        if self.heightForWidth(self.width()) != old_height_px:
            self.updateGeometry()
        self.setVisible(bool(rows))
        self.update()

    def tip_at(self, y_px: int) -> str:
        bottoms_px = self._row_tops_px(self.width())[1:]
        title = next((title for title, bottom_px in zip(self.rows, bottoms_px, strict=True) if y_px < bottom_px), "")
        return self._tips.get(title, "")

    def heightForWidth(self, width_px: int) -> int:
        return max(0, self._row_tops_px(width_px)[-1] - _ROW_GAP_PX)

    def sizeHint(self) -> QSize:
        return QSize(0, self.fontMetrics().height())

    def event(self, event: QEvent) -> bool:
        if isinstance(event, QHelpEvent) and event.type() == QEvent.Type.ToolTip:
            QToolTip.showText(event.globalPos(), plain_tip(self.tip_at(event.y())), self)
            return True
        return super().event(event)

    def paintEvent(self, event: QPaintEvent) -> None:
        title_colour, colour = (theme.colour(role if self.isEnabled() else "disabled") for role in ("muted", "text"))
        width_px, height_px = self.width(), self.height()
        with QPainter(self) as painter:
            for (title, cells), top_px in zip(self.rows.items(), self._row_tops_px(width_px), strict=False):
                painter.setFont(self._font_of(title))
                painter.setPen(title_colour)
                painter.drawText(QRect(_INDENT_PX, top_px, width_px, height_px), _WRAPPED, title)
                painter.setPen(colour)
                for cell, box in zip(cells, self._cell_boxes(width_px, len(cells)), strict=True):
                    painter.drawText(box.adjusted(0, top_px, 0, height_px), _WRAPPED, cell)

    def _row_tops_px(self, width_px: int) -> list[int]:
        """With one more for the end."""
        if width_px not in self._tops_px:
            heights_px = (self._row_height_px(title, width_px) + _ROW_GAP_PX for title in self.rows)
            self._tops_px[width_px] = list(accumulate(heights_px, initial=0))
        return self._tops_px[width_px]

    def _row_height_px(self, title: str, width_px: int) -> int:
        metrics, cells = QFontMetrics(self._font_of(title)), self.rows[title]
        boxes = self._cell_boxes(width_px, len(cells))
        return max(metrics.boundingRect(box, _WRAPPED, cell).height() for box, cell in zip(boxes, cells, strict=True))

    def _cell_boxes(self, width_px: int, count: int) -> list[QRect]:
        left_px = _INDENT_PX + self.fontMetrics().horizontalAdvance(_WIDEST_TITLE) + _COLUMN_GAP_PX
        step_px = max(2 * _COLUMN_GAP_PX, (width_px - left_px + _COLUMN_GAP_PX) // count)
        return [QRect(left_px + column * step_px, 0, step_px - _COLUMN_GAP_PX, 1) for column in range(count)]

    def _font_of(self, title: str) -> QFont:
        font = self.font()
        if not title:
            font.setWeight(QFont.Weight.DemiBold)
        return font

    def _copy(self) -> None:
        QGuiApplication.clipboard().setText(cells_as_text([[title, *cells] for title, cells in self.rows.items()]))
