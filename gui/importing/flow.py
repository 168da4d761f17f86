"""One import, from the chosen files to the opened project. Nothing changes until the user accepts it."""

from pathlib import Path
from typing import TYPE_CHECKING

from msgspec.structs import replace
from PySide6.QtCore import QObject
from PySide6.QtWidgets import QDialog

from ...engine.control import Control
from ...engine.errors import InputError
from ...engine.formats.features import SHAPEFILE_SIDECARS
from ...engine.formats.opening import Opened, open_network
from ...engine.formats.options import ImportOptions, Question
from ..preload import prepare_to_show
from ..widgets import show_message
from .hazards import Hazards, as_hazards, offer
from .question import QuestionDialog
from .review import ReviewDialog

if TYPE_CHECKING:
    from ..window import Window

_CHANNEL = "open"
_SIDECARS = (*SHAPEFILE_SIDECARS, ".qmd", ".qix", ".sbn", ".sbx")


class Import(QObject):
    def __init__(self, window: "Window", paths: list[Path], *, may_be_hazards: bool = True) -> None:
        super().__init__(window)
        self._window, self._may_be_hazards = window, may_be_hazards
        main_files = [p for p in paths if p.suffix.lower() not in _SIDECARS and not p.name.lower().endswith(".shp.xml")]
        self._paths = main_files or paths[:1]
        self._path, *others = self._paths
        self._first_options = self._options = ImportOptions(other_files=tuple(map(str, others)))
        self._opened: Opened | None = None
        self._review: ReviewDialog | None = None
        self._question: QuestionDialog | None = None
        self._is_reading = self._has_ended = False

    def read(self, options: ImportOptions | None = None) -> None:
        chosen, path = options or self._options, self._path
        network, may_be_hazards = self._window.document.project.network, self._may_be_hazards and not self._review

        def work(control: Control) -> Opened | Question | Hazards:
            outcome: Opened | InputError
            try:
                outcome = open_network(path, chosen)
            except InputError as error:
                outcome = error
            control.raise_if_cancelled()
            hazards = as_hazards(self._paths, network, chosen, outcome) if may_be_hazards else None
            control.raise_if_cancelled()
            if hazards is not None:
                return hazards
            if isinstance(outcome, Opened):
                prepare_to_show(outcome.project.network)
            if isinstance(outcome, Opened | Question):
                return outcome
            raise outcome

        self._is_reading = True
        if self._review:
            self._review.show_busy()
        self._window.jobs.start(
            _CHANNEL,
            work,
            lambda outcome: self._arrived(outcome, chosen),
            title=f"Reading {path.name}",
            on_error=self._failed,
            on_cancel=self._step_back,
            needs=None,
            reads_file=True,
        )

    def end(self) -> None:
        if self._has_ended:
            return
        self._has_ended = True
        if self._is_reading:
            self._window.jobs.discard(_CHANNEL)
        for dialog in (self._question, self._review):
            if dialog:
                dialog.reject()
                dialog.deleteLater()
        self.deleteLater()

    def _arrived(self, outcome: Opened | Question | Hazards, options: ImportOptions) -> None:
        self._is_reading = False
        if isinstance(outcome, Hazards):
            window, paths = self._window, self._paths
            self.end()
            offer(window, outcome, lambda: Import(window, paths, may_be_hazards=False).read(options))
            return
        if isinstance(outcome, Question):
            self._ask(outcome, options)
            return
        self._opened, self._options = outcome, options
        if self._review is None and all(note.kind == "read" for note in outcome.notes):
            self._accept()
            return
        if self._review is None:
            self._review = ReviewDialog(self._window, self._path.name)
            self._review.change_wanted.connect(self._change)
            self._review.tolerance_chosen.connect(lambda km: self.read(replace(self._options, tolerance_km=km)))
            self._review.reset_wanted.connect(lambda: self.read(self._first_options))
            self._review.accepted.connect(self._accept)
            self._review.rejected.connect(self.end)
        self._review.show_import(outcome, is_changed=options != self._first_options)
        self._review.open()

    def _change(self, option: str, value: str, why: str) -> None:
        if value and option == "columns":
            field, _, heading = value.partition("=")
            self.read(replace(self._options, columns=self._options.columns | {field: heading}))
        elif value:
            self.read(replace(self._options, **{option: value}))
        else:
            self._ask(Question(why, option), self._options)

    def _ask(self, question: Question, options: ImportOptions) -> None:
        def answered(code: int) -> None:
            self._question = None
            dialog.deleteLater()
            if code == QDialog.DialogCode.Accepted:
                self.read(dialog.answer())
            else:
                self._step_back()

        self._question = dialog = QuestionDialog(self._review or self._window, question, options, self._path)
        dialog.finished.connect(answered)
        dialog.open()

    def _failed(self, message: str) -> None:
        show_message(self._review or self._window, "Not opened", message)
        self._step_back()

    def _step_back(self) -> None:
        self._is_reading = False
        if self._review and self._opened and not self._has_ended:
            self._review.show_import(self._opened, is_changed=self._options != self._first_options)
        else:
            self.end()

    def _accept(self) -> None:
        assert self._opened
        window, path, opened = self._window, self._path, self._opened
        read = [f"Read {opened.summary} from {path.name} ({opened.format})."]
        read += [note.text for note in opened.notes if note.kind == "read"]
        if all(note.kind == "read" for note in opened.notes):
            read.append("Nothing was repaired or skipped.")

        def show_summary() -> None:
            window.files.remember(path)
            window.show_status(" ".join(read))

        self._review, review = None, self._review
        if review:
            review.deleteLater()
        self.end()
        # Answers to questions are work too, which would be lost with the window.
        window.open_project(opened.project, modified=self._options != self._first_options, on_opened=show_summary)
