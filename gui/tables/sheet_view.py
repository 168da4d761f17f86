"""Typing, pasting and clearing in a table of the project. Each is one undo step, made whole or not at all."""

from collections.abc import Callable, Sequence

from PySide6.QtCore import Qt, Signal
from PySide6.QtGui import QGuiApplication, QKeyEvent, QKeySequence
from PySide6.QtWidgets import (
    QAbstractItemDelegate,
    QMenu,
    QWidget,
)

from ...engine.errors import InputError
from ...engine.quantities import count_text
from ..document import Document
from .clipboard import text_as_cells
from .editors import CellEditors
from .fields import Field
from .ordered import Index
from .paste import Place, pasted_edits
from .sheet_model import SheetModel
from .sheets import CellEdit, Sheet
from .view import TableView

_CLEARING = (Qt.Key.Key_Delete, Qt.Key.Key_Backspace)
_COMMANDS = Qt.KeyboardModifier.ControlModifier | Qt.KeyboardModifier.AltModifier | Qt.KeyboardModifier.MetaModifier
_ARROW_PX = 36


def edit_name(sheet: Sheet, field: Field, count: int) -> str:
    """For the undo history: "Set upgrade cost of 3 links"."""
    return f"Set {field.title.lower()} of {count_text(count, sheet.noun)}"


class SheetView(TableView):
    refused = Signal(str)
    accepted = Signal(str)
    """What was done, in words."""
    removal_asked = Signal()
    """Delete was pressed on whole rows."""

    def __init__(self, document: Document, model: SheetModel, name: str) -> None:
        super().__init__(model, name)
        self._document, self._model = document, model
        self._was_refused = False
        self.setItemDelegate(CellEditors(self))

    @property
    def sheet(self) -> Sheet:
        return self._model.sheet

    def enter(self, index: Index, text: str) -> None:
        """Gives the value to this cell and to the other selected cells of its column."""
        row, field = int(self._model.order[index.row()]), self.sheet.fields[index.column()]
        rows = [other for other, column in self.selected_cells() if column == index.column()]
        rows = rows if row in rows else [row]
        self._apply(edit_name(self.sheet, field, len(rows)), lambda: [CellEdit(row, field, text) for row in rows])

    def paste(self) -> None:
        self.finish_copying()
        cursor, sheet = self.currentIndex(), self.sheet
        top, left = max(0, cursor.row()), max(0, cursor.column())
        if blocks := self.selected_blocks():
            top = min(block[0] for block in blocks)
            left = left if self._whole_rows() else min(block[2] for block in blocks)
        place = Place(self._cells_to_fill(), self._model.order[top:].tolist(), sheet.fields[left:])
        text = QGuiApplication.clipboard().text()
        self._apply(f"Paste into {sheet.noun}s", lambda: pasted_edits(sheet, text_as_cells(text), place))

    def clear_cells(self) -> None:
        cells = [(row, field) for row, field in self._cells_to_fill() if field.editable]
        if cells:
            self._apply(f"Clear {count_text(len(cells), 'cell')}", lambda: [CellEdit(*cell, "") for cell in cells])

    def fill_menu(self, menu: QMenu) -> None:
        cursor, rows = self.currentIndex(), self.selected_grid()[0]
        if rows and cursor.isValid() and (field := self.sheet.fields[cursor.column()]).editable:
            menu.addAction(edit_name(self.sheet, field, len(rows)), lambda: self.edit(cursor))
            menu.addAction("Clear", self.clear_cells)
            menu.addSeparator()
        super().fill_menu(menu)
        menu.addAction("Paste", self.paste)
        if rows:
            menu.addSeparator()
            menu.addAction(f"Delete {count_text(len(rows), self.sheet.noun)}", self.removal_asked.emit)

    def handles(self, event: QKeyEvent) -> bool:
        typing = bool(event.text().strip()) and event.text().isprintable() and not event.modifiers() & _COMMANDS
        own = event.matches(QKeySequence.StandardKey.Paste) or event.key() in (*_CLEARING, Qt.Key.Key_F2)
        return typing or own or super().handles(event)

    def keyPressEvent(self, event: QKeyEvent) -> None:
        if self.state() == self.State.EditingState:
            super().keyPressEvent(event)
        elif event.matches(QKeySequence.StandardKey.Paste):
            self.paste()
        elif event.key() in _CLEARING and self._whole_rows():
            self.removal_asked.emit()
        elif event.key() in _CLEARING:
            self.clear_cells()
        else:
            super().keyPressEvent(event)

    def closeEditor(self, editor: QWidget, hint: QAbstractItemDelegate.EndEditHint) -> None:
        """As in a spreadsheet, Enter goes on to the next row, unless the value was refused."""
        super().closeEditor(editor, hint)
        cursor = self.currentIndex()
        below = cursor.siblingAtRow(cursor.row() + 1)
        entered = hint == QAbstractItemDelegate.EndEditHint.SubmitModelCache and not self._was_refused
        self._was_refused = False
        if entered and below.isValid() and len(self.selected_grid()[0]) == 1:
            self.setCurrentIndex(below)

    def sizeHintForColumn(self, column: int) -> int:
        """Wide enough for whatever may be chosen in it later."""
        field, nodes = self.sheet.fields[column], self.sheet.project.network.nodes
        if field.choices is not None:
            return max(map(self.fontMetrics().horizontalAdvance, field.choices.values())) + _ARROW_PX
        longest = max((node.label for node in nodes), key=len, default="") if field.kind == "node" else ""
        return max(super().sizeHintForColumn(column), self.fontMetrics().horizontalAdvance(f"{longest}M"))

    def _whole_rows(self) -> bool:
        return len(self.selected_grid()[1]) == len(self.sheet.fields)

    def _cells_to_fill(self) -> list[tuple[int, Field]]:
        """The map selects whole rows, and then the cursor says which column is meant."""
        fields, column = self.sheet.fields, self.currentIndex().column()
        if self._whole_rows():
            return [(row, fields[max(0, column)]) for row in self.selected_grid()[0]]
        return [(row, fields[column]) for row, column in self.selected_cells()]

    def _apply(self, name: str, edits_of: Callable[[], Sequence[CellEdit]]) -> None:
        try:
            edits = edits_of()
            project = self.sheet.edited(edits)
        except InputError as error:
            self._was_refused = self.state() == self.State.EditingState
            self.refused.emit(f"{error} Nothing was changed.")
            return
        changed = project is not self.sheet.project
        self._document.edit(name, project)
        done = f"Set {count_text(len(edits), 'cell')}." if len(edits) > 1 else ""
        self.accepted.emit(done if changed else "The values are the same as before.")
