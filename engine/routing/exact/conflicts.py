"""The most available pair at a required separation, by branching on conflicts.

Each route takes its cheapest path under its own bans, which bounds the pair. Where a link of one comes too near
the other, either that route avoids the link, or it uses it and the other avoids everything near it. A link whose
detour could no longer beat the best pair is used without branching.

A poor early choice can trap a depth-first search for ever, so it restarts at growing intervals and turns first
to the links that have ended the most branches.
"""

import math

from ...arrays import Bools
from ...compiled import lean_kernel
from ...geo.separation import NODE_DISJOINT, link_separation_km, route_separation_km
from ..dijkstra import path_cost
from ..space import Space
from .least_total import least_total_pair
from .product import cost_cap, least_product, product
from .routes import (
    USES,
    avoid,
    ban,
    commit,
    copy_pair,
    cost_through_commitments,
    defer,
    least_open_bound,
    links_of,
    reroute,
    resume,
    undo_to,
)
from .workspace import SOURCE, STEPS, TARGET, Workspace, bridge_unavailability, entry_km, shortest_route

# How a search ended.
PROVEN, GOOD_ENOUGH, STOPPED = range(3)
NO_STEP_LIMIT = 2**62

# Pairs within this relative distance of the best are ties, and are not explored.
_TIE = 1e-12
_FIRST_PATIENCE = 30  # steps before the first restart
_BLAME = 3.0


@lean_kernel
def search_pair(
    space: Space,
    work: Workspace,
    required_km: float,
    cutoff: float,
    good_enough: float,
    step_limit: int,
    halt: Bools,
) -> tuple[int, float, float]:
    """Search the demand that was begun; returns how it ended, the unavailability found, and a lower bound.

    Only pairs with an unavailability of at most ``cutoff`` are sought (infinity for all), and the first of at most
    ``good_enough`` ends the search (-1 for none). The pair is left in ``work.best``; if there is none the
    unavailability is infinite. ``step_limit`` counts from ``begin_demand``.
    """
    in_series = bridge_unavailability(work)
    to_beat = (cutoff - in_series) / (1 - in_series) * (1 + 2 * _TIE) + 1e-300
    enough = (good_enough - in_series) / (1 - in_series)

    first_cost, second_cost = start_from_least_total(space, work, required_km >= NODE_DISJOINT)
    found = product(first_cost, second_cost)
    if found >= to_beat or (required_km > 0 and pair_separation_km(space, work) < required_km):
        found = math.inf
        work.best.size[:] = 0

    status, found, bound = _branch(
        space, work, required_km, first_cost + second_cost, found, to_beat, enough, step_limit, halt
    )
    return status, in_series + (1 - in_series) * found, in_series + (1 - in_series) * max(0.0, bound)


@lean_kernel
def start_from_least_total(space: Space, work: Workspace, node_disjoint: bool) -> tuple[float, float]:
    """Put the disjoint pair of least total cost in ``work.best``, and return its routes' costs."""
    least_total_pair(
        space.graph,
        work.weight,
        space.is_bridge,
        work.ends.is_end,
        node_disjoint,
        work.demand[SOURCE],
        shortest_route(work),
        work.to_target.cost,
        work.flow,
        work.routes.heap,
        work.best,
    )
    return path_cost(work.weight, links_of(work.best, 0)), path_cost(work.weight, links_of(work.best, 1))


@lean_kernel
def pair_separation_km(space: Space, work: Workspace) -> float:
    first, second = links_of(work.best, 0), links_of(work.best, 1)
    return route_separation_km(space.ruler, work.ends, space.is_bridge, first, second)[0]


@lean_kernel
def _branch(
    space: Space,
    work: Workspace,
    required_km: float,
    total: float,
    found: float,
    to_beat: float,
    enough: float,
    step_limit: int,
    halt: Bools,
) -> tuple[int, float, float]:
    routes, steps = work.routes, work.demand[STEPS : STEPS + 1]
    # Without a distance, `total` is nearly exact, and calling route 0 the cheaper one confines it tightly.
    # With one, it pays more to break the symmetry between the routes at the first branching.
    ordered = required_km <= 0
    shortest = work.to_target.cost[work.demand[SOURCE]]
    bound, patience = least_product(shortest, shortest, total, True), _FIRST_PATIENCE
    while bound < min(to_beat, found) * (1 - _TIE):
        if found <= enough or halt[0] or steps[0] >= step_limit:
            return (GOOD_ENOUGH if found <= enough else STOPPED), found, bound
        restart_at = min(step_limit, steps[0] + patience)
        node_bound, depth, mirrored, choice = bound, 0, not ordered, -1
        undo_to(routes, 0)
        if not ordered:
            _ban_lone_exits(space, work, required_km)
        while found > enough and not halt[0] and steps[0] < restart_at:
            last_choice, choice, worth_finding = choice, -1, min(to_beat, found) * (1 - _TIE)
            if node_bound < worth_finding:
                steps[0] += 1
                if _propagate(space, work, required_km, total, ordered, worth_finding):
                    choice, near_bound, far_bound = _choose(space, work, required_km, total, ordered)
                    if choice >= 0:
                        if patience > _FIRST_PATIENCE and found == math.inf and _coin(steps[0]):
                            choice, near_bound, far_bound = choice ^ USES, far_bound, near_bound
                        depth = defer(routes, depth, choice ^ USES, mirrored, max(node_bound, far_bound))
                        node_bound = max(node_bound, near_bound)
                    elif product(_cost(work, 0), _cost(work, 1)) < min(to_beat, found):
                        found = product(_cost(work, 0), _cost(work, 1))
                        copy_pair(routes.current, work.best)
            if choice < 0:
                if last_choice >= 0:
                    work.blame[last_choice >> 2] += _BLAME
                if depth == 0:
                    node_bound = math.inf
                    break
                depth, choice, mirrored, node_bound = resume(routes, depth)
            if choice & USES:
                _use(space, work, required_km, choice & 1, choice >> 2)
                mirrored = False
            else:
                avoid(routes, choice, mirrored)
        bound = max(bound, least_open_bound(routes, depth, node_bound))
        patience += patience // 2
    return PROVEN, found, min(found, to_beat)


@lean_kernel
def _ban_lone_exits(space: Space, work: Workspace, required_km: float) -> None:
    """Neither route can leave an end point by a link that no other there is far enough from."""
    graph = space.graph
    for node in work.ends.nodes[: work.ends.size[0]]:
        links = graph.arc_link[graph.arc_start[node] : graph.arc_start[node + 1]]
        for link in links:
            alone = not space.is_bridge[link]
            for other in links:
                if alone and space.link_block[other] == space.link_block[link]:
                    alone = link_separation_km(space.ruler, work.ends, link, other, math.inf)[0] < required_km
            if alone:
                ban(work.routes, 0, link)
                ban(work.routes, 1, link)


@lean_kernel
def _coin(step: int) -> bool:
    """Tossed by hashing the step, so that a search always runs the same way."""
    return (step * step * 2654435761 >> 15) & 1 == 1


@lean_kernel
def _cost(work: Workspace, route: int) -> float:
    return path_cost(work.weight, links_of(work.routes.current, route))


@lean_kernel
def _use(space: Space, work: Workspace, required_km: float, route: int, link: int) -> None:
    near = space.near
    commit(work.routes, route, link)
    for entry in range(near.start[link], near.start[link + 1]):
        if near.distance_km[entry] >= required_km:
            break
        if not work.routes.banned[1 - route, near.link[entry]] and entry_km(space, work, link, entry) < required_km:
            ban(work.routes, 1 - route, near.link[entry])


@lean_kernel
def _propagate(space: Space, work: Workspace, required_km: float, total: float, ordered: bool, to_beat: float) -> bool:
    """Reroute, and use the links that cannot be avoided, until nothing changes. False if no better pair is left."""
    routes, source, target = work.routes, work.demand[SOURCE], work.demand[TARGET]
    if routes.stale[0] and routes.stale[1]:
        routes.cost[:] = work.to_target.cost[source]
    while True:
        for route in range(2):
            cap = cost_cap(route, routes.cost[1 - route], total, ordered, to_beat)
            if routes.stale[route]:
                if not reroute(space.graph, work.weight, routes, route, source, target, work.to_target.cost, cap):
                    return False
                routes.cost[route] = cost_through_commitments(space.graph.link_ends, work.weight, routes, route)
                if least_product(routes.cost[0], routes.cost[1], total, ordered) >= to_beat:
                    return False
            for step, link in enumerate(links_of(routes.current, route)):
                detour = routes.detour[route, step]
                if (detour > cap or detour == math.inf) and not routes.committed[route, link]:
                    _use(space, work, required_km, route, link)
        if not (routes.stale[0] or routes.stale[1]):
            return True


@lean_kernel
def _choose(space: Space, work: Workspace, required_km: float, total: float, ordered: bool) -> tuple[int, float, float]:
    """The branch to take first, or -1 if the routes do not conflict; then its bound and that of the other branch."""
    routes, near = work.routes, space.near
    now = least_product(routes.cost[0], routes.cost[1], total, ordered)
    choice, best_score, near_bound, far_bound = -1, -math.inf, now, now
    for route in range(2):
        other, size = 1 - route, routes.current.size[route]
        for step, link in enumerate(links_of(routes.current, route)):
            other_detour = -1.0
            for entry in range(near.start[link], near.start[link + 1]):
                if near.distance_km[entry] >= required_km:
                    break
                other_step = routes.step_of[other, near.link[entry]]
                if other_step >= 0 and entry_km(space, work, link, entry) < required_km:
                    other_detour = max(other_detour, routes.detour[other, other_step], routes.cost[other])
            if other_detour < 0:
                continue
            own, detour = routes.cost[route], max(routes.detour[route, step], routes.cost[route])
            if route == 0:
                avoiding = least_product(detour, routes.cost[1], total, ordered)
                using = least_product(own, other_detour, total, ordered)
            else:
                avoiding = least_product(routes.cost[0], detour, total, ordered)
                using = least_product(other_detour, own, total, ordered)
            score = (1 + work.blame[link]) / (1 + min(step, size - 1 - step))
            if score > best_score:
                best_score = score
                choice = 4 * link + route + (USES if using <= avoiding else 0)
                near_bound, far_bound = min(avoiding, using), max(avoiding, using)
    return choice, near_bound, far_bound
