"""Many pairs held as arrays, and turned into results only when they are looked at."""

import math
from collections.abc import Iterator, Sequence
from typing import Any, overload

import numpy as np

from ..arrays import Floats, Ints, pack_rows, row_starts
from ..control import StopReason
from ..geo.sphere import lon_lat_deg
from ..network.availability import LATENCY_MS_PER_KM
from .measure import Found, Measures, measure
from .problem import PairProblem
from .result import PairResult, Route

_ROWS_A_PAGE = 1024


class PairTable(Sequence[PairResult]):
    """A sequence of results. ``found`` and ``measures`` hold the same as columns, for sorting and counting."""

    def __init__(self, problem: PairProblem, found: Found, measures: Measures, stop_reason: StopReason) -> None:
        self.found, self.measures = found, measures
        self._problem, self._stop_reason = problem, stop_reason
        network = problem.project.network
        self._node_ids = np.array([node.id for node in network.nodes], object)
        self._link_ids = np.array([link.id for link in network.links], object)
        self._estimated = {node.id for node in network.nodes if node.estimated}

    @classmethod
    def measured(cls, problem: PairProblem, found: Found, stop_reason: StopReason = "iteration limit") -> "PairTable":
        """``stop_reason`` is given to the pairs that are not proven."""
        return cls(problem, found, measure(problem, found), stop_reason)

    def __len__(self) -> int:
        return len(self.found.ends)

    @overload
    def __getitem__(self, index: int) -> PairResult: ...
    @overload
    def __getitem__(self, index: slice) -> list[PairResult]: ...
    def __getitem__(self, index: int | slice) -> PairResult | list[PairResult]:
        rows = range(len(self))[index]
        if isinstance(rows, int):
            return self._page(self.found, self.measures, rows, rows + 1)[0]
        return list(self.in_order(np.array(rows, np.int64)))

    def __iter__(self) -> Iterator[PairResult]:
        return self.in_order(np.arange(len(self)))

    def in_order(self, rows: Ints) -> Iterator[PairResult]:
        """Far quicker than asking for each, and it holds only a page of results at a time."""
        for first in range(0, len(rows), _ROWS_A_PAGE):
            page = rows[first : first + _ROWS_A_PAGE]
            yield from self._page(*_select(self.found, self.measures, page), 0, len(page))

    def _page(self, found: Found, measures: Measures, first: int, last: int) -> list[PairResult]:
        states = self._problem.states
        rows, steps = slice(first, last), slice(found.route_start[2 * first], found.route_start[2 * last])
        start = (found.route_start[2 * first : 2 * last + 1] - steps.start).tolist()
        links, heads = (
            self._link_ids[found.route_link[steps]].tolist(),
            self._node_ids[measures.route_head[steps]].tolist(),
        )
        route_unavailability = measures.route_unavailability[rows].ravel().tolist()
        length_km = _or_none(measures.route_length_km[rows].ravel())
        closest_deg = lon_lat_deg(measures.closest[rows]).tolist()
        unavailability, separation_km = measures.unavailability[rows].tolist(), _or_none(measures.separation_km[rows])
        risk = measures.joint_failure_probability[rows].tolist()
        asked_km, applied_km = found.asked_km[rows].tolist(), found.applied_km[rows].tolist()
        proven, bound = found.proven[rows].tolist(), _or_none(found.bound[rows])
        objective = risk if self._problem.query.goal == "safest" else unavailability

        def route(source: str, row: int) -> Route:
            on_route, km = slice(start[row], start[row + 1]), length_km[row]
            latency_ms = None if km is None else km * LATENCY_MS_PER_KM
            return Route((source, *heads[on_route]), tuple(links[on_route]), route_unavailability[row], km, latency_ms)

        results = []
        for i, (source, target) in enumerate(self._node_ids[found.ends[rows]].tolist()):
            paths: tuple[Route, ...] = ()
            shared_links: tuple[str, ...] = ()
            shared_nodes: tuple[str, ...] = ()
            closest, distinct = None, False
            if start[2 * i] < start[2 * i + 1]:
                one = int(route_unavailability[2 * i + 1] < route_unavailability[2 * i])
                paths = route(source, 2 * i + one), route(source, 2 * i + 1 - one)
                shared_links = _common(paths[0].links, paths[1].links)
                shared_nodes = _common(paths[0].nodes[1:-1], paths[1].nodes)
                distinct = paths[0].links != paths[1].links
                if distinct and separation_km[i] is not None:
                    closest = tuple(closest_deg[i][one]), tuple(closest_deg[i][1 - one])
            least = bound[i]
            results.append(
                PairResult(
                    source=source,
                    target=target,
                    paths=paths,
                    unavailability=unavailability[i],
                    separation_km=separation_km[i],
                    closest_deg=closest,
                    shared_links=shared_links,
                    shared_nodes=shared_nodes,
                    optimal=proven[i],
                    bound=objective[i] if proven[i] else None if least is None else min(least, objective[i]),
                    stop_reason="finished" if proven[i] else self._stop_reason,
                    distance_km=asked_km[i],
                    applied_distance_km=max(0.0, applied_km[i]) if distinct else 0.0,
                    joint_failure_probability=None if states is None else risk[i],
                    probability_basis=None if states is None else states.basis,
                    hazard_assumed="" if states is None else states.assumed,
                    estimated_nodes=self._estimated_on(paths),
                )
            )
        return results

    def _estimated_on(self, paths: tuple[Route, ...]) -> tuple[str, ...]:
        if not self._estimated:
            return ()
        return tuple(dict.fromkeys(node for path in paths for node in path.nodes if node in self._estimated))


def found_pair(
    ends: tuple[int, int],
    routes: Sequence[Sequence[int]],
    *,
    asked_km: float = 0.0,
    applied_km: float = 0.0,
    proven: bool = False,
    bound: float = math.nan,
) -> Found:
    """One demand's two routes, as link positions; no routes where none was found."""
    start, links = pack_rows(routes or [[], []])
    distances_km = np.array([asked_km], np.float64), np.array([applied_km], np.float64)
    return Found(
        np.array([ends], np.int64), start, links, *distances_km, np.array([proven]), np.array([bound], np.float64)
    )


def gather(parts: Sequence[tuple[Found, Measures]], rows: Ints) -> tuple[Found, Measures]:
    """The given rows, in that order, of several batches laid end to end."""
    found = Found(*map(np.concatenate, zip(*(part for part, _ in parts), strict=True)))
    measures = Measures(*map(np.concatenate, zip(*(part for _, part in parts), strict=True)))
    start = row_starts(np.concatenate([np.diff(part.route_start) for part, _ in parts]))
    return _select(found._replace(route_start=start), measures, rows)


def _select(found: Found, measures: Measures, rows: Ints) -> tuple[Found, Measures]:
    routes = (2 * rows[:, None] + np.arange(2)).ravel()
    sizes = found.route_start[routes + 1] - found.route_start[routes]
    start = row_starts(sizes)
    steps = np.repeat(found.route_start[routes] - start[:-1], sizes) + np.arange(start[-1])

    def columns(table: Found | Measures) -> list[Any]:
        return [
            start if field == "route_start" else column[steps if field in ("route_link", "route_head") else rows]
            for field, column in table._asdict().items()
        ]

    return Found(*columns(found)), Measures(*columns(measures))


def _or_none(values: Floats) -> list[float | None]:
    return [None if value != value else value for value in values.tolist()]


def _common(first: tuple[str, ...], second: tuple[str, ...]) -> tuple[str, ...]:
    both = set(first).intersection(second)
    return tuple(item for item in first if item in both) if both else ()
