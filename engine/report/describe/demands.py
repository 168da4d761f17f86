"""The tables, charts and layers that audits and plans share: one row a demand."""

import math
from collections.abc import Callable, Iterator, Sequence
from typing import Any, NamedTuple, overload

import numpy as np

from ...arrays import Floats, Ints
from ...network.network import Network
from ...quantities import availability_text, downtime_text, length_text, separation_text, target_text
from ...results import MINUTES_PER_YEAR, allowed_unavailability
from ...routing.result import PairResult, Route
from ...routing.table import PairTable
from ..document import Column, Fact, Item, Table, figure, words
from ..layers import FIRST_ROUTE, SECOND_ROUTE, Layer, route_feature

AVAILABILITY_FORMAT = "0.000000000"
MOST_PAIRS_IN_GIS = 100


class DemandRow(NamedTuple):
    """``target`` is NaN where there is none."""

    pair: PairResult
    target: float = math.nan
    before: float = math.nan

    @property
    def meets_target(self) -> bool | None:
        return None if math.isnan(self.target) else self.pair.unavailability <= allowed_unavailability(self.target)


class Lazy(Sequence[Item]):
    """Items that are made when they are read, since a page shows a few and an audit may have a million."""

    def __init__(self, count: int, one: Callable[[int], Item], every: Callable[[], Iterator[Item]]) -> None:
        self._count, self._one, self._every = count, one, every

    def __len__(self) -> int:
        return self._count

    @overload
    def __getitem__(self, index: int) -> Item: ...
    @overload
    def __getitem__(self, index: slice) -> list[Item]: ...
    def __getitem__(self, index: int | slice) -> Item | list[Item]:
        rows = range(self._count)[index]
        return self._one(rows) if isinstance(rows, int) else [self._one(row) for row in rows]

    def __iter__(self) -> Iterator[Item]:
        return self._every()


class Demands:
    """Pairs with their targets, to be read in any order."""

    def __init__(self, pairs: Sequence[PairResult], targets: Floats, before: Floats | None = None) -> None:
        self._pairs, self._targets = pairs, targets
        self._before = np.full(len(pairs), np.nan) if before is None else before

    def rows(self, positions: Ints) -> Sequence[DemandRow]:
        def row_of(position: int, pair: PairResult) -> DemandRow:
            return DemandRow(pair, float(self._targets[position]), float(self._before[position]))

        def row(place: int) -> DemandRow:
            return row_of(position := int(positions[place]), self._pairs[position])

        def every() -> Iterator[DemandRow]:
            if isinstance(self._pairs, PairTable):
                return map(row_of, positions.tolist(), self._pairs.in_order(positions))
            return map(row, range(len(positions)))

        return Lazy(len(positions), row, every)


def ends_label(network: Network, source: str, target: str) -> str:
    return f"{network.node(source).label} – {network.node(target).label}"


def end_columns(network: Network, ends_of: Callable[[Any], Any]) -> list[Column[Any]]:
    """``ends_of`` gives anything with a source and a target."""
    return [
        Column("Pair", text=lambda item: ends_label(network, ends_of(item).source, ends_of(item).target)),
        Column("Source", lambda item: network.node(ends_of(item).source).label),
        Column("Target", lambda item: network.node(ends_of(item).target).label),
        Column("Source id", lambda item: ends_of(item).source),
        Column("Target id", lambda item: ends_of(item).target),
    ]


def availability_columns(get: Callable[[Item], float], when: str = "") -> list[Column[Item]]:
    """``get`` gives an unavailability. ``when`` ends each title, like " before"."""

    def text(item: Item) -> str:
        return availability_text(get(item)) if get(item) < 1 else "no route"

    return [
        Column(f"Availability{when}", lambda item: 1 - get(item), text, "0 to 1", AVAILABILITY_FORMAT),
        Column(f"Downtime{when}", lambda item: get(item) * MINUTES_PER_YEAR, None, "minutes a year", "#,##0.000"),
        Column(f"Down a year{when}", None, lambda item: downtime_text(get(item)), number_format="@"),
    ]


def downtime_fact(label: str, unavailability: float, note: str) -> Fact:
    return Fact(label, downtime_text(unavailability), unavailability * MINUTES_PER_YEAR, "minutes a year", note)


def target_column(printed: bool) -> Column[DemandRow]:
    def text(row: DemandRow) -> str:
        return "" if math.isnan(row.target) else target_text(row.target)

    return Column(
        "Availability target", lambda row: row.target, text if printed else None, "0 to 1", AVAILABILITY_FORMAT
    )


def meets_column() -> Column[DemandRow]:
    texts = {True: "yes", False: "no", None: ""}
    return Column("Meets target", lambda row: row.meets_target, lambda row: texts[row.meets_target], "", "General")


def separation_column() -> Column[DemandRow]:
    return figure("Separation", lambda row: row.pair.separation_km, separation_text, "km", "#,##0.000")


def detail_columns(network: Network) -> list[Column[DemandRow]]:
    """What a spreadsheet has about every pair, beyond what a page has room for."""
    return [
        Column("Separation asked", lambda row: row.pair.distance_km, None, "km", "#,##0.000"),
        Column("Separation required", lambda row: row.pair.applied_distance_km, None, "km", "#,##0.000"),
        Column("Shared links", lambda row: link_names(network, row.pair.shared_links)),
        Column("Shared nodes", lambda row: node_names(network, row.pair.shared_nodes)),
        Column("Estimated positions", lambda row: node_names(network, row.pair.estimated_nodes)),
        Column("Proven best", lambda row: row.pair.optimal),
    ]


def link_names(network: Network, links: Sequence[str]) -> str:
    return "; ".join(network.link_label(network.link(link)) for link in links)


def node_names(network: Network, nodes: Sequence[str]) -> str:
    return "; ".join(network.node(node).label for node in nodes)


class RouteRow(NamedTuple):
    pair: PairResult
    number: int
    route: Route


def routes_table(network: Network, rows: Sequence[RouteRow], *, with_pair: bool = True) -> Table[RouteRow]:
    labels = {node.id: node.label for node in network.nodes}
    pair, *ends = end_columns(network, lambda row: row.pair)
    named: Column[RouteRow] = Column("Pair", text=lambda row: pair.text(row) if pair.text and row.number == 1 else "")
    columns: list[Column[RouteRow]] = [
        *([named] if with_pair else []),
        *ends,
        Column("Route", lambda row: row.number, lambda row: str(row.number)),
        words("Through", lambda row: " › ".join([labels[node] for node in row.route.nodes])),
        figure("Length", lambda row: row.route.length_km, length_text, "km", "#,##0.0"),
        figure("Latency", lambda row: row.route.latency_ms, "{:.1f} ms".format, "ms", "0.00"),
        *availability_columns(lambda row: row.route.unavailability, " alone")[:2],
        Column("Link ids", lambda row: "; ".join(row.route.links)),
    ]
    return Table("Routes", columns, rows)


def route_rows(routed: Sequence[DemandRow]) -> Sequence[RouteRow]:
    """Two rows a demand. Each must have routes."""

    def row(pair: PairResult, which: int) -> RouteRow:
        return RouteRow(pair, which + 1, pair.paths[which])

    return Lazy(
        2 * len(routed),
        lambda place: row(routed[place // 2].pair, place % 2),
        lambda: (row(demand.pair, which) for demand in routed for which in (0, 1)),
    )


def route_layers(network: Network, pairs: Sequence[PairResult], names: Sequence[str], drawn: bool) -> list[Layer]:
    """The first routes of these pairs, and their second routes."""
    return [
        Layer(
            "routes",
            name,
            style,
            [
                route_feature(
                    network,
                    pair.paths[number - 1],
                    f"{ends_label(network, pair.source, pair.target)}, route {number}",
                    route=number,
                    pair_availability=pair.availability,
                    separation_km=pair.separation_km,
                )
                for pair in pairs
                if pair.paths
            ],
            drawn,
        )
        for number, name, style in zip((1, 2), names, (FIRST_ROUTE, SECOND_ROUTE), strict=True)
    ]


def one_target(targets: Floats) -> float | None:
    """The availability that every demand asks for, if they agree."""
    return float(targets[0]) if len(targets) and (targets == targets[0]).all() else None
