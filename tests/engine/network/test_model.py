import os

import numpy as np
import pytest
from msgspec.structs import replace

from tests.networks import build, random_project, sample
from twinpath.engine.errors import InputError
from twinpath.engine.network.availability import link_unavailability, link_upgrade_costs
from twinpath.engine.network.elements import Demand, Link, Node
from twinpath.engine.network.network import Network
from twinpath.engine.network.problems import find_problems
from twinpath.engine.network.project import Project
from twinpath.engine.network.project_file import decode_project, encode_project, read_project, save_project
from twinpath.engine.network.samples import SAMPLE_NAMES
from twinpath.engine.network.settings import Assumptions

A, B = Node("a", 0.0, 0.0), Node("b", 1.0, 0.0)


@pytest.mark.parametrize(
    ("make", "cause"),
    [
        (lambda: Node("a", 181.0, 0.0), "longitude"),
        (lambda: Node("a", 0.0, float("nan")), "latitude"),
        (lambda: Node("", 0.0, 0.0), "id must be text"),
        (lambda: replace(A, team_cost=-1.0), "team_cost"),
        (lambda: replace(A, upgrade="maybe"), "one of optional"),
        (lambda: Link("l", "a", "a"), "two different nodes"),
        (lambda: Link("l", "a", "b", availability=0.0), "availability"),
        (lambda: Link("l", "a", "b", length_km=float("inf")), "length_km"),
        (lambda: Demand("a", "b", 1.0), "between 0 and 1"),
        (lambda: Network((A, A)), "2 nodes have the id 'a'"),
        (lambda: Network((A,), (Link("l", "a", "b"),)), "ends at 'b'"),
        (lambda: Assumptions(team_speed_kmh=0.0), "above 0"),
    ],
)
def test_bad_values_are_refused_with_their_cause(make, cause):
    with pytest.raises(InputError, match=cause):
        make()


def test_a_node_is_found_by_id_then_by_name():
    names = {"1": "São Paulo", "2": "1", "3": "Springfield", "4": "springfield", "5": "El Paso"}
    network = Network(tuple(Node(node_id, 0.0, 0.0, name) for node_id, name in names.items()))
    assert [network.node(typed).id for typed in ("1", "SÃO PAULO", "sao paulo", "el_paso")] == ["1", "1", "1", "5"]
    with pytest.raises(InputError, match=r"id 3.*id 4"):
        network.node("Springfield")
    with pytest.raises(InputError, match="Did you mean El Paso"):
        network.node("El Passo")


def test_twins_and_teams_follow_the_model():
    project = build({"a": (0, 0), "b": (1, 0)}, [("a", "b", {"length_km": km}) for km in (160.0, 4000.0)])
    cuts_an_hour = [km / (450 * 8760) for km in (160, 4000)]
    assert link_unavailability(project) == pytest.approx([24 * cuts for cuts in cuts_an_hour])
    assert link_unavailability(project, twins=["0"])[0] == pytest.approx((24 * cuts_an_hour[0]) ** 2, rel=1e-12, abs=0)
    # A van needs longer than 24 hours on the long link, and a team never makes it worse.
    assert link_unavailability(project, teams=["a"]) == pytest.approx([3 * cuts_an_hour[0], 24 * cuts_an_hour[1]])
    assert link_unavailability(project, teams=["a", "b"])[0] == pytest.approx(2 * cuts_an_hour[0])
    assert link_upgrade_costs(replace(project, assumptions=Assumptions(cost_per_km=2.5))).tolist() == [400, 10000]


def test_a_schematic_without_lengths_says_what_it_lacks():
    project = build({"a": (0, 0), "b": (1, 0)}, ["ab"])
    with pytest.raises(InputError, match="schematic in which 1 of 1 links"):
        link_unavailability(replace(project, network=replace(project.network, schematic=True)))


def test_problems_name_what_is_cut_off_and_what_must_be_shared():
    project = build(dict.fromkeys("abcdx", (0, 0)), ["ab", "ab", "bc", "cd", "db"])
    assert {problem.kind: problem.nodes + problem.links for problem in find_problems(project.network)} == {
        "cut off": ("x",),
        "cut node": ("b",),
    }
    assert find_problems(sample("italy").network)[-1].message.endswith("Graz–Udine.")
    assert find_problems(sample("germany50").network) == []


@pytest.mark.parametrize("name", SAMPLE_NAMES)
def test_a_sample_reopens_equal_and_has_credits(name):
    project = sample(name)
    assert decode_project(encode_project(project), name) == project
    assert project.credits and project.description


def test_the_file_has_one_element_a_line(tmp_path):
    project = random_project(1)
    save_project(project, tmp_path / "net.twinpath")
    lines = (tmp_path / "net.twinpath").read_text("utf-8").splitlines()
    assert sum('"id"' in line for line in lines) == len(project.network.nodes) + len(project.network.links)
    assert read_project(tmp_path / "net.twinpath") == project


@pytest.mark.parametrize(
    ("old", "new", "cause"),
    [
        (b'"version": 1', b'"version": 99', "newer Twinpath"),
        (b'"version": 1', b'"version": "1"', "no format version"),
        (b'"nodes": [', b'"nodes": [[', "damaged"),
        (b'"lon_deg"', b'"longitude"', "longitude"),
        (b'"source": "n', b'"source": "gone', "not a node"),
    ],
)
def test_a_damaged_or_newer_file_is_refused_with_the_reason(old, new, cause):
    with pytest.raises(InputError, match=cause):
        decode_project(encode_project(random_project(1)).replace(old, new, 1), "net.twinpath")


def test_a_failed_save_leaves_the_old_file_whole_and_nothing_else(tmp_path, monkeypatch):
    path = tmp_path / "net.twinpath"
    save_project(random_project(1), path)

    def full_disk(_):
        raise OSError(28, "No space left on device")

    monkeypatch.setattr(os, "fsync", full_disk)
    with pytest.raises(InputError, match=r"No space left on device\. The existing file is unchanged"):
        save_project(random_project(2), path)
    assert read_project(path) == random_project(1)
    assert list(tmp_path.iterdir()) == [path]


def test_numpy_figures_are_saved_as_plain_ones(tmp_path):
    def project(number, truth, row):
        nodes = Node("a", number(1), number(2.5), attributes={"row": row([1, 2])}), Node("b", number(3), number(4))
        return Project(Network(nodes, (Link("ab", "a", "b", length_km=number(7)),), schematic=truth(True)))

    plain, from_numpy = project(float, bool, list), project(np.float32, np.bool_, np.array)
    save_project(from_numpy, tmp_path / "a.twinpath")
    assert read_project(tmp_path / "a.twinpath") == plain
    assert from_numpy.network.fingerprint == plain.network.fingerprint
    assert from_numpy.network.geometry_key == plain.network.geometry_key
