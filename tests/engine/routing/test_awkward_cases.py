"""Cases that have tripped other tools, each with an answer worked out by hand."""

import math

import pytest

from tests.networks import build, sample
from twinpath.engine.control import Control
from twinpath.engine.errors import InputError
from twinpath.engine.network.edit import rename_node
from twinpath.engine.network.elements import Demand
from twinpath.engine.routing.audit import audit
from twinpath.engine.routing.evaluate import evaluate_pair
from twinpath.engine.routing.largest import largest_separation
from twinpath.engine.routing.pair import best_pair
from twinpath.engine.routing.result import PairQuery
from twinpath.engine.routing.sentences import pair_notes, pair_sentences

DEGREE_KM = 6371 * math.pi / 180
APART = PairQuery(goal="geodiverse", distance_km=50)
DIAMOND = {"s": (0, 0), "a": (2, 1), "b": (2, -1), "t": (4, 0)}


def stated(*links):
    return [(ends[0], ends[1], {"availability": availability}) for ends, availability in links]


def nodes_of(pair):
    return {"".join(path.nodes) for path in pair.paths}


@pytest.mark.parametrize("query", [PairQuery(), PairQuery(node_disjoint=True), APART])
def test_two_parallel_links_are_a_pair(query):
    pair = best_pair(build(DIAMOND, stated(("st", 0.9), ("ts", 0.99))), "s", "t", query)
    assert [path.links for path in pair.paths] == [("1",), ("0",)]
    assert pair.unavailability == pytest.approx(0.001)
    assert (pair.shared_links, pair.separation_km, pair.optimal) == ((), 0, True)


def test_the_shortest_path_blocks_every_partner():
    links = stated(("sa", 0.999), ("ab", 0.999), ("bt", 0.999), ("sb", 0.9), ("at", 0.9))
    pair = best_pair(build(DIAMOND, links), "s", "t")
    assert nodes_of(pair) == {"sat", "sbt"}
    assert pair.unavailability == pytest.approx((1 - 0.999 * 0.9) ** 2)


def test_neighbours_are_as_far_apart_as_the_detour_is_from_their_link():
    pair = best_pair(build(DIAMOND, ["st", "sa", "at"]), "s", "t", APART)
    assert nodes_of(pair) == {"st", "sat"}
    assert pair.separation_km == pytest.approx(DEGREE_KM)
    assert [*pair.closest_deg[0], *pair.closest_deg[1]] == pytest.approx([2, 0, 2, 1])


def test_the_best_routes_may_meet_at_an_inner_node_unless_that_is_ruled_out():
    links = stated(("sa", 0.99), ("sa", 0.99), ("at", 0.99), ("at", 0.99), ("sb", 0.9), ("bt", 0.9))
    meeting = best_pair(build(DIAMOND, links), "s", "t")
    assert (meeting.shared_nodes, meeting.shared_links, meeting.separation_km) == (("a",), (), 0)
    assert meeting.unavailability == pytest.approx((1 - 0.99**2) ** 2)
    for query in (PairQuery(node_disjoint=True), APART):
        assert nodes_of(best_pair(build(DIAMOND, links), "s", "t", query)) == {"sat", "sbt"}


def test_a_bridge_is_in_series_and_is_named():
    links = stated(("sa", 0.9), ("at", 0.9), ("sb", 0.9), ("bt", 0.9), ("tu", 0.99))
    project = build({**DIAMOND, "u": (6, 0)}, links)
    pair = best_pair(project, "s", "u", APART)
    assert (pair.shared_links, pair.shared_nodes) == (("4",), ("t",))
    assert pair.unavailability == pytest.approx(1 - 0.99 * (1 - 0.19**2))
    assert pair.separation_km == best_pair(project, "s", "t", APART).separation_km > 50
    assert "t–u" in pair_notes(pair, project.network)[0]


def test_a_tree_has_one_route():
    pair = best_pair(build(DIAMOND, stated(("sa", 0.9), ("at", 0.8), ("ab", 0.5))), "s", "t", APART)
    assert nodes_of(pair) == {"sat"}
    assert pair.unavailability == pytest.approx(0.28)
    assert (pair.shared_links, pair.separation_km, pair.distance_lowered) == (("0", "1"), 0, True)


def test_no_route_is_said_and_an_audit_carries_on():
    project = build(DIAMOND, ["sa", "sa", "bt"])
    pair = best_pair(project, "s", "t", APART)
    assert (pair.paths, pair.unavailability, pair.separation_km) == ((), 1, None)
    assert pair_sentences(pair, project.network) == ["No route joins s and t."]
    assert largest_separation(project, "s", "t").separation_km is None
    result = audit(project, APART, 0.9)
    assert [bool(pair.paths) for pair in result.pairs] == [True, False, False, False, False, True]
    assert result.below_target == 4


def test_networks_without_links_or_nodes_can_be_audited():
    assert audit(build(DIAMOND, []), APART, 0.9).below_target == 6
    assert audit(build({}, []), APART, 0.9).below_target == 0


def test_source_equal_to_target_is_refused():
    with pytest.raises(InputError, match="both s"):
        best_pair(build(DIAMOND, ["st"]), "s", "S")


def test_links_of_zero_length():
    positions = {**DIAMOND, "x": (0, 0), "y": (0, 0)}
    pair = best_pair(build(positions, ["sx", "xy", "ys", "xa", "at", "yb", "bt"]), "s", "t", APART)
    assert nodes_of(pair) == {"sxat", "sybt"}
    assert pair.unavailability == pytest.approx(
        best_pair(build(DIAMOND, ["sa", "at", "sb", "bt"]), "s", "t").unavailability
    )
    assert (pair.separation_km, pair.optimal) == (0, True)


def test_a_link_that_never_fails():
    pair = best_pair(build(DIAMOND, stated(("st", 1.0), ("sa", 0.9), ("at", 0.9))), "s", "t")
    assert (pair.unavailability, pair.optimal) == (0, True)


def test_links_across_the_antimeridian_measure_as_anywhere_else():
    moved = {name: ((lon + 178.5 + 180) % 360 - 180, lat) for name, (lon, lat) in DIAMOND.items()}
    here, there = (best_pair(build(nodes, ["sa", "at", "sb", "bt"]), "s", "t", APART) for nodes in (DIAMOND, moved))
    assert there.unavailability == pytest.approx(here.unavailability)
    assert there.separation_km == pytest.approx(here.separation_km)


def test_a_link_over_the_pole():
    pair = best_pair(build({"s": (0, 88), "t": (180, 88), "a": (90, 89)}, ["st", "sa", "at"]), "s", "t", APART)
    assert pair.paths[0].length_km == pytest.approx(4 * DEGREE_KM)
    assert pair.separation_km == pytest.approx(DEGREE_KM)


def test_the_end_radius_sees_a_shared_duct_that_the_published_rule_does_not():
    # Both links leave s along the equator for one degree before they part.
    duct = {"via_deg": ((1.0, 0.0),)}
    links = [("s", "a", duct), "at", ("s", "b", duct), "bt"]

    def separation_km(radius_km):
        return largest_separation(build(DIAMOND, links, end_radius_km=radius_km), "s", "t").separation_km

    assert separation_km(0) > 100
    assert separation_km(50) == 0
    # Past the duct, the routes are nearest where they leave the disc around s.
    offset = (math.sqrt(2 * (143 / DEGREE_KM) ** 2 - 1) - 1) / 2
    assert separation_km(143) == pytest.approx(2 * offset * DEGREE_KM, rel=1e-3)
    assert separation_km(1000) is None


def test_each_demand_has_its_own_requirements():
    from msgspec.structs import replace

    demands = (Demand("21", "34"), Demand("34", "21", 0.999999, 0.0))
    result = audit(replace(sample("germany50"), demands=demands), APART, 0.9999)
    assert [(pair.source, pair.distance_km) for pair in result.pairs] == [("21", 50), ("34", 0)]
    assert result.misses.tolist() == [False, True]


@pytest.mark.parametrize("stop", ["time limit", "cancelled"])
def test_a_stopped_search_gives_its_best_with_a_bound(stop):
    project, query = sample("germany50"), PairQuery(goal="geodiverse", distance_km=80)
    exact = best_pair(project, "Hamburg", "Muenchen", query)
    control = Control(0 if stop == "time limit" else None)
    if stop == "cancelled":
        control.cancel()
    pair = best_pair(project, "Hamburg", "Muenchen", query, control)
    assert (pair.optimal, pair.stop_reason, len(pair.paths)) == (False, stop, 2)
    assert 0 < pair.bound <= exact.unavailability


def test_an_audit_out_of_time_still_answers_every_pair_and_a_cancelled_one_says_what_is_missing():
    project, query = sample("germany50"), PairQuery(goal="geodiverse", distance_km=80)
    hurried = audit(project, query, control=Control(0))
    assert (len(hurried.pairs), hurried.optimal, hurried.stop_reason) == (1225, False, "time limit")
    control = Control()
    control.cancel()
    cancelled = audit(project, query, control=control)
    assert (cancelled.unchecked, cancelled.optimal, cancelled.stop_reason) == (1225, False, "cancelled")


def test_given_routes_are_evaluated_or_refused():
    project = build(DIAMOND, stated(("sa", 0.9), ("at", 0.9), ("ab", 0.8), ("bt", 0.8)))
    pair = evaluate_pair(project, "s", "t", ["0", "2", "3"], ["0", "1"])
    assert pair.unavailability == pytest.approx(1 - 0.9 * (1 - 0.36 * 0.1))
    assert (pair.optimal, pair.shared_links) == (False, ("0",))
    for links, message in ((["0", "3"], "breaks at a"), (["0", "2"], "ends at b"), (["0", "0"], "passes s twice")):
        with pytest.raises(InputError, match=message):
            evaluate_pair(project, "s", "t", links, ["0", "1"])


def test_more_pairs_than_memory_holds_are_refused_at_once():
    with pytest.raises(InputError, match="1,124,250 pairs of nodes"):
        audit(build({str(node): (0, 0) for node in range(1500)}, []))


def test_a_team_given_by_name_follows_a_renaming():
    project = build({"a": (0, 0), "b": (1, 1), "c": (9, 0), "d": (4, -5)}, ["ab", "bc", "cd", "da"])
    for depot in ("b", "d"):
        named = rename_node(project, depot, "Depot")
        by_name, by_id = (best_pair(named, "a", "c", PairQuery(teams=(team,))) for team in ("Depot", depot))
        assert by_name.unavailability == by_id.unavailability
