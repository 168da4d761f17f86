"""A titled box that opens and closes."""

from PySide6.QtCore import Qt, Signal
from PySide6.QtWidgets import QLayout, QToolButton, QVBoxLayout, QWidget

from ..theme import theme


class Collapsible(QWidget):
    """``content`` is a widget or a layout; without one, put a layout on ``body``."""

    toggled = Signal(bool)

    def __init__(self, title: str, content: QWidget | QLayout | None = None, *, expanded: bool = False) -> None:
        super().__init__()
        self.body = content if isinstance(content, QWidget) else QWidget()
        if isinstance(content, QLayout):
            self.body.setLayout(content)
        self.button = QToolButton()
        self.button.setProperty("role", "section")
        self.button.setText(title)
        self.button.setAccessibleName(title)
        self.button.setCheckable(True)
        self.button.setChecked(expanded)
        self.button.setToolButtonStyle(Qt.ToolButtonStyle.ToolButtonTextBesideIcon)
        layout = QVBoxLayout(self)
        layout.setContentsMargins(0, 0, 0, 0)
        layout.setSpacing(4)
        layout.addWidget(self.button)
        layout.addWidget(self.body)
        self._show_body(expanded)
        self.button.toggled.connect(self._show_body)

    @property
    def expanded(self) -> bool:
        return self.button.isChecked()

    def _show_body(self, expanded: bool) -> None:
        self.button.setIcon(theme.icon("mdi6.chevron-down" if expanded else "mdi6.chevron-right", "muted"))
        self.body.setVisible(expanded)
        self.toggled.emit(expanded)
