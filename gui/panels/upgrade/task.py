"""The Upgrade task: the cheapest links or teams that bring every demand up to its target."""

import time
from typing import Any

from PySide6.QtCore import QTimer
from PySide6.QtWidgets import QCheckBox, QHBoxLayout, QMenu, QPushButton

from ....engine.quantities import list_text
from ....engine.upgrade.result import Plan
from ...map.tools import MapEvent
from ...preload import build_plot_soon
from ...task import Task
from ...widgets import Answer, plain_label, plain_tip, set_role
from ...window import Window
from .by_hand import ToggleTool
from .demands import PlanDemands
from .drawing import PlanDrawing
from .inputs import UpgradeInputs
from .kept import is_plan_for, settings_of
from .planner import Planner
from .plot import ProgressPlot
from .purchases import PurchaseTable, upgrade_label

_PLOT_MS, _TABLE_MS = 250, 30
_FIRST_HINT = "Press Plan to find what to buy, or By hand to try upgrades yourself. Costs are in the tables below."


class UpgradeTask(Task):
    def __init__(self, window: Window, planner: Planner) -> None:
        super().__init__(window, "Upgrade", "mdi6.trending-up", "Plan the cheapest upgrades that meet a target")
        self.planner, self._map = planner, window.map
        self._drawing = PlanDrawing(window.map, planner)
        self._plan_shown: Plan | None = None
        self._shown_at_s = 0.0
        self.inputs = UpgradeInputs(self.document, self._first_budget)
        self.plan_button, self.stop_button = QPushButton("Plan"), QPushButton("Stop")
        self.hand_button = QPushButton("By hand")
        self.hand_button.setCheckable(True)
        self.answer, self.plot, self.why = Answer(_FIRST_HINT), ProgressPlot(), plain_label()
        self.purchases, self.demands = PurchaseTable(self.document), PlanDemands(self.document, self.jobs)
        self.show_costs = QCheckBox("Colour nodes by team cost")
        self._tool, self._plot_timer = ToggleTool(self._map, planner), QTimer(self, interval=_PLOT_MS)
        self._table_timer = QTimer(self, interval=_TABLE_MS)
        self._lay_out()
        planner.method = self.inputs.advanced.apply
        window.add_table(self.demands, "Under the plan", "Every demand before and after the plan, worst first")
        window.set_table_visible(self.demands, False)
        window.add_kept_viewer("plan", self._show_kept)
        self._map.add_menu_hook(self._fill_menu)
        self.document.replaced.connect(self._start_afresh)
        planner.changed.connect(self._show)
        self.plan_button.clicked.connect(self._plan)
        self.stop_button.clicked.connect(planner.stop)
        self.hand_button.toggled.connect(self._use_hand)
        self.show_costs.toggled.connect(self._draw)
        self.demands.pair_chosen.connect(self._reveal_routes)
        self.demands.explained.connect(self._explain)
        self.purchases.rows_picked.connect(self._bring_demands_forward)
        self._table_timer.timeout.connect(self._show_demands)
        self._plot_timer.timeout.connect(self._extend_plot)

    def activated(self) -> None:
        self.main_window.set_table_visible(self.demands, True)
        self._use_hand()
        self.planner.following = True
        self.planner.catch_up()
        self._show()
        build_plot_soon(self.jobs, "Upgrade", self._build_plot)

    def deactivated(self) -> None:
        self.planner.following = False
        self._plot_timer.stop()
        self._table_timer.stop()
        self._map.set_task_tool(None)
        self._drawing.clear()
        self.demands.show_plan(None)
        self.main_window.set_table_visible(self.demands, False)

    def choose_demand(self, source: str, target: str) -> None:
        if self.active:
            self.demands.choose_ends((source, target))

    def show_plan(self, plan: Plan) -> None:
        """Make a plan from elsewhere the current one. If it was made for other inputs, it is checked again."""
        self.main_window.show_task(self)
        self.inputs.advanced.set_query(plan.query)
        self.inputs.show_settings()
        self.document.edit_settings("Show a plan", **settings_of(plan.query))
        if is_plan_for(self.document.project, plan):
            self.planner.adopt(plan)
        else:
            self.planner.assess(plan.upgraded)

    def _lay_out(self) -> None:
        set_role(self.plan_button, "primary")
        buttons = QHBoxLayout()
        for button, tip in (
            (self.plan_button, "Search for the best plan. After that, each edit plans again from the current one."),
            (self.stop_button, "Stop searching, and keep the best plan so far."),
            (self.hand_button, "While this is on, a click on the map adds or drops an upgrade."),
        ):
            button.setToolTip(plain_tip(tip))
            buttons.addWidget(button)
        self.column.addWidget(self.inputs)
        self.column.addLayout(buttons)
        for widget in (self.show_costs, self.answer, self.plot, self.why, self.purchases):
            self.column.addWidget(widget)
        self.column.addStretch()
        self.why.setAccessibleName("Why the selected upgrade is in the plan")
        # Room for its usual two lines, so that the list does not move from under the pointer.
        self.why.setMinimumHeight(2 * self.why.fontMetrics().lineSpacing())
        self.purchases.hide()

    def _start_afresh(self) -> None:
        self.hand_button.setChecked(False)
        self.demands.show_plan(None)
        self.demands.choose_ends(None)
        self.demands.filter.clear()

    def _first_budget(self) -> float:
        return 0.0 if self.planner.plan is None else self.planner.plan.cost

    def _plan(self) -> None:
        self.hand_button.setChecked(False)
        self.planner.start()

    def _use_hand(self) -> None:
        self.planner.by_hand = self.hand_button.isChecked()
        if self.active:
            self._tool.update_hint()
            self._map.set_task_tool(self._tool if self.planner.by_hand else None)

    def _fill_menu(self, menu: QMenu, event: MapEvent) -> None:
        if self.active:
            self._tool.fill_menu(menu, event)

    def _show(self) -> None:
        if not self.active:
            return
        planner, plan, project = self.planner, self.planner.plan, self.document.project
        searching = planner.activity == "planning"
        had_focus = self.plan_button.hasFocus() or self.stop_button.hasFocus()
        self.plan_button.setEnabled(not searching and bool(project.network.links))
        self.hand_button.setEnabled(bool(project.network.links) or self.hand_button.isChecked())
        self.stop_button.setEnabled(searching)
        if had_focus:
            (self.stop_button if searching else self.plan_button).setFocus()
        self.show_costs.setVisible(planner.kind == "teams")
        self._tool.update_hint()
        self._map.refresh_tool()
        streaming, first_found = searching and plan is not None, self._plan_shown is None
        if plan is not self._plan_shown:
            self._plan_shown, self._shown_at_s = plan, time.monotonic()
        with self.laying_out_once():
            if plan is None:
                self._tell_of_no_plan()
            else:
                self._tell(plan)
                self.purchases.show_plan(project, plan, planner.added)
            self.purchases.setEnabled(plan is not None)
            self.purchases.setVisible(bool(planner.upgraded) and (plan is not None or self.purchases.isVisible()))
            self.why.setVisible(not self.purchases.isHidden())
            if not streaming:
                self._extend_plot()
        # Panel, plot, table and map filled in one turn of the event loop would be felt, so a search spreads them out.
        if streaming:
            for timer in (self._table_timer, self._plot_timer):
                if not timer.isActive():
                    timer.start()
            self._draw()
            if first_found:
                self._map.hold_picture()
        else:
            self._plot_timer.stop()
            self._show_demands()
        self.publish(project, None if searching else plan)

    def _show_demands(self) -> None:
        self._table_timer.stop()
        planner, was_empty = self.planner, self.demands.pairs is None
        self.demands.show_plan(planner.plan, "Working…" if planner.activity != "idle" else "There is no plan yet.")
        self._draw()
        if was_empty and planner.plan is not None and planner.activity == "planning":
            self._map.hold_picture()

    def _tell(self, plan: Plan) -> None:
        from ....engine.upgrade.sentences import plan_notes, plan_sentences

        network, planner = self.document.project.network, self.planner
        sentences = plan_sentences(plan, network)
        for word, ids in (("Added", planner.added), ("Dropped", planner.dropped)):
            if ids:
                sentences.append(f"{word}: {list_text([upgrade_label(network, planner.kind, i) for i in ids], 3)}.")
        notes = [*filter(None, [planner.error]), *plan_notes(plan, network)]
        self.answer.show_answer(
            sentences, notes, "Looking for a better plan…" if planner.activity == "planning" else ""
        )

    def _tell_of_no_plan(self) -> None:
        planner = self.planner
        if planner.error:
            self.answer.show_error(planner.error)
        elif planner.activity != "idle":
            self.answer.show_working("Planning…" if planner.activity == "planning" else "Checking every demand…")
        elif planner.wanted:
            self.answer.show_hint("Stopped before there was an answer. Press Plan to search again.")
        else:
            self.answer.show_hint(_FIRST_HINT if self.document.project.network.links else "Add some links first.")

    def _build_plot(self) -> None:
        self.plot.build()
        self._extend_plot()

    def _extend_plot(self) -> None:
        planner, plan = self.planner, self.planner.plan
        if plan is not None and not planner.made_by_hand:
            waited_s = time.monotonic() - self._shown_at_s if planner.activity == "planning" else 0.0
            self.plot.show_history(plan.history, plan.seconds + waited_s)
        else:
            self.plot.clear(keep_room=planner.activity == "planning")

    def _explain(self, text: str) -> None:
        self.why.setText(text or "Select an upgrade, here or on the map, to see which demands need it.")
        set_role(self.why, "" if text else "muted")
        self._draw()

    def _bring_demands_forward(self) -> None:
        self.main_window.frame.tables.setCurrentWidget(self.demands)

    def _draw(self) -> None:
        if self.active:
            node_costs = self.show_costs.isChecked() and self.planner.kind == "teams"
            self._drawing.show(self.document.project, self.demands.chosen, node_costs)

    def _reveal_routes(self) -> None:
        self._draw()
        if (pair := self.demands.chosen) is not None:
            self._map.reveal([pair.source, pair.target], [link for route in pair.paths for link in route.links])

    def _show_kept(self, kept: dict[str, Any]) -> None:
        def read(_: object) -> Plan:
            from ....engine.upgrade.to_json import plan_from_json

            return plan_from_json(kept)

        self.jobs.start("kept plan", read, self.show_plan, title="Reading the plan", needs=None)
