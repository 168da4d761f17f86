"""The grid that every table uses: sorting, copying, and selection by source row."""

from collections.abc import Iterator, Sequence

import numpy as np
from PySide6.QtCore import QEvent, QItemSelection, QItemSelectionModel, QLocale, Qt, QTimer, Signal
from PySide6.QtGui import QContextMenuEvent, QGuiApplication, QKeyEvent, QKeySequence
from PySide6.QtWidgets import QMenu, QTableView

from ...engine.arrays import Ints
from .clipboard import cells_as_text
from .ordered import ALIGNMENT, DISPLAY, LEFT, OrderedModel

_WIDEST_COLUMN_PX = 260
_ROWS_MEASURED = 25
_CELL_MARGINS_PX = 15
_MOST_BLOCKS_TRACED = 200
_CELLS_A_STEP = 10_000


class TableView(QTableView):
    rows_picked = Signal()
    """The user, and not the program, changed the selection."""

    def __init__(self, model: OrderedModel, name: str) -> None:
        super().__init__()
        self.ordered = model
        self._following = False
        self._copying: Iterator[bool] = iter(())
        model.modelAboutToBeReset.connect(self.finish_copying)
        model.setParent(self)
        self.setModel(model)
        self.setAccessibleName(name)
        self.setWordWrap(False)
        self.setShowGrid(False)
        self.setStyleSheet("QTableView::item { padding: 0 4px; }")
        self.setAlternatingRowColors(True)
        self.setTabKeyNavigation(False)
        self.setHorizontalScrollMode(QTableView.ScrollMode.ScrollPerPixel)
        self.verticalHeader().hide()
        self.verticalHeader().setDefaultSectionSize(self.fontMetrics().height() + 7)
        header = self.horizontalHeader()
        # Otherwise each repaint of the header asks the model about every selected cell.
        header.setSelectionModel(QItemSelectionModel(model, self))
        header.setSortIndicator(-1, Qt.SortOrder.AscendingOrder)
        header.setSortIndicatorClearable(True)
        self.setSortingEnabled(True)

    def fit_columns(self) -> None:
        if not self.ordered.columnCount():
            return
        last = self.ordered.columnCount() - 1
        ends_in_text = self.ordered.headerData(last, Qt.Orientation.Horizontal, ALIGNMENT) == LEFT
        self.horizontalHeader().setStretchLastSection(False)  # or it keeps its old width as its least
        self.resizeColumnsToContents()
        for column in range(last + (not ends_in_text)):
            self.setColumnWidth(column, min(_WIDEST_COLUMN_PX, self.columnWidth(column) + 6))
        self.horizontalHeader().setStretchLastSection(ends_in_text)

    def sizeHintForColumn(self, column: int) -> int:
        """From the first rows' text alone. Qt would ask the model for seven things about each cell."""
        model = self.ordered
        texts = {model.data(model.index(row, column), DISPLAY) for row in range(min(len(model.order), _ROWS_MEASURED))}
        return max(map(self.fontMetrics().horizontalAdvance, filter(None, texts)), default=0) + _CELL_MARGINS_PX

    def selected_grid(self) -> tuple[list[int], list[int]]:
        """The source rows, from the top, and the columns that hold any selected cell."""
        rows, columns = np.zeros(len(self.ordered.order), np.bool_), set[int]()
        for top, bottom, left, right in self.selected_blocks():
            rows[top : bottom + 1] = True
            columns.update(range(left, right + 1))
        return self.ordered.order[rows].tolist(), sorted(columns)

    def selected_cells(self) -> list[tuple[int, int]]:
        """(source row, column) of each."""
        return [
            (row, column)
            for top, bottom, left, right in self.selected_blocks()
            for row in self.ordered.order[top : bottom + 1].tolist()
            for column in range(left, right + 1)
        ]

    def select_rows(self, source_rows: Sequence[int] | Ints) -> None:
        """Selects and reveals these rows without emitting ``rows_picked``."""
        model, selection = self.ordered, QItemSelection()
        rows, last_column = model.view_rows(source_rows), model.columnCount() - 1
        tops, bottoms = rows[np.diff(rows, prepend=-2) > 1], rows[np.diff(rows, append=-2) != 1]
        for top, bottom in zip(tops.tolist(), bottoms.tolist(), strict=True):
            selection.select(model.createIndex(top, 0), model.createIndex(bottom, last_column))
        self._following = True
        try:
            self.clearSelection()  # or Qt would compare every old block with every new one
            self.selectionModel().select(selection, QItemSelectionModel.SelectionFlag.ClearAndSelect)
            if len(rows):
                first = model.index(int(rows[0]), max(0, self.currentIndex().column()))
                self.selectionModel().setCurrentIndex(first, QItemSelectionModel.SelectionFlag.NoUpdate)
                self.scrollTo(first)
        finally:
            self._following = False

    def copy(self, with_header: bool = False) -> None:
        model, (rows, columns) = self.ordered, self.selected_grid()
        if rows:
            header = [[model.copied_header(column) for column in columns]] * with_header
            self._copying = self._copy_in_steps(rows, columns, [cells_as_text(header)])
            self._copy_more()

    def _copy_in_steps(self, rows: list[int], columns: list[int], parts: list[str]) -> Iterator[bool]:
        """A hundred thousand rows take seconds to write out, and the window must not stall for that long."""
        step = max(1, _CELLS_A_STEP // len(columns))
        for first in range(0, len(rows), step):
            if first:
                yield True
            cells = [[self.ordered.exact(row, column) for column in columns] for row in rows[first : first + step]]
            parts.append(cells_as_text(cells, QLocale().decimalPoint()))
        QGuiApplication.clipboard().setText("".join(parts))

    def _copy_more(self) -> None:
        if next(self._copying, False):
            self.viewport().setCursor(Qt.CursorShape.BusyCursor)
            QTimer.singleShot(0, self, self._copy_more)
        else:
            self.viewport().unsetCursor()

    def finish_copying(self) -> None:
        for _ in self._copying:
            pass

    def fill_menu(self, menu: QMenu) -> None:
        menu.addAction("Copy", self.copy)
        menu.addAction("Copy with headers", lambda: self.copy(with_header=True))
        menu.addAction("Select all", self.selectAll)

    def handles(self, event: QKeyEvent) -> bool:
        return event.matches(QKeySequence.StandardKey.Copy) or event.matches(QKeySequence.StandardKey.SelectAll)

    def event(self, event: QEvent) -> bool:
        # While a table has the focus these keys are its own, not the map's or the menu's.
        if event.type() == QEvent.Type.ShortcutOverride and isinstance(event, QKeyEvent) and self.handles(event):
            event.accept()
            return True
        return super().event(event)

    def keyPressEvent(self, event: QKeyEvent) -> None:
        if event.matches(QKeySequence.StandardKey.Copy):
            rows, columns = self.selected_grid()
            self.copy(with_header=len(rows) == len(self.ordered.order) and len(columns) == self.ordered.columnCount())
        else:
            super().keyPressEvent(event)

    def contextMenuEvent(self, event: QContextMenuEvent) -> None:
        menu = QMenu(self)
        menu.setAttribute(Qt.WidgetAttribute.WA_DeleteOnClose)
        self.fill_menu(menu)
        menu.popup(event.globalPos())

    def selectionChanged(self, selected: QItemSelection, deselected: QItemSelection) -> None:
        if selected.count() + deselected.count() > _MOST_BLOCKS_TRACED:
            self.viewport().update()  # far quicker than working out where each block lies
        else:
            super().selectionChanged(selected, deselected)
        if not self._following:
            self.rows_picked.emit()

    def selected_blocks(self) -> list[tuple[int, int, int, int]]:
        """(top, bottom, left, right) of each selected rectangle, as it is shown."""
        selection = self.selectionModel().selection()
        blocks = (selection.at(number) for number in range(selection.count()))
        return [(block.top(), block.bottom(), block.left(), block.right()) for block in blocks]
