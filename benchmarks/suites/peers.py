"""The exact solvers beside plain implementations of the same problems, in one run."""

import json
import math
import random
import statistics
import subprocess
import sys
import tempfile
from functools import partial
from itertools import combinations
from pathlib import Path

import networkx as nx
from msgspec.structs import replace

from benchmarks import plain
from benchmarks.tools import SHARED, print_header, print_row, timed, topohub_project
from twinpath.engine import (
    Control,
    PairQuery,
    audit,
    best_pair,
    failure_states,
    open_network,
    read_hazard,
    save_project,
)


def _row(work, peer, peer_s, own_s, agreement):
    print_row(
        work,
        peer,
        f"{peer_s:,.0f} s" if peer_s >= 100 else f"{peer_s:.3g} s",
        f"{own_s:.3g} s",
        f"{peer_s / own_s:,.1f}",
        agreement,
    )


def _reliable(quick):
    project = topohub_project("gabriel/200/0")
    with tempfile.TemporaryDirectory() as folder:
        save_project(project, path := Path(folder) / "gabriel.twinpath")
        command = [sys.executable, "-m", "twinpath.cli", "audit", path, "--goal", "reliable", "--json"]
        runs = [timed(lambda: subprocess.run(command, capture_output=True, check=True).stdout) for _ in range(3)]
    pairs, graph = json.loads(runs[0][0])["pairs"], plain.as_graph(project)
    # OptDP has no answer across a bridge, and would list every path to find that out.
    part = {node: number for number, nodes in enumerate(nx.k_edge_components(graph, 2)) for node in nodes}
    pairs = [pair for pair in pairs if part[pair["source"]] == part[pair["target"]]]
    sample = random.Random(0).sample(pairs, 10 if quick else 200)
    runs_of_peer = [timed(partial(plain.optdp, graph, pair["source"], pair["target"])) for pair in sample]
    answers, each_s = zip(*runs_of_peer, strict=True)
    same = sum(math.isclose(answer, pair["unavailability"]) for answer, pair in zip(answers, sample, strict=True))
    own_s, agreement = statistics.median(seconds for _, seconds in runs), f"{same} of {len(sample)} equal"
    work, peer = "most reliable pair, all pairs of 200 nodes, whole command", f"OptDP on networkx, {len(sample)} pairs"
    _row(work, f"{peer}, scaled", statistics.fmean(each_s) * len(pairs), own_s, agreement)
    # A few pairs take OptDP minutes, so the mean depends on the sample.
    quicker_s = sorted(each_s)[: len(each_s) * 19 // 20]
    _row("the same", f"{peer}, scaled without the slowest 5 %", statistics.fmean(quicker_s) * len(pairs), own_s, "")


def _geodiverse(name, distance_km, quick):
    project, query = open_network(name).project, PairQuery(goal="geodiverse", distance_km=distance_km)
    audit(project, query)
    result, own_s = timed(lambda: audit(project, query, control=Control(workers=1)))
    pairs = random.Random(0).sample(list(result.pairs), 20) if quick else list(result.pairs)
    # The peer is handed the distances between links and each pair's largest separation; Twinpath finds the latter.
    search = partial(plain.gapgp, plain.as_graph(project), plain.link_gaps_km(project))
    answers, peer_s = timed(lambda: [search(pair.source, pair.target, pair.applied_distance_km) for pair in pairs])
    ratios = [answer / pair.unavailability for answer, pair in zip(answers, pairs, strict=True)]
    worse, better = sum(ratio > 1 + 1e-9 for ratio in ratios), sum(ratio < 1 - 1e-9 for ratio in ratios)
    agreement = f"peer worse on {worse}, better on {better} of {len(pairs):,}"
    work = f"geodiverse pair, all pairs of {project.network.name}, {distance_km} km, one core"
    _row(work, "GAPGP on networkx", peer_s * len(result.pairs) / len(pairs), own_s, agreement)


def _safest(name, quick):
    project = open_network(SHARED / f"inputs/psrlg/{name}.gml").project
    project = replace(project, hazards=read_hazard(SHARED / f"inputs/psrlg/{name}.xml", project.network))
    states, query = failure_states(project), PairQuery(goal="safest")
    sample = random.Random(0).sample(list(combinations(project.network.node_index, 2)), 3 if quick else 41)
    best_pair(project, *sample[0], query)
    own = [timed(partial(best_pair, project, *ends, query)) for ends in sample]
    peer_s, same = [], 0
    for ends, (pair, _) in zip(sample, own, strict=True):
        model, scale = plain.safest_model(project.network, states, *ends)
        peer_s.append(timed(model.run)[1])
        same += math.isclose(model.getObjectiveValue() / scale, pair.joint_failure_probability, rel_tol=1e-6)
    own_s, agreement = statistics.median(seconds for _, seconds in own), f"{same} of {len(sample)} equal"
    _row(f"safest pair on {name}, median", "MILP in HiGHS, solving only", statistics.median(peer_s), own_s, agreement)


def _two_cores(quick):
    project, query = topohub_project(f"gabriel/{100 if quick else 300}/0"), PairQuery()
    audit(project, query)
    one_s, two_s = (
        min(timed(lambda workers=workers: audit(project, query, control=Control(workers=workers)))[1] for _ in range(3))
        for workers in (1, 2)
    )
    _row(f"all-pairs audit of {len(project.network.nodes)} nodes on two cores", "one core", one_s, two_s, "")


def main(quick):
    print_header("work", "against", "peer", "Twinpath", "times faster", "answers")
    _reliable(quick)
    _geodiverse("germany50", 80, quick)
    _geodiverse("coronet", 200, quick)
    for name in ("Interoute", "cost266") if SHARED.is_dir() else ():
        _safest(name, quick)
    _two_cores(quick)
