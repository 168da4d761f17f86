"""The Audit task in the real window."""

import pytest
from PySide6.QtCore import Qt
from PySide6.QtTest import QTest
from PySide6.QtWidgets import QApplication

from tests.gui.driving import open_project, press, spin, type_into, wait_for_jobs, wait_until
from tests.gui.tables.cells import click, click_header, page_of, shown, type_in_cell
from tests.gui.tables.ring import ring, unavailability
from tests.networks import sample
from twinpath.engine.network.edit import add_node, changed, update_settings
from twinpath.engine.network.elements import Demand
from twinpath.engine.routing.table import PairTable
from twinpath.engine.routing.to_json import audit_json
from twinpath.gui.map.overlays import RouteLine
from twinpath.gui.panels.audit import task as audit_task

LEFT = Qt.MouseButton.LeftButton


def audit_of(window, project):
    window.show_task("Audit")
    open_project(window, project)
    return window.task


def listed(task):
    return ["".join(ends) for ends in zip(shown(task.page.table, "From"), shown(task.page.table, "To"), strict=True)]


def drawn_routes(window):
    return {line.legend: "".join(line.nodes) for line in window.map.overlays("audit") if isinstance(line, RouteLine)}


def click_cell(task, source, target):
    places = [task.matrix.grid.nodes.tolist().index("ABCD".index(end)) for end in (source, target)]
    QTest.mouseClick(task.matrix, LEFT, pos=task.matrix.cell_rect(*places).center().toPoint())
    return places


def test_pairs_are_listed_worst_first_and_a_click_shows_one(window):
    # Opposite corners are down 3.96e-4 of the time, and neighbours 2.97e-4.
    task = audit_of(window, ring(0.99965))
    assert task.answer.text().startswith("Below 99.965 %: 2 of 6 pairs.")
    assert set(listed(task)[:2]) == {"AC", "BD"}
    assert shown(task.page.table, "Result") == ["Below"] * 2 + ["Meets"] * 4
    click_header(task.page.table, "To")
    assert listed(task)[0] == "AB"
    click(task.page.table, 0, "From")
    assert drawn_routes(window) == {"Route 1": "AB", "Route 2": "ADCB"}
    assert window.result.result.below_target == 2


def test_the_matrix_marks_the_misses_and_is_worked_by_mouse_and_keys(window):
    task = audit_of(window, ring(0.99965))
    row, column = click_cell(task, "B", "D")
    assert sorted(drawn_routes(window).values()) == ["BAD", "BCD"]
    assert [listed(task)[index.row()] for index in task.page.table.selectionModel().selectedRows()] == ["BD"]
    assert task.matrix.describe(row, column) == "B–D\n99.96 %, below target"
    assert (task.matrix.grid.shade > 3).sum() == 4
    click_cell(task, *("ABCD"[node] for node in task.matrix.grid.nodes[:2]))
    press(window, "Right")
    assert set(task.page.chosen_ends) == {"ABCD"[task.matrix.grid.nodes[place]] for place in (0, 2)}


def test_an_edit_withdraws_the_answer_at_once_and_brings_a_new_one(window):
    task = audit_of(window, ring(0.99965))
    type_into(task.target, "99.99%")
    assert (window.result, task.page.pairs, task.answer.state) == (None, None, "working")
    wait_for_jobs(window)
    assert task.answer.text().startswith("Below 99.99 %: 6 of 6 pairs.")
    type_in_cell(page_of(window, "Links").view, 0, "Availability", "1")
    wait_for_jobs(window)
    assert task.answer.text().startswith("Below 99.99 %: 5 of 6 pairs.")


def test_demands_have_their_own_targets_and_one_without_a_route_says_so(window):
    project = add_node(ring(0.99965), 5, 5, "Island")
    demands = (Demand("A", "B", 0.9999), Demand("A", "C", 0.999), Demand("A", project.network.nodes[-1].id))
    task = audit_of(window, changed(project, demands=demands))
    assert list(zip(listed(task), shown(task.page.table, "Result"), strict=True)) == [
        ("AIsland", "Below"),
        ("AB", "Below"),
        ("AC", "Meets"),
    ]
    assert shown(task.page.table, "Note")[0] == "No route joins these nodes."
    click(page_of(window, "Demands").view, 1, "From")
    assert sorted(drawn_routes(window).values()) == ["ABC", "ADC"]


def test_a_plan_is_shown_before_and_after(window):
    task = audit_of(window, ring(0.99975))
    window.find_task("Upgrade").planner.assess(["0"])
    wait_for_jobs(window)
    pairs = task.page.pairs
    for row in range(6):
        assert pairs.before[row] == pytest.approx(unavailability(*pairs.ids(row)))
        assert pairs.unavailability[row] == pytest.approx(unavailability(*pairs.ids(row), twins=["0"]))
    assert "0 of 6 pairs with the plan.\nWithout it: 6." in task.answer.text()
    shade = task.matrix.grid.shade
    assert all(shade[far, near] > 3 >= shade[near, far] for far in range(4) for near in range(far))
    row, column = click_cell(task, "A", "C")
    assert all(legend.startswith("After" if row < column else "Before") for legend in drawn_routes(window))
    task.with_plan.setFocus()
    press(window, "Space")
    wait_for_jobs(window)
    assert task.answer.text().startswith("Below 99.975 %: 6 of 6 pairs.")


def test_a_large_audit_waits_to_be_asked_and_builds_no_result_for_a_row(window, monkeypatch):
    monkeypatch.setattr(audit_task, "_MOST_PAIRS_UNASKED", 100)
    built, page = [], PairTable._page
    monkeypatch.setattr(PairTable, "_page", lambda *given: built.append(given[-1] - given[-2]) or page(*given))
    task = audit_of(window, update_settings(sample("germany50"), goal="reliable"))
    assert (task.answer.text(), window.result) == ("Press Audit to check 1,225 pairs.", None)
    QTest.mouseClick(task.run_button, LEFT)
    wait_for_jobs(window)
    click_header(task.page.table, "Availability")
    click(task.page.table, 0, "From")
    QApplication.clipboard().clear()
    press(window, "Ctrl+A")
    press(window, "Ctrl+C")
    wait_until(QApplication.clipboard().text, 10)
    header, *rows = [line.split("\t") for line in QApplication.clipboard().text().splitlines()]
    availabilities = [float(row[header.index("Availability")]) for row in rows]
    assert (len(rows), availabilities) == (1225, sorted(availabilities))
    QTest.keyClicks(task.page.filter, "berlin")
    spin()
    assert task.page.count.text() == "49 of 1,225 pairs"
    assert sum(built) < 20


def test_a_kept_audit_comes_back_with_its_inputs(window):
    task = audit_of(window, ring(0.99965))
    kept = audit_json(window.result.result)
    type_into(task.target, "0.9")
    window.show_task("Upgrade")
    window.kept_viewers["audit"](kept)
    wait_for_jobs(window)
    assert window.task is task
    assert task.answer.text().startswith("Below 99.965 %: 2 of 6 pairs.")
