"""Importing hazard files and exporting failure tables."""

from functools import partial
from pathlib import Path
from typing import TYPE_CHECKING

from PySide6.QtWidgets import QFileDialog, QInputDialog

from ....engine.control import Control
from ....engine.formats.options import AUTOMATIC, ImportOptions, Question
from ....engine.hazard.combine import failure_states
from ....engine.hazard.layers import HazardLayer
from ....engine.hazard.picture import hazard_picture
from ....engine.network.edit import changed
from ...widgets import ask

if TYPE_CHECKING:
    from .layers_page import LayersPage

_FILTERS = [
    "Hazard files (*.geojson *.json *.kml *.kmz *.shp *.zip *.gpkg *.csv *.txt *.dat *.xlsx *.xls *.xml *.twinpath)",
    "All files (*)",
]


def import_layers(page: "LayersPage") -> None:
    dialog = page.main_window.files.dialog("Add a hazard from a file", _FILTERS)
    dialog.setFileMode(QFileDialog.FileMode.ExistingFile)
    dialog.fileSelected.connect(lambda path: read_file(page, Path(path)))
    dialog.open()


def read_file(page: "LayersPage", path: Path, options: ImportOptions = AUTOMATIC) -> None:
    network = page.document.project.network

    def work(_: Control) -> tuple[HazardLayer, ...] | Question:
        from ....engine.hazard.files.opening import read_hazard

        try:
            layers = read_hazard(path, network, options)
        except Question as question:
            return question
        # This fills the caches that the panel's description of them would otherwise fill on the GUI thread.
        hazard_picture(layers)
        return layers

    def done(layers: tuple[HazardLayer, ...] | Question) -> None:
        if isinstance(layers, Question):
            _settle(page, path, options, layers)
        else:
            page.add_layers(layers)

    page.task.jobs.start(f"hazard file {path}", work, done, title=f"Reading {path.name}", needs=None, reads_file=True)


def _settle(page: "LayersPage", path: Path, options: ImportOptions, question: Question) -> None:
    def answered(value: str) -> None:
        read_file(page, path, changed(options, **{question.option: value}))

    if question.choices:
        choices = {text: partial(answered, value) for value, text in question.choices.items()}
        ask(page, "Reading a hazard file", str(question), {**choices, "Cancel": None})
        return
    dialog = QInputDialog(page)
    dialog.setWindowTitle("Reading a hazard file")
    dialog.setLabelText("The coordinates are not degrees. Name their system, like EPSG:3857:")
    dialog.textValueSelected.connect(answered)
    dialog.finished.connect(dialog.deleteLater)
    dialog.open()


def export_table(page: "LayersPage", *, cumulative: bool) -> None:
    project, window = page.document.project, page.main_window

    def write(path: str, control: Control) -> str:
        from ....engine.hazard.files.published import write_failure_table

        write_failure_table(failure_states(project, control), project.network, path, cumulative=cumulative)
        return f"Wrote {path}"

    def chosen(path: str) -> None:
        title = "Exporting the failure table"
        window.jobs.start(title, partial(write, path), window.show_status, title=title, needs="routes")

    dialog = window.files.dialog("Export the failure table", ["Failure table (*.xml)"])
    dialog.setAcceptMode(QFileDialog.AcceptMode.AcceptSave)
    dialog.setDefaultSuffix("xml")
    dialog.fileSelected.connect(chosen)
    dialog.open()
