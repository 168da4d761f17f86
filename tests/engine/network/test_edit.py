import pytest

from tests.networks import build, move_node
from twinpath.engine.errors import InputError
from twinpath.engine.hazard.events import RiskGroup
from twinpath.engine.hazard.layers import GroupLayer
from twinpath.engine.network import edit
from twinpath.engine.network.elements import Demand
from twinpath.engine.network.project import SavedResult


@pytest.fixture
def triangle():
    project = build({"a": (0, 0), "b": (1, 0), "c": (0, 1)}, [("a", "b"), ("b", "c"), ("c", "a")])
    project = edit.changed(project, demands=(Demand("a", "b"), Demand("b", "c")))
    return edit.update_settings(project, source="a", target="b")


def test_deleting_a_node_takes_its_links_demands_and_role(triangle):
    after = edit.delete(triangle, nodes=["a"])
    assert [node.id for node in after.network.nodes] == ["b", "c"]
    assert [link.id for link in after.network.links] == ["1"]
    assert after.demands == (Demand("b", "c"),)
    assert (after.settings.source, after.settings.target) == (None, "b")


@pytest.mark.parametrize(
    "naming",
    [
        {"hazards": (GroupLayer(name="Ducts", groups=(RiskGroup(name="Duct", links=("1", "2")),)),)},
        {"saved_results": (SavedResult("Plan", {"upgraded": ["2"]}),)},
    ],
)
def test_a_new_link_does_not_inherit_what_named_a_deleted_one(triangle, naming):
    without = edit.delete(edit.changed(triangle, **naming), links=["2"])
    assert edit.add_link(without, "a", "b").network.links[-1].id not in {"0", "1", "2"}


def test_new_ids_avoid_every_spelling_in_use():
    project = build({"007": (0, 0), "8": (1, 0), "²": (2, 0), "9" * 30: (3, 0)}, [])
    assert edit.add_node(project, 5, 5).network.nodes[-1].id == "9"


def test_placing_a_node_ends_its_estimate(triangle):
    guessed = edit.update_nodes(triangle, {"a": {"estimated": True}})
    assert edit.rename_node(guessed, "a", "Alpha").network.node("a").estimated
    assert not move_node(guessed, "a", 3, 3).network.node("a").estimated


def test_derived_arrays_follow_an_edit(triangle):
    key = triangle.network.geometry_key
    assert move_node(triangle, "a", 3, 4).network.positions_deg[0].tolist() == [3, 4]
    assert edit.reshape_link(triangle, "0", [(0.5, -1)]).network.geometry_key != key
    assert edit.rename_link(triangle, "0", "Duct").network.geometry_key == key


@pytest.mark.parametrize(
    ("change", "message"),
    [
        (lambda project: edit.add_link(project, "a", "a"), "two different nodes"),
        (lambda project: edit.add_link(project, "a", "z"), "not a node"),
        (lambda project: move_node(project, "a", 0, 91), "latitude"),
        (lambda project: edit.add_node(project, float("nan"), 0), "longitude"),
        (lambda project: edit.update_links(project, {"0": {"upgrade_cost": -1.0}}), "upgrade_cost"),
        (lambda project: edit.update_links(project, {"9": {"name": "x"}}), "no link"),
        (lambda project: edit.update_nodes(project, {"a": {"id": "q"}}), "cannot change"),
        (lambda project: edit.update_settings(project, availability=1.0), "between 0 and 1"),
        (lambda project: edit.update_assumptions(project, mttr_hours=0.0), "above 0"),
    ],
)
def test_bad_edits_are_refused(triangle, change, message):
    with pytest.raises(InputError, match=message):
        change(triangle)
