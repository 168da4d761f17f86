"""The main window: a frame that the modules in ``features`` fill."""

import importlib
import pkgutil
from collections.abc import Callable
from pathlib import Path
from typing import Any, NamedTuple

from PySide6.QtCore import QCoreApplication, QEvent, QSize, Qt, Signal
from PySide6.QtGui import QAction, QCloseEvent, QDragEnterEvent, QDropEvent
from PySide6.QtWidgets import QMainWindow, QToolBar, QWidget

from ..engine.network.project import Project
from . import features
from .actions import Action, Menus
from .autosave import Autosave
from .document import Document
from .errors import show_unexpected
from .files import Files
from .frame import Frame
from .garbage import GarbageCollector
from .jobs import Jobs
from .map.view import MapView
from .preferences import Preferences
from .status_bar import StatusBar
from .task import Task
from .theme import theme
from .widgets import show_message

_MESSAGE_MS = 8000
_LAYOUT_ROUNDS = 4  # a layout that changes asks its parent's to follow


class Published(NamedTuple):
    """An answer, with the project that it was computed from."""

    project: Project
    result: Any


class Window(QMainWindow):
    """Features use ``document``, ``jobs``, ``map``, ``files`` and the methods here.

    When another project is opened, every job that has a title is discarded and every result is dropped.
    """

    result_changed = Signal()
    task_changed = Signal()

    def __init__(self, user_folder: Path | None = None) -> None:
        super().__init__()
        self.preferences = Preferences(user_folder)
        theme.set_mode(self.preferences.theme_mode)
        self.document, self.jobs = Document(parent=self), Jobs(self)
        self.garbage = GarbageCollector(self.jobs)
        self.task: Task | None = None
        """The active task. None on the start page."""
        self.kept_viewers: dict[str, Callable[[dict[str, Any]], object]] = {}
        self._results: dict[Task | None, Published] = {}
        self._may_close = False
        # Connected before any feature is, so that what a feature starts on these signals is not undone.
        self.document.replaced.connect(self._start_afresh)
        self.document.changed.connect(self._drop_hidden_results)

        self.map = MapView(self.document)
        self.map.is_busy = lambda: self.jobs.status() is not None
        self.menus, self.status = Menus(self.menuBar()), StatusBar(self.jobs)
        self.setStatusBar(self.status)
        self.toolbar = QToolBar("Toolbar", movable=False, iconSize=QSize(20, 20))
        self.addToolBar(self.toolbar)
        self.files, self.autosave = Files(self), Autosave(self)
        self.frame = Frame(self)
        self.setAcceptDrops(True)
        self.setContextMenuPolicy(Qt.ContextMenuPolicy.NoContextMenu)
        self._install_features()

        self.frame.task_column.chosen.connect(self._activate)
        self.map.cursor_moved.connect(self.status.show_position)
        self.jobs.refused.connect(self.show_error)
        self.jobs.crashed.connect(self.show_unexpected)
        for signal in (self.document.changed, self.document.saved, self.document.selection_changed):
            signal.connect(self._refresh)
        for signal in (self.result_changed, self.task_changed):
            signal.connect(self._refresh)
        self.frame.restore_layout()
        self._refresh()

    def add_task(self, task: Task) -> None:
        self.frame.task_column.add(task)
        self.add_action(
            Action(
                task.title,
                "Tasks",
                f"Ctrl+{len(self.tasks)}",
                lambda: self.show_task(task, focus=True),
                task.tip,
                task.icon,
                checked=lambda: task.active,
                section=0,
            )
        )

    @property
    def tasks(self) -> list[Task]:
        return self.frame.task_column.tasks

    def find_task(self, title: str) -> Task:
        return {task.title: task for task in self.tasks}[title]

    def show_task(self, task: Task | str, *, focus: bool = False) -> None:
        """Bring a task to the front, by itself or by its title."""
        task = self.find_task(task) if isinstance(task, str) else task
        self.frame.task_column.tabs.setCurrentIndex(self.tasks.index(task))
        self.frame.show_workspace()
        self._activate(task)
        if focus:
            self.frame.task_column.focus_first_input()

    def add_table(self, table: QWidget, title: str, tip: str = "") -> None:
        """Add a tab to the dock at the bottom. Tabs come in the order of their features' ``ORDER``."""
        self.frame.add_table(table, title, tip)

    def show_table(self, table: QWidget) -> None:
        self.frame.show_table(table)

    def set_table_title(self, table: QWidget, title: str) -> None:
        self.frame.tables.setTabText(self.frame.tables.indexOf(table), title)

    def set_table_visible(self, table: QWidget, visible: bool) -> None:
        """For a table that only one task needs."""
        tables = self.frame.tables
        if not visible and tables.currentWidget() is table:
            tables.setCurrentIndex(0)
        self.frame.set_tab_visible(table, visible)

    def add_action(self, action: Action) -> QAction:
        entry = self.menus.add(action)
        if action.toolbar:
            self.frame.add_to_toolbar(entry, action)
        return entry

    def set_result(self, project: Project, result: object | None, task: Task | None = None) -> None:
        """Publish the answer of a task, by default the active one; None once it is stale."""
        if result is None:
            if self._results.pop(task or self.task, None) is None:
                return
        else:
            self._results[task or self.task] = Published(project, result)
        self.result_changed.emit()

    @property
    def result(self) -> Published | None:
        """The active task's answer, for export and for keeping."""
        return self._results.get(self.task)

    def add_kept_viewer(self, kind: str, show: Callable[[dict[str, Any]], object]) -> None:
        """``show(json)`` shows a kept result of this ``kind`` again, and brings its task to the front.

        It is called only while the network, assumptions, demands and hazards are as the result found them.
        """
        self.kept_viewers[kind] = show

    def open_project(
        self,
        project: Project,
        path: Path | None = None,
        *,
        modified: bool = False,
        on_opened: Callable[[], object] | None = None,
    ) -> None:
        """Ask about unsaved changes, then replace the project. ``path`` is only for a project file."""

        def replace() -> None:
            self.document.replace(project, path, modified=modified)
            self.show_workspace()
            self.map.hold_picture()  # a large network's tables take this turn of the event loop, and its map the next
            if on_opened:
                on_opened()

        self.files.after_asking(replace)

    def show_workspace(self) -> None:
        """Leave the start page for the map."""
        self.frame.show_workspace()
        self._activate(self.frame.task_column.current)

    def show_start_page(self) -> None:
        self._activate(None)
        self.frame.show_start_page()

    def paint_now(self) -> None:
        """Lay out and paint what has changed, in one pass, without waiting for the event loop."""
        for _ in range(_LAYOUT_ROUNDS):
            QCoreApplication.sendPostedEvents(None, QEvent.Type.LayoutRequest)
        QCoreApplication.sendPostedEvents(self, QEvent.Type.UpdateRequest)

    def show_status(self, text: str) -> None:
        """A passing message in the status bar."""
        self.status.showMessage(text, _MESSAGE_MS)

    def show_error(self, message: str) -> None:
        show_message(self, "Twinpath", message)

    def show_unexpected(self, error: BaseException) -> None:
        self.autosave.write_now()
        show_unexpected(self, error)

    def close_without_asking(self) -> None:
        self._may_close = True
        self.close()

    def closeEvent(self, event: QCloseEvent) -> None:
        if not self._may_close and self.files.has_unsaved_changes():
            event.ignore()
            self.files.after_asking(self.close_without_asking, soon=True)
            return
        self._may_close = True
        self.frame.save_layout()
        self.jobs.shut_down()
        self.autosave.shut_down()
        self.garbage.shut_down()
        event.accept()

    def dragEnterEvent(self, event: QDragEnterEvent) -> None:
        if any(url.isLocalFile() for url in event.mimeData().urls()):
            event.acceptProposedAction()

    def dropEvent(self, event: QDropEvent) -> None:
        # A move would let the file manager delete the original.
        event.setDropAction(Qt.DropAction.CopyAction)
        event.accept()
        self.files.open(*[url.toLocalFile() for url in event.mimeData().urls() if url.isLocalFile()])

    def _install_features(self) -> None:
        names = [module.name for module in pkgutil.iter_modules(features.__path__)]
        modules = [importlib.import_module(f"{features.__name__}.{name}") for name in names]
        for module in sorted(modules, key=lambda module: module.ORDER):
            module.install(self)

    def _activate(self, task: Task | None) -> None:
        if task is self.task or (task is not None and self.frame.on_start_page):
            return
        if self.task:
            self.task.active = False
            self.task.deactivated()
        self.task = task
        if task:
            task.active = True
            task.activated()
            self.map.hold_picture()  # a panel's first paint is slow enough by itself
        self.task_changed.emit()
        self.result_changed.emit()

    def _start_afresh(self) -> None:
        self.jobs.discard()
        self._results.clear()
        self.result_changed.emit()

    def _drop_hidden_results(self) -> None:
        self._results = {task: result for task, result in self._results.items() if task is self.task}

    def _refresh(self) -> None:
        self.setWindowTitle(f"{self.document.title.replace('[*]', '[*][*]')}[*] – Twinpath")
        self.setWindowModified(self.document.modified)
        self.menus.refresh()
