import json

import pytest
from msgspec.structs import replace
from PySide6.QtCore import Qt
from PySide6.QtTest import QTest

from tests.gui import driving
from tests.networks import build, move_node, sample
from twinpath.engine.geo.sphere import distance_km
from twinpath.engine.hazard.events import RiskGroup
from twinpath.engine.hazard.files.opening import read_hazard
from twinpath.engine.hazard.layers import TableLayer, links_digest
from twinpath.engine.hazard.to_json import what_if_json
from twinpath.engine.hazard.what_if import what_if
from twinpath.engine.network import edit
from twinpath.gui.map.overlays import Heat, Links, RouteLine

LEFT = Qt.MouseButton.LeftButton
SQUARE = build({"a": (10, 40), "b": (12, 40), "c": (12, 42), "d": (10, 42)}, ["ab", "bc", "cd", "da"])


def opened(window, project, page="layers"):
    task = window.find_task("Hazards")
    window.document.replace(project)
    window.show_task(task)
    QTest.mouseClick(task.tabs, LEFT, pos=task.tabs.tabRect(task.pages.index(getattr(task, page))).center())
    driving.wait_for_jobs(window)
    return getattr(task, page)


def click(window, *places, modifier=Qt.KeyboardModifier.NoModifier):
    for place in places:
        QTest.mouseClick(window.map, LEFT, modifier, window.map.pixel_of(place))
    driving.wait_for_jobs(window)


def drag(window, start, end):
    first, last = window.map.pixel_of(start), window.map.pixel_of(end)
    QTest.mousePress(window.map, LEFT, pos=first)
    for at in ((first + last) / 2, last):
        QTest.mouseMove(window.map, at)
    QTest.mouseRelease(window.map, LEFT, pos=last)
    driving.wait_for_jobs(window)


def choose(menu, title):
    (action,) = [action for action in menu.actions() if action.text().startswith(title)]
    action.trigger()


def click_cell(rows, row, column=0):
    QTest.mouseClick(rows.viewport(), LEFT, pos=rows.visualRect(rows.model().index(row, column)).center())


def set_cell(window, rows, row, column, text):
    accepted = rows.model().setData(rows.model().index(row, column), text)
    driving.wait_for_jobs(window)
    return accepted


def failing(window):
    (values,) = window.map.overlays("hazards/links")
    return {link: chance for link, chance in values.values.items() if chance}


def test_italy_shows_its_hazard_and_rome_to_bari(window):
    page = opened(window, sample("italy"), "pair")
    assert any(isinstance(overlay, Heat) for overlay in window.map.overlays("hazards/backdrop"))
    legends = {overlay.legend for overlay in window.map.overlays("hazards/routes") if isinstance(overlay, RouteLine)}
    assert legends == {f"{pair}: route {number}" for pair in ("Safest", "Most reliable") for number in (1, 2)}
    figures = page.risk.figures.model()
    assert [figures.index(0, column).data() for column in range(3)] == ["Risk", "0.275 %", "0.386 %"]
    assert "Unavoidable" in page.answer.text()

    click_cell(page.risk.disasters, 0)
    (broken,) = [overlay for overlay in window.map.overlays("hazards/disaster") if isinstance(overlay, Links)]
    assert all(set(path.links) & set(broken.ids) for path in window.result.result.paths)

    window.show_task("Route")
    assert not any(window.map.overlays(f"hazards/{owner}") for owner in ("backdrop", "routes", "disaster"))


def test_drawing_reshaping_and_undoing_a_circle(window):
    page = opened(window, SQUARE)
    assert "assumption" in page.answer.text()
    choose(page.add_menu, "Draw a circle")
    drag(window, (11, 40.2), (11, 40.6))
    (circle,) = page.layer.regions
    assert distance_km(circle.centre_deg, (11, 40.2)) < 2
    assert (circle.radius_km, failing(window)) == (pytest.approx(44.5, abs=2), {"0": 1})

    drag(window, circle.centre_deg, (11.9, 41))
    assert failing(window) == {"1": 1}
    drag(window, page.tool.handles()[1], (11.9, 42.1))
    assert set(failing(window)) == {"0", "1", "2"}
    for _ in range(3):
        window.document.undo()
    assert window.document.project == SQUARE


def test_drawing_a_polygon_and_adding_and_removing_a_corner(window):
    page = opened(window, SQUARE)
    choose(page.add_menu, "Draw a polygon")
    click(window, (10.5, 40.5), (11.5, 40.5), (11, 41.5), (10.5, 40.5))
    assert (len(page.layer.regions[0].polygons_deg[0][0]), failing(window)) == (3, {})
    drag(window, page.tool.handles()[1], (11, 39.9))
    assert (len(page.layer.regions[0].polygons_deg[0][0]), failing(window)) == (4, {"0": 1})
    corner = window.map.pixel_of(page.tool.handles()[2])
    for send in (QTest.mouseClick, QTest.mouseDClick, QTest.mouseRelease):
        send(window.map, LEFT, pos=corner)
    driving.wait_for_jobs(window)
    assert failing(window) == {}

    click(window, (11.7, 41.7))
    assert page.tool.handles() == []
    click(window, (11, 41))
    assert len(page.tool.handles()) == 6


def test_a_shared_risk_group_and_its_probability(window):
    page = opened(window, SQUARE)
    choose(page.add_menu, "Shared-risk group")
    assert "First select" in window.map.hint.text()
    click(window, (10, 41), (12, 41), modifier=Qt.KeyboardModifier.ShiftModifier)
    choose(page.add_menu, "Shared-risk group")
    QTest.keyClick(page.editor.chance, Qt.Key.Key_Down)
    assert set_cell(window, page.editor.events, 0, 1, "2 %")
    assert failing(window) == {"1": 0.02, "3": 0.02}
    assert not set_cell(window, page.editor.events, 0, 1, "2")
    assert "between 0 and 1" in page.editor.events.error
    driving.type_into(page.editor.fields["disasters_per_year"], "3")
    driving.wait_for_jobs(window)
    assert failing(window) == {"1": 0.06, "3": 0.06}

    choose(page.add_menu, "A disaster of a given radius")
    assert "cannot be added" in page.answer.text()
    assert not window.map.overlays("hazards/links")
    page.list.model().setData(page.list.model().index(1, 2), Qt.CheckState.Unchecked, Qt.ItemDataRole.CheckStateRole)
    assert set_cell(window, page.list, 0, 1, "2")
    assert failing(window) == {"1": 0.12, "3": 0.12}


def test_importing_filtering_and_exporting(window, tmp_path):
    page = opened(window, SQUARE)
    (tmp_path / "quakes.csv").write_text("lat,lon,mag,year\n40,11,6,1900\n42,11,6,2000\n,,6,2001\n")
    choose(page.add_menu, "From a file")
    driving.choose_file(window, tmp_path / "quakes.csv")
    assert failing(window) == {"0": 0.5, "2": 0.5}
    assert "Skipped 1 row without a position" in page.editor.notes.text()
    driving.type_into(page.editor.fields["first_year"], "1950")
    driving.type_into(page.editor.fields["last_year"], "1940")
    driving.wait_for_jobs(window)
    assert (failing(window), page.editor.fields["last_year"].text()) == ({"2": 1}, "")

    choose(page.export_menu, "Exact")
    driving.choose_file(window, tmp_path / "states.xml")
    assert read_hazard(tmp_path / "states.xml", SQUARE.network)[0].states == (RiskGroup(links=("2",), probability=1),)


def test_a_faulty_file_changes_nothing_and_an_ambiguous_one_asks(window, tmp_path):
    page = opened(window, SQUARE)
    circle = {"type": "Feature", "geometry": {"type": "Point", "coordinates": [11, 40]}}
    (tmp_path / "bad.json").write_text(json.dumps({**circle, "properties": {"radius_km": 5, "probability": 3}}))
    choose(page.add_menu, "From a file")
    driving.choose_file(window, tmp_path / "bad.json")
    assert "feature 1" in driving.answer(window, "OK")
    assert window.document.project == SQUARE

    (tmp_path / "circles.csv").write_text('lat,lon,radius_km\n40,11,"1,500"\n')
    choose(page.add_menu, "From a file")
    driving.choose_file(window, tmp_path / "circles.csv")
    driving.answer(window, "1500: thousands")
    driving.wait_for_jobs(window)
    assert page.layer.regions[0].radius_km == 1500


def test_a_stale_table_is_marked(window):
    layer = TableLayer(
        name="t", made_for=links_digest(SQUARE.network), states=(RiskGroup(links=("0",), probability=1),)
    )
    page = opened(window, replace(SQUARE, hazards=(layer,)))
    window.document.edit("Move", move_node(window.document.project, "a", 9, 40))
    assert "stale" in page.answer.text()
    assert "stale" in page.list.model().index(0, 0).data()


def test_dragging_the_disc_and_finding_the_worst_place(window):
    page = opened(window, SQUARE, "what_if")
    driving.type_into(page.radius, "30")
    click(window, (11, 40))
    assert (window.result.result.failed_links, window.result.result.lose_one) == (("0",), 6)
    drag(window, (11, 40), (12, 42))
    dragged = window.result.result
    assert (dragged.failed_nodes, dragged.lose_both) == (("c",), 3)
    assert dragged.losses == what_if(SQUARE, dragged.failure).losses
    click_cell(page.losses, 0)
    routes = [set(overlay.ids) for overlay in window.map.overlays("hazards/demand") if isinstance(overlay, Links)]
    assert sorted(routes, key=sorted) == [{"0", "1"}, {"2", "3"}]

    driving.type_into(page.radius, "100")
    QTest.mouseClick(page.worst_button, LEFT)
    driving.wait_for_jobs(window)
    assert window.result.result.lose_both == 5
    assert "Proven worst" in page.answer.text()

    window.show_task("Route")
    window.kept_viewers["what-if"](what_if_json(dragged))
    driving.wait_for_jobs(window)
    assert window.result.result == dragged


def test_failing_chosen_links_follows_edits(window):
    page = opened(window, SQUARE, "what_if")
    QTest.keyClick(page.mode, Qt.Key.Key_Down)
    click(window, (10, 41), (12, 41))
    assert (window.result.result.failed_links, window.result.result.cut_off) == (("1", "3"), 4)
    window.document.edit("Add", edit.add_link(SQUARE, "a", "c"))
    assert window.result is None
    driving.wait_for_jobs(window)
    assert window.result.result.cut_off == 0


def test_clicking_and_typing_my_routes(window):
    project = sample("italy")
    page = opened(window, project, "check")
    assert page.corridors.list.model().index(0, 0).data() == "Cagliari–Olbia, Cagliari–Olbia"
    clicks = ["Rome", "Naples", "Bari", "Rome", "Turin", "Florence", "Bologna", "Pescara", "Bari"]
    click(window, *(project.network.node(name).id for name in clicks))
    assert [field.text() for field in page.routes] == [
        "Rome > Naples > Bari",
        "Rome > Florence > Bologna > Pescara > Bari",
    ]
    assert "less downtime" in page.answer.text()

    before_km = window.result.result.separation_km
    driving.type_into(page.end_radius, "10")
    driving.wait_for_jobs(window)
    assert window.result.result.separation_km < 20 < before_km
    driving.type_into(page.routes[1], "Rome, Bari")
    driving.wait_for_jobs(window)
    assert "no link joins Rome and Bari" in page.answer.text()
    assert window.result is None


@pytest.mark.parametrize("project", [build({}, []), edit.update_network(SQUARE, schematic=True)])
def test_every_page_explains_itself_without_geography(window, project):
    for name in ("pair", "what_if", "check", "layers"):
        page = opened(window, project, name)
        assert page.answer.state in ("hint", "error")
        assert page.task.minimumSizeHint().width() <= 345


def test_an_empty_map_asks_for_a_network_and_leaves_no_radius_behind(window):
    usual_km = opened(window, SQUARE, "what_if").radius.value
    for name in ("pair", "check", "layers", "what_if"):
        page = opened(window, build({}, []), name)
        assert page.answer.text() == "Draw or open a network first."
    assert not page.worst_button.isEnabled()
    window.document.edit("Draw", SQUARE)
    driving.wait_for_jobs(window)
    assert page.radius.value == usual_km and page.worst_button.isEnabled()
