import pytest
from PySide6.QtCore import Qt
from PySide6.QtTest import QTest

from tests.gui import driving
from tests.networks import sample
from twinpath.engine.compare.to_json import comparison_json
from twinpath.gui.map.overlays import Links, RouteLine
from twinpath.gui.panels.advanced import AdvancedBox


@pytest.fixture
def germany50(window):
    project = sample("germany50", whole_km=True)
    driving.open_project(window, project)
    ends = {"source": project.network.node("Berlin").id, "target": project.network.node("Aachen").id}
    window.document.edit_settings("Choose", goal="reliable", availability=0.99998, distance_km=0.0, **ends)
    driving.wait_for_jobs(window)
    return window


def advanced(window, task, method=None):
    window.show_task(task)
    box = window.task.findChild(AdvancedBox)
    box.button.setChecked(True)
    if method:
        box.choose(method)
        wait_for_method(window, method)
    return box


def wait_for_method(window, method):
    driving.wait_for_jobs(window)
    driving.wait_until(lambda: window.result is not None and window.result.result.query.method == method, 60)


def legends(window):
    return [overlay.legend for overlay in window.map.picture().overlays]


def click_row(table, row):
    centre = table.visualRect(table.model().index(row, 0)).center()
    QTest.mouseClick(table.viewport(), Qt.MouseButton.LeftButton, pos=centre)


def test_ants_with_their_parameters_plot_and_pheromone(germany50):
    window = germany50
    window.document.edit_settings("Goal", goal="safest")
    box = advanced(window, "Route", "aco")
    field = box.parameters.fields["iterations"]
    driving.type_into(field, "0")
    assert "from 1 to" in field.error and field.value == 50
    driving.type_into(field, "12")
    wait_for_method(window, "aco")
    assert window.result.result.query.parameters == {"iterations": 12}
    assert box.extras.plot.isVisible() and len(box.extras.plot.plot.listDataItems()[-1].xData) == 12
    assert "Pheromone" in legends(window)
    box.extras.trails.setCurrentText("Hidden")
    assert "Pheromone" not in legends(window)
    box.parameters.reset_button.click()
    wait_for_method(window, "aco")
    assert window.result.result.query.parameters == {}

    window.document.edit_settings("Goal", goal="reliable")
    wait_for_method(window, "exact")
    assert not box.extras.isVisible()


def test_a_larger_set_of_routes_is_drawn(germany50):
    box = advanced(germany50, "Route", "dpsp")
    driving.type_into(box.parameters.fields["k"], "3")
    wait_for_method(germany50, "dpsp")
    assert "Route 3" in legends(germany50)


def test_a_click_on_a_row_shows_its_routes_until_the_problem_changes(germany50):
    window = germany50
    advanced(window, "Route").compare_button.click()
    driving.wait_for_jobs(window)
    task, comparison = window.task, window.result.result
    assert task.title == "Compare" and task.table.isVisible()
    task.table.sortByColumn(0, Qt.SortOrder.AscendingOrder)
    for place, row in enumerate(sorted(comparison.rows, key=lambda row: row.method)):
        click_row(task.table, place)
        drawn = [overlay.links for overlay in window.map.picture().overlays if isinstance(overlay, RouteLine)]
        assert drawn == [path.links for path in row.answer.paths] and row.title in task.picked.text()

    window.document.edit_settings("Goal", goal="geodiverse")
    assert window.result is None and task.model.rowCount() == 0 and task.inputs.methods.count() == 2
    assert not any(isinstance(overlay, RouteLine) for overlay in window.map.picture().overlays)
    window.document.undo()
    window.show_task("Route")
    assert not task.table.isVisible()
    window.kept_viewers["comparison"](comparison_json(comparison))
    assert window.task is task and task.model.rowCount() == 5
    window.show_start_page()
    assert not any(other.active for other in window.tasks)
    driving.open_project(window, sample("italy"))
    assert window.result is None and task.model.rowCount() == 0


def test_chosen_upgrade_methods(germany50):
    window = germany50
    window.show_task("Compare")
    task = window.task
    task.inputs.problem.setCurrentIndex(1)
    for row in range(task.inputs.methods.count()):
        task.inputs.methods.item(row).setCheckState(Qt.CheckState.Unchecked)
    task.run_button.click()
    assert task.answer.text() == "Tick at least one method."
    for row in (2, 5):
        task.inputs.methods.item(row).setCheckState(Qt.CheckState.Checked)
    task.run_button.click()
    driving.wait_for_jobs(window)
    rows = window.result.result.rows
    assert [(row.method, row.best) for row in rows] == [("mucag-count-cost", 594), ("ms-cost-count-wd", 947)]
    click_row(task.table, 1)
    (drawn,) = [overlay for overlay in window.map.picture().overlays if isinstance(overlay, Links)]
    assert set(drawn.ids) == set(rows[1].answer.upgraded)

    kept = comparison_json(window.result.result)
    task.inputs.methods.item(2).setCheckState(Qt.CheckState.Unchecked)
    task.inputs.methods.item(3).setCheckState(Qt.CheckState.Checked)
    window.kept_viewers["comparison"](kept)
    states = [task.inputs.methods.item(row).checkState() for row in range(task.inputs.methods.count())]
    assert [row for row, state in enumerate(states) if state == Qt.CheckState.Checked] == [2, 5]
    assert task.model.rowCount() == 2
