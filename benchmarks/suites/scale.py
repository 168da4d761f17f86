"""How time and memory grow with nodes and with failure states. Each case runs in a process of its own. Needs Unix."""

import random
import resource
import statistics
import sys
from concurrent.futures import ProcessPoolExecutor
from functools import partial
from itertools import combinations
from multiprocessing import get_context

from msgspec.structs import replace

from benchmarks.tools import SHARED, print_header, print_row, timed, topohub_project
from twinpath.engine import (
    Control,
    Demand,
    PairQuery,
    UpgradeQuery,
    audit,
    best_pair,
    failure_states,
    open_network,
    plan_upgrade,
)
from twinpath.engine.hazard.layers import DiscLayer, RiskGroup, TableLayer, links_digest
from twinpath.engine.warmup import STEPS


def _alone(case, *arguments):
    with ProcessPoolExecutor(1, get_context("spawn")) as pool:
        print_row(*pool.submit(case, *arguments).result())


def _peak_mb():
    return f"{resource.getrusage(resource.RUSAGE_SELF).ru_maxrss / (2**20 if sys.platform == 'darwin' else 2**10):,.0f}"


def _project(key, demands=0):
    project = open_network(SHARED / "inputs" / key).project if key.endswith(".gml") else topohub_project(key)
    pairs = random.Random(0).sample(list(combinations(project.network.node_index, 2)), demands)
    return replace(project, demands=tuple(Demand(*ends) for ends in pairs))


def _audit(key, distance_km):
    STEPS["routes"]()
    project = _project(key)
    result, seconds = timed(partial(audit, project, PairQuery(goal="geodiverse", distance_km=distance_km)))
    unproven = int((~result.pairs.found.proven).sum())
    return (
        key,
        len(project.network.nodes),
        distance_km,
        f"{len(result.pairs):,}",
        unproven,
        f"{seconds:.2f}",
        _peak_mb(),
    )


def _upgrade(key, kind, distance_km, limit_s):
    STEPS["upgrade"]()
    project = _project(key, 1000)
    query = UpgradeQuery(upgrade_with=kind, availability=0.9999, distance_km=distance_km)
    plan, seconds = timed(lambda: plan_upgrade(project, query, Control(limit_s)))
    below = f"{plan.below_target_before} → {plan.below_target_after} ({len(plan.unreachable)} unreachable)"
    return key, kind, distance_km, below, f"{plan.cost:,.0f}", f"{plan.gap:.0%}", f"{seconds:.1f}", _peak_mb()


def _disasters(project, count):
    """The likeliest failure states under discs of many sizes, of which the larger are rarer."""
    radii_km = range(50, 1500, 7) if count > 1000 else (100, 200, 300)
    layers = tuple(DiscLayer(name=f"{km} km", radius_km=float(km), weight=km**-2.0) for km in radii_km)
    states, links = failure_states(replace(project, hazards=layers)), project.network.links
    return tuple(
        RiskGroup(links=tuple(links[link].id for link in states.links_of(state)), probability=float(chance))
        for state, chance in enumerate(states.probability[:count])
    )


def _states(disasters):
    STEPS["safest"]()
    project, query = open_network("coronet").project, PairQuery(goal="safest")
    layer = TableLayer(name="Discs", made_for=links_digest(project.network), states=disasters)
    project = replace(project, hazards=(layer,))
    count = len(failure_states(project))
    sample = random.Random(0).sample(list(combinations(project.network.node_index, 2)), 41)
    pair_ms = 1000 * statistics.median(timed(partial(best_pair, project, *ends, query))[1] for ends in sample)
    result, seconds = timed(partial(audit, project, query))
    return f"{count:,}", f"{pair_ms:.1f}", f"{seconds:.1f}", int((~result.pairs.found.proven).sum()), _peak_mb()


def main(quick):
    print_header("all-pairs audit", "nodes", "D (km)", "pairs", "not proven", "seconds", "peak MB")
    for nodes in (50, 100) if quick else (50, 100, 200, 300, 500):
        for distance_km in (0, 50):
            _alone(_audit, f"gabriel/{nodes}/0", distance_km)
    if not quick:
        _alone(_audit, "gabriel/500/0", 100)
    for key in () if quick else ("backbone/europe_nosc", *(["zoo/Kdl.gml"] if SHARED.is_dir() else [])):
        _alone(_audit, key, 0)

    print()
    print_header(
        "upgrade, 1,000 demands, 0.9999", "with", "D (km)", "below target", "cost", "gap", "seconds", "peak MB"
    )
    for key, kind, distance_km in (
        *((f"gabriel/{nodes}/0", "links", 50) for nodes in (() if quick else (50, 100, 200, 300))),
        ("gabriel/500/0", "links", 50),
        ("gabriel/500/0", "links", 0),
        ("gabriel/500/0", "teams", 0),
        ("gabriel/500/0", "teams", 50),
        ("backbone/europe_nosc", "links", 0),
    ):
        _alone(_upgrade, key, kind, distance_km, 2 if quick else 10)

    print()
    print_header("failure states on CORONET", "median pair, ms", "audit of 2,775 pairs, s", "not proven", "peak MB")
    counts = (300, 1000) if quick else (300, 1000, 3000, 10_000, 30_000)
    with ProcessPoolExecutor(1, get_context("spawn")) as pool:  # a child would inherit this process's peak
        disasters = pool.submit(_disasters, open_network("coronet").project, counts[-1]).result()
    for count in counts:
        _alone(_states, disasters[:count])
