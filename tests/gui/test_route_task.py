import pytest
from msgspec.structs import replace
from PySide6.QtCore import QPoint, Qt
from PySide6.QtTest import QTest

from tests.gui.driving import open_project, press, type_into, wait_for_jobs, wait_until
from tests.gui.map.mouse import LEFT, click
from tests.networks import build, sample
from twinpath.engine.network.edit import delete, update_network, update_settings
from twinpath.engine.quantities import length_text, risk_text, separation_text
from twinpath.engine.routing import pair as pair_module
from twinpath.engine.routing.largest import largest_separation
from twinpath.engine.routing.pair import best_pair
from twinpath.engine.routing.result import PairQuery
from twinpath.engine.routing.to_json import pair_json
from twinpath.gui.map.overlays import Callout, Heat, RouteLine
from twinpath.gui.panels.route.task import HAZARDS, ROUTES

GERMANY = sample("germany50")
CHAIN = build({"a": (6, 47), "b": (10, 51), "c": (14, 47), "d": (15, 52)}, ["ab", "bc"])


@pytest.fixture
def task(window):
    return window.find_task("Route")


def on_map(window, kind, owner=ROUTES):
    return [overlay for overlay in window.map.overlays(owner) if isinstance(overlay, kind)]


def drawn_links(window):
    return [line.links for line in on_map(window, RouteLine)]


def links(pair):
    return [route.links for route in pair.paths]


def ask(window, project, source, target, **settings):
    open_project(window, update_settings(project, source=source, target=target, **settings))


def test_two_clicks_light_up_both_routes_with_their_figures(window, task):
    open_project(window, GERMANY)
    click(window.map, "Berlin")
    assert not drawn_links(window)
    assert window.map.hint.text() == "Now click the target node."
    click(window.map, "Freiburg")
    wait_for_jobs(window)

    pair = best_pair(GERMANY, "Berlin", "Freiburg", PairQuery(goal="geodiverse", distance_km=80))
    assert drawn_links(window) == links(pair) == links(window.result.result)
    assert [line.stroke.dash for line in on_map(window, RouteLine)] == ["solid", "dashed"]
    assert on_map(window, Callout)[0].text == f"{separation_text(pair.separation_km)} apart"
    assert "Proven best." in task.answer.text()
    assert task.figures.routes.rows["Length"] == [length_text(route.length_km) for route in pair.paths]
    largest = largest_separation(GERMANY, "Berlin", "Freiburg")
    assert task.figures.pair.rows["Largest possible"] == [separation_text(largest.separation_km)]


def test_figures_copy_as_cells_explain_their_rows_and_wrap(window, task, qapp):
    open_project(window, GERMANY)
    sheet, stops = task.figures.routes, task.figures.stops
    sheet.copy_action.trigger()
    lengths = [length_text(route.length_km) for route in window.result.result.paths]
    assert qapp.clipboard().text().splitlines()[1].split("\t") == ["Length", *lengths]
    assert lengths[0] in sheet.accessibleName()
    assert (sheet.tip_at(2), sheet.tip_at(sheet.height() - 2)) == ("", "The share of time that it is up")
    assert stops.heightForWidth(300) > stops.heightForWidth(5000) == 2 * stops.fontMetrics().height() + 3


def test_typing_swapping_and_changing_the_goal_answer_again(window, task):
    open_project(window, GERMANY)
    type_into(task.inputs.source, "berlin")
    type_into(task.inputs.target, "Aachen")
    type_into(task.inputs.distance, "40")
    QTest.mouseClick(task.inputs.swap, LEFT)
    wait_for_jobs(window)
    assert drawn_links(window) == links(
        best_pair(GERMANY, "Aachen", "Berlin", PairQuery(goal="geodiverse", distance_km=40))
    )
    QTest.keyClick(task.inputs.goal, Qt.Key.Key_Up)
    QTest.mouseClick(task.inputs.node_disjoint, LEFT, pos=QPoint(6, task.inputs.node_disjoint.height() // 2))
    wait_for_jobs(window)
    assert window.result.result.query == PairQuery(node_disjoint=True)


def test_an_edit_takes_the_answer_away_at_once_and_answers_again(window, task):
    open_project(window, GERMANY)
    cut = drawn_links(window)[0][1]
    window.document.edit("Cut", delete(window.document.project, links=[cut]))
    assert (window.result, drawn_links(window), task.answer.state) == (None, [], "working")
    assert not task.figures.isEnabled()
    wait_for_jobs(window)
    assert len(drawn_links(window)) == 2
    assert cut not in sum(drawn_links(window), ())


def test_another_tasks_setting_does_not_search_again(window):
    open_project(window, GERMANY)
    pair = window.result.result
    window.document.edit_settings("Budget", budget=5.0)
    assert window.result.result is pair
    assert window.result.project is window.document.project


def test_leaving_the_task_clears_the_map_and_returning_restores_it(window):
    open_project(window, GERMANY)
    before = drawn_links(window)
    window.show_task("Audit")
    assert not window.map.overlays(ROUTES)
    window.show_task("Route")
    wait_for_jobs(window)
    assert drawn_links(window) == before


def test_italy_opens_with_the_safest_pair_beside_the_most_reliable(window, task):
    italy = sample("italy")
    open_project(window, italy)
    safest, reliable = (best_pair(italy, "Rome", "Bari", PairQuery(goal=goal)) for goal in ("safest", "reliable"))
    assert safest.joint_failure_probability < reliable.joint_failure_probability
    assert drawn_links(window) == links(safest) + links(reliable)
    risks = [risk_text(pair.joint_failure_probability, pair.probability_basis) for pair in (safest, reliable)]
    assert task.figures.comparison.rows["Joint risk"] == risks
    assert on_map(window, Heat, HAZARDS)
    window.document.edit_settings("Goal", goal="reliable")
    assert not window.map.overlays(HAZARDS)


@pytest.mark.parametrize(
    ("ends", "schematic", "goal", "words"),
    [
        ("ad", False, "reliable", "No route joins a and d."),
        ("aa", False, "reliable", "Source and target are both a."),
        ("ac", False, "reliable", "Both routes use a–b and b–c"),
        ("ac", False, "safest", "rests on an assumption"),
        ("ac", True, "reliable", "this network is a schematic"),
    ],
)
def test_awkward_questions_get_plain_answers(window, task, ends, schematic, goal, words):
    ask(window, update_network(CHAIN, schematic=schematic), *ends, goal=goal)
    assert words in task.answer.text()


def test_a_hard_pair_shows_its_best_so_far_and_keeps_it_when_stopped(window, task, monkeypatch):
    def endless(project, source, target, query, control):
        while not control.should_stop():
            control.run(lambda: None)
        return replace(easy, optimal=False, bound=None, stop_reason=control.stop_reason(False))

    easy = best_pair(CHAIN, "a", "c")
    monkeypatch.setattr(pair_module, "best_pair", endless)
    window.document.replace(update_settings(CHAIN, source="a", target="c"))
    wait_until(lambda: "Still searching" in task.answer.text(), 60)
    assert drawn_links(window) == links(easy)
    assert window.result is None
    window.jobs.stop()
    wait_for_jobs(window)
    assert "Not proven best (stopped early)" in task.answer.text()
    assert window.result.result.paths == easy.paths


def test_a_published_method_answers_and_a_kept_result_brings_it_back(window, task):
    ask(window, GERMANY, "0", "3", goal="reliable")
    task.advanced.choose("suurballe")
    wait_for_jobs(window)
    kept = window.result.result
    assert kept.query.method == "suurballe"
    open_project(window, GERMANY)
    window.kept_viewers["pair"](pair_json(kept))
    wait_for_jobs(window)
    assert drawn_links(window) == links(kept)
    assert (task.inputs.source.value, task.advanced.method.name) == ("0", "suurballe")


@pytest.mark.parametrize("by", ["button", "map"])
def test_a_suggested_link_is_added_with_a_click_and_gives_its_gain(window, task, by):
    ask(window, CHAIN, "a", "c")
    type_into(task.suggestions.longest, "2000")
    wait_for_jobs(window)
    best = task.suggestions.shown[0]
    if by == "button":
        QTest.mouseClick(task.suggestions.add_buttons[0], LEFT)
    else:
        click(window.map, tuple(task.suggestions.numbers_deg[0]))
    wait_for_jobs(window)
    assert window.result.result.unavailability == best.pair.unavailability
    assert not task.suggestions.shown
    press(window, "Ctrl+Z")
    assert window.document.project.network == CHAIN.network
