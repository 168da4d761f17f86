"""Audits of the samples, single pairs on a world backbone, and how soon the command answers."""

import random
import statistics
import subprocess
import sys
from functools import partial

from benchmarks.tools import print_header, print_row, timed, topohub_project
from twinpath.engine import Control, PairQuery, audit, best_pair, open_network


def main(quick):
    print_header("audit, warm", "pairs", "seconds", "all proven")
    for name, goal, distance_km in (
        ("germany50", "geodiverse", 80),
        ("coronet", "reliable", 0),
        ("coronet", "geodiverse", 200),
        ("coronet", "geodiverse", 400),
        ("coronet", "safest", 0),
        ("italy", "safest", 0),
    ):
        run = partial(audit, open_network(name).project, PairQuery(goal=goal, distance_km=distance_km))
        result, seconds = run(), timed(run)[1]
        label = f"{name}, {goal}" + (f" {distance_km} km" if distance_km else "")
        print_row(label, f"{len(result.pairs):,}", f"{seconds:.2f}", "yes" if result.optimal else "no")

    print()
    print_header("random pairs on world (3,815 nodes), 1 s limit", "median ms", "proven")
    world, rng = topohub_project("backbone/world"), random.Random(0)
    sample = [rng.sample(sorted(world.network.node_index), 2) for _ in range(5 if quick else 40)]
    for query in (PairQuery(), PairQuery(goal="geodiverse", distance_km=100), PairQuery(goal="safest")):
        best_pair(world, *sample[0], query, Control(1))
        runs = [timed(lambda ends=ends, query=query: best_pair(world, *ends, query, Control(1))) for ends in sample]
        label = query.goal + (f" {query.distance_km} km" if query.distance_km else "")
        median_ms = 1000 * statistics.median(seconds for _, seconds in runs)
        print_row(label, f"{median_ms:.0f}", f"{sum(pair.optimal for pair, _ in runs)} of {len(runs)}")

    print()
    print_header("whole command", "median seconds")
    arguments = "pair germany50 Hamburg Muenchen --distance 80"
    run = partial(
        subprocess.run, [sys.executable, "-m", "twinpath.cli", *arguments.split()], capture_output=True, check=True
    )
    print_row(f"`twinpath {arguments}`", f"{statistics.median(timed(run)[1] for _ in range(5)):.2f}")
