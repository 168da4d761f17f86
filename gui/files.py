"""New, Open, Save and Save As. Files are read and written off the GUI thread."""

import os
import re
from collections.abc import Callable
from pathlib import Path
from typing import TYPE_CHECKING

from PySide6.QtCore import QObject, Qt, QTimer
from PySide6.QtWidgets import QApplication, QFileDialog, QToolButton

from ..engine.control import Control
from ..engine.errors import InputError
from ..engine.network.network import Network
from ..engine.network.project import Project
from ..engine.network.project_file import SUFFIX, is_project, read_project, save_project
from ..engine.network.samples import sample_path
from .preload import prepare_to_show
from .theme import theme
from .widgets import ValueField, ask, show_message

if TYPE_CHECKING:
    from .window import Window

Then = Callable[[], object]

_PROJECT_FILTER = f"Twinpath projects (*{SUFFIX})"
_SNIFFED_BYTES = 4096
# Where Qt draws the file dialog itself, its arrows are black in any theme.
_DIALOG_ARROWS = {
    "backButton": "mdi6.arrow-left",
    "forwardButton": "mdi6.arrow-right",
    "toParentButton": "mdi6.arrow-up",
}


class Files(QObject):
    def __init__(self, window: "Window") -> None:
        super().__init__(window)
        self._window, self._document, self._preferences = window, window.document, window.preferences
        self.importer: Callable[[list[Path]], object] | None = None
        """Takes over files that are not projects, from File > Open, a drop or the command line.

        It gets all that were chosen together. It ends with ``window.open_project`` and ``files.remember(path)``.
        """
        self.name_filters = ["All files (*)", _PROJECT_FILTER]
        """For the Open dialog; the first is the default."""
        self._projects_opened = 0
        self._document.replaced.connect(self._count_project)

    def new(self) -> None:
        self._window.open_project(Project(Network()))

    def choose_and_open(self) -> None:
        dialog = self.dialog("Open a project or a network", self.name_filters)
        dialog.setFileMode(QFileDialog.FileMode.ExistingFiles)
        dialog.accepted.connect(lambda: self.open(*dialog.selectedFiles()))
        dialog.open()

    def open(self, *sources: str | Path) -> None:
        """Open a project, a sample by its name, or files for the importer."""
        if not sources:
            return
        paths = [Path(source).absolute() for source in sources]
        sample = None if os.path.exists(paths[0]) else sample_path(str(sources[0]))  # noqa: PTH110 (never raises)
        path, importing = sample or paths[0], self.importer is not None

        def read(control: Control) -> Project | None:
            project = _read_if_project(path, len(paths)) if importing else read_project(path)
            if project is not None:
                prepare_to_show(project.network)
            return project

        def opened(project: Project | None) -> None:
            if project is None:
                assert self.importer
                self.importer(paths)
            elif sample:
                self._window.open_project(project)
            else:
                self._window.open_project(project, path, on_opened=lambda: self.remember(path))

        self._window.jobs.start(
            "open",
            read,
            opened,
            title=f"Opening {path.name}",
            on_error=lambda message: show_message(self._window, "Not opened", message),
            needs=None,
            reads_file=True,
        )

    def save(self, then: Then | None = None) -> None:
        """``then`` is called only if the project was written."""
        if self._document.path is None:
            self.save_as(then)
        else:
            self.save_to(self._document.path, then)

    def save_as(self, then: Then | None = None) -> None:
        dialog = self.dialog("Save the project", [_PROJECT_FILTER])
        dialog.setAcceptMode(QFileDialog.AcceptMode.AcceptSave)
        dialog.setDefaultSuffix(SUFFIX.removeprefix("."))
        dialog.selectFile(str(self._document.path or re.sub(r'[\\/:*?"<>|]', "-", self._document.title) + SUFFIX))
        dialog.accepted.connect(lambda: self.save_to(Path(dialog.selectedFiles()[0]), then))
        dialog.open()

    def save_to(self, path: Path, then: Then | None = None) -> None:
        _commit_typing()
        project, projects_opened = self._document.project, self._projects_opened

        def saved(_: None) -> None:
            self.remember(path)
            self._window.show_status(f"Saved {path}")
            if projects_opened == self._projects_opened:
                self._document.mark_saved(project, path)
                if then:
                    # Asks again if there was an edit while the file was being written.
                    self.after_asking(then)

        def failed(message: str) -> None:
            advice = "Your work is still open. Use Save As to save it somewhere else."
            show_message(self._window, "Not saved", f"{message}\n\n{advice}")

        self._window.jobs.start(
            f"save {path}", lambda _: save_project(project, path), saved, title="", on_error=failed, needs=None
        )

    def has_unsaved_changes(self) -> bool:
        _commit_typing()
        return self._document.modified

    def after_asking(self, then: Then, *, soon: bool = False) -> None:
        """Call ``then`` unless it would lose unsaved changes that the user wants to keep."""
        if not self.has_unsaved_changes():
            then()
            return
        # With `soon`, the question is gone before `then` closes the window that owns it.
        discard = (lambda: QTimer.singleShot(0, self, then)) if soon else then
        question = f"Save the changes to {self._document.title}?\n\nThey will be lost otherwise."
        choices = {"&Save": lambda: self.save(then), "&Discard": discard, "Cancel": None}
        ask(self._window, "Unsaved changes", question, choices)

    def remember(self, path: Path) -> None:
        """Put a file first under Open Recent, and start the next file dialog in its folder."""
        self._preferences.set_recent_files([path, *self._preferences.recent_files])
        self._preferences.set_text("folder", str(path.parent))

    def dialog(self, title: str, name_filters: list[str]) -> QFileDialog:
        """A file dialog in the folder last used. Connect ``accepted``, then call ``open``."""
        dialog = QFileDialog(self._window, title, self._preferences.get_text("folder"))
        dialog.setAttribute(Qt.WidgetAttribute.WA_DeleteOnClose)
        dialog.setNameFilters(name_filters)
        for name, icon in _DIALOG_ARROWS.items():
            if button := dialog.findChild(QToolButton, name):
                button.setIcon(theme.icon(icon))
        return dialog

    def _count_project(self) -> None:
        self._projects_opened += 1


def _commit_typing() -> None:
    if isinstance(field := QApplication.focusWidget(), ValueField):
        field.commit()


def _read_if_project(path: Path, files_chosen: int) -> Project | None:
    try:
        with path.open("rb") as file:
            claims_to_be_one = is_project(file.read(_SNIFFED_BYTES))
    except OSError:
        claims_to_be_one = False
    if not claims_to_be_one and path.suffix.lower() != SUFFIX:
        return None
    if files_chosen > 1:
        raise InputError(f"{path.name} is a whole project. Open it by itself.")
    return read_project(path)
