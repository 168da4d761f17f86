"""The Sweep task: what each extra nine, and each extra kilometre of separation, costs."""

from functools import partial
from typing import TYPE_CHECKING, Any

from PySide6.QtWidgets import QHBoxLayout, QPushButton

from ....engine.errors import InputError
from ....engine.network.project import Project
from ....engine.quantities import count_text
from ....engine.sweep.result import Cell, Point, Sweep
from ....engine.sweep.sentences import outcome_sentences, sweep_notes, sweep_sentences
from ....engine.sweep.to_json import sweep_from_json
from ...preload import build_plot_soon
from ...tables.view import TableView
from ...task import Task
from ...widgets import Answer, plain_label, plain_tip, set_role
from ..methods.tab import set_tab_visible
from ..upgrade.overlays import plan_overlays
from ..upgrade.task import UpgradeTask
from . import work
from .inputs import SweepInputs
from .plot import SweepPlot
from .table import PointsModel

if TYPE_CHECKING:
    from ...window import Window

_NAME, _LOOKING, _OPENING = "Sweep", "Sweep: saved cells", "Sweep: one plan"
_MOST_TABS = 6


class SweepTask(Task):
    """A sweep takes minutes, so it runs on while another task is in front."""

    def __init__(self, window: "Window") -> None:
        super().__init__(window, _NAME, tip="What each extra nine, and each extra kilometre of separation, costs")
        self.sweep: Sweep | None = None
        self.shown: Point | Cell | None = None
        self._picked: Point | Cell | None = None
        self._on_map: tuple[str, ...] | None = None
        self._basis = _rests_on(self.document.project)
        self.inputs, self.plot, self.answer = SweepInputs(window.preferences), SweepPlot(), Answer()
        self.run_button, self.open_button = QPushButton("Run sweep"), QPushButton("Open in Upgrade")
        self.caption, self.model = plain_label(), PointsModel()
        self.table = TableView(self.model, _NAME)
        self.table.setSelectionBehavior(TableView.SelectionBehavior.SelectRows)
        self.table.horizontalHeader().setStretchLastSection(False)
        set_role(self.run_button, "primary")
        self.open_button.setToolTip(plain_tip("Show this plan's purchases and routes, and work on from it."))
        buttons = QHBoxLayout()
        buttons.addWidget(self.run_button)
        buttons.addWidget(self.open_button)
        self.column.addWidget(self.inputs)
        self.column.addLayout(buttons)
        for widget in (self.plot, self.caption, self.answer):
            self.column.addWidget(widget)
        self.column.addStretch()

        self.run_button.clicked.connect(self.run_or_stop)
        self.open_button.clicked.connect(self._open_plan)
        self.inputs.changed.connect(self._start_over)
        self.plot.picked.connect(self._pick)
        self.table.rows_picked.connect(self._pick_row)
        self.document.changed.connect(self._project_changed)
        self.document.replaced.connect(self._start_over)
        self.jobs.changed.connect(self._name_button)
        window.task_changed.connect(self.place_tab)

    def place_tab(self) -> None:
        """The bar is nearly full, so the tab shows only in front, or while there is a sweep to go back to."""
        tabs, own = self.main_window.frame.task_column.tabs, self.main_window.tasks.index(self)
        others = sum(tabs.isTabVisible(tab) for tab in range(tabs.count()) if tab != own)
        has_sweep = self.sweep is not None or self.jobs.running(_NAME)
        set_tab_visible(self, self.active or (has_sweep and others < _MOST_TABS))

    def activated(self) -> None:
        self.main_window.show_table(self.table)
        build_plot_soon(self.jobs, _NAME, self.plot.build)
        if self.sweep is None and not self.jobs.running(_NAME):
            self._start_over()
        self._draw()
        self._publish()

    def deactivated(self) -> None:
        self.jobs.discard(_OPENING)
        self.main_window.map.clear_overlays(_NAME)
        self._on_map = None
        self.main_window.set_table_visible(self.table, False)

    def show_kept(self, fields: dict[str, Any]) -> None:
        sweep = sweep_from_json(fields)
        self.main_window.show_task(self)
        self.inputs.show_query(sweep.query)
        self._forget()
        self._show(sweep)

    def run_or_stop(self) -> None:
        if self.jobs.running(_NAME):
            self.jobs.stop(_NAME)
            return
        try:
            query, scheduler = self.inputs.accept()
        except InputError as error:
            self.answer.show_error(str(error))
            return
        fresh, folder = self.sweep is not None and self.sweep.complete, self.main_window.preferences.folder
        self.jobs.discard(_LOOKING)
        if fresh:
            self._forget()
        self.answer.show_working(f"Running {count_text(len(query.keys), 'cell')}…")
        self.jobs.start(
            _NAME,
            partial(work.run, self.document.project, query, folder, fresh, scheduler),
            self._show,
            title="Sweeping",
            on_partial=self._show,
            on_error=self._failed,
            on_cancel=self._start_over,
            needs=None if scheduler else "upgrade",
        )

    def _failed(self, message: str) -> None:
        self.answer.show_error(message)
        self._publish()

    def _start_over(self) -> None:
        """Show whatever an earlier run has saved for these inputs."""
        self._forget()
        try:
            query = self.inputs.query()
        except InputError as error:
            self.answer.show_error(str(error))
            return
        cells = count_text(len(query.keys), "cell")
        self.answer.show_hint(
            f"Plans an upgrade for every target and distance, and plots the costs: {cells} of up to "
            f"{query.cell_time_limit_s:g} s each. Finished cells are saved, so you can stop and resume."
        )
        if self.active:
            look = partial(work.look, self.document.project, query, self.main_window.preferences.folder)
            self.jobs.start(_LOOKING, look, self._show, title="", on_error=self._failed, needs=None)

    def _forget(self) -> None:
        for channel in (_NAME, _LOOKING, _OPENING):
            self.jobs.discard(channel)
        self._basis, self._picked = _rests_on(self.document.project), None
        self._show(None)

    def _show(self, sweep: Sweep | None) -> None:
        self.sweep = sweep
        self.model.show(sweep)
        self.table.fit_columns()
        self.plot.show_sweep(sweep)
        if sweep is not None:
            status = "Still running…" if self.jobs.running(_NAME) else "Click a point to see its plan on the map."
            self.answer.show_answer(sweep_sentences(sweep), sweep_notes(sweep), status)
        self._draw()
        self._publish()
        self._name_button()

    def _pick(self, outcome: Point | Cell) -> None:
        self._picked = outcome
        self._draw()

    def _pick_row(self) -> None:
        rows, _ = self.table.selected_grid()
        if self.sweep is not None and len(rows) == 1:
            self._pick(self.sweep.points[rows[0]])

    def _draw(self) -> None:
        sweep, picked, self.shown = self.sweep, self._picked, None
        overlays = []
        if sweep is not None:
            places = [point.place for point in sweep.points]
            row = places.index((picked or sweep.featured).place)
            self.shown = picked if isinstance(picked, Cell) else sweep.points[row]
            self.table.select_rows([row])
            self.caption.setText(f"On the map, {' '.join(outcome_sentences(sweep, self.shown))}")
            overlays = plan_overlays(self.document.project, sweep.query.upgrade_with, self.shown.upgraded)
        self.caption.setVisible(sweep is not None)
        self.open_button.setEnabled(sweep is not None)
        self.plot.ring(self.shown)
        # Most cells leave the plan on the map as it is, and painting the map again is the slow part.
        on_map = self.shown.upgraded if self.shown else None
        if self.active and on_map != self._on_map:
            self._on_map = on_map
            self.main_window.map.show_overlays(_NAME, overlays)
            if self.jobs.running(_NAME):
                self.main_window.map.hold_picture()  # plot, table and map in one turn of the event loop would be felt

    def _open_plan(self) -> None:
        upgrade = self.main_window.find_task("Upgrade")
        if self.sweep is not None and self.shown is not None and isinstance(upgrade, UpgradeTask):
            check = partial(work.whole_plan, self.document.project, self.sweep, self.shown)
            self.jobs.start(_OPENING, check, upgrade.show_plan, title="Finding the plan's routes", needs="upgrade")

    def _publish(self) -> None:
        self.publish(self.document.project, None if self.jobs.running(_NAME) else self.sweep)

    def _project_changed(self) -> None:
        if self._basis != _rests_on(self.document.project):
            self._start_over()

    def _name_button(self) -> None:
        idle = "Run sweep" if self.sweep is None else "Run again" if self.sweep.complete else "Resume"
        self.run_button.setText("Stop" if self.jobs.running(_NAME) else idle)


def _rests_on(project: Project) -> tuple[object, ...]:
    return project.network, project.assumptions, project.demands
