"""Text that stays text. Qt reads anything like markup in a label or a tooltip as markup, unless told not to."""

import html

from PySide6.QtCore import QEvent, QSize, Qt
from PySide6.QtGui import QEnterEvent
from PySide6.QtWidgets import QFormLayout, QLabel, QSizePolicy, QWidget

_LONGEST_UNWRAPPED = 60


def plain_tip(text: str) -> str:
    """For ``setToolTip`` and ``ToolTipRole``: shows ``text`` as it is, and wraps it if it is long."""
    if not text:
        return ""
    spacing = "pre" if max(map(len, text.splitlines())) <= _LONGEST_UNWRAPPED else "pre-wrap"
    return f'<p style="white-space:{spacing}">{html.escape(text)}</p>'


def menu_text(text: str) -> str:
    """For menus, buttons and tabs, where "&" would mark a shortcut."""
    return " ".join(text.replace("&", "&&").split())


def plain_label(text: str = "", role: str = "", *, wrap: bool = True) -> QLabel:
    """``role`` is "heading", "muted", "good", "error" or "note"."""
    label = QLabel(text)
    label.setTextFormat(Qt.TextFormat.PlainText)
    label.setWordWrap(wrap)
    label.setProperty("role", role)
    return label


class FlowingLabel(QLabel):
    """Plain text that can be selected, wrapped to whatever width it is given: a long name never widens its panel."""

    def __init__(self, role: str = "") -> None:
        super().__init__(textFormat=Qt.TextFormat.PlainText, wordWrap=True)
        self.setProperty("role", role)
        policy = self.sizePolicy()
        policy.setHorizontalPolicy(QSizePolicy.Policy.Ignored)
        self.setSizePolicy(policy)

    def enterEvent(self, event: QEnterEvent) -> None:
        """Text that can be selected is several times slower to lay out, so it is that only under the pointer."""
        self.setTextInteractionFlags(Qt.TextInteractionFlag.TextSelectableByMouse)

    def leaveEvent(self, event: QEvent) -> None:
        if not self.hasSelectedText():
            self.setTextInteractionFlags(Qt.TextInteractionFlag.NoTextInteraction)

    def sizeHint(self) -> QSize:
        """Only the height for its width counts. Qt would lay the text out five times in search of a pleasing shape."""
        return QSize(0, self.fontMetrics().height())

    def minimumSizeHint(self) -> QSize:
        return self.sizeHint()


def set_role(widget: QWidget, role: str) -> None:
    """Choose a look from ``style_sheet``: a label's role, "primary" for a panel's main button, "card" for a frame."""
    if widget.property("role") != role:
        widget.setProperty("role", role)
        widget.style().unpolish(widget)
        widget.style().polish(widget)


def scale_font(widget: QWidget, factor: float, *, bold: bool = False) -> None:
    font = widget.font()
    font.setPointSizeF(font.pointSizeF() * factor)
    font.setBold(bold)
    widget.setFont(font)


def form_layout() -> QFormLayout:
    """A form with the spacing that all panels share."""
    form = QFormLayout()
    form.setContentsMargins(0, 0, 0, 0)
    form.setHorizontalSpacing(10)
    form.setVerticalSpacing(6)
    form.setFieldGrowthPolicy(QFormLayout.FieldGrowthPolicy.AllNonFixedFieldsGrow)
    return form


def add_row(form: QFormLayout, title: str, field: QWidget, tip: str = "") -> None:
    """Add a labelled input, with its accessible name and a tooltip that explains the term."""
    label = plain_label(title, wrap=False)
    label.setBuddy(field)
    field.setAccessibleName(field.accessibleName() or title.replace("&", ""))
    if tip:
        field.setAccessibleDescription(tip)
        for widget in (label, field):
            widget.setToolTip(plain_tip(tip))
    form.addRow(label, field)
