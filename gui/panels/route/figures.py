"""The figures under the Route task's answer."""

from collections.abc import Callable, Sequence
from typing import TYPE_CHECKING

from PySide6.QtWidgets import QVBoxLayout, QWidget

from ....engine.network.network import Network
from ....engine.quantities import availability_text, downtime_text, length_text, risk_text, separation_text
from ....engine.routing.result import PairResult, Route
from ...widgets import Collapsible
from .sheet import Sheet
from .work import Found

if TYPE_CHECKING:
    from ....engine.routing.largest import LargestSeparation

_TIPS = {
    "Latency": "One way, at 200,000 km a second in fibre",
    "Available": "The share of time that it is up",
    "Separation": "The least distance between the two routes",
    "Largest possible": "How far apart any two routes between these nodes can stay",
    "Joint risk": "The chance that one disaster cuts both routes",
}


class Figures(QWidget):
    def __init__(self) -> None:
        super().__init__()
        self.comparison, self.routes, self.pair, self.stops = Sheet(_TIPS), Sheet(_TIPS), Sheet(_TIPS), Sheet()
        stops = QVBoxLayout()
        stops.setContentsMargins(0, 0, 0, 0)
        stops.addWidget(self.stops)
        column = QVBoxLayout(self)
        column.setContentsMargins(0, 0, 0, 0)
        column.setSpacing(10)
        for part in (self.comparison, self.routes, self.pair, Collapsible("Nodes on the routes", stops)):
            column.addWidget(part)
        self.hide()

    def show_found(self, found: Found, network: Network) -> None:
        pair = found.pair
        self.setVisible(bool(pair.paths))
        self.setEnabled(True)
        self.comparison.show_rows({} if found.most_reliable is None else _comparison_rows(pair, found.most_reliable))
        self.routes.show_rows(_route_rows(pair.paths[:2]) if pair.paths else {})
        self.pair.show_rows(_pair_rows(found, network) if pair.paths else {})
        stops = (" – ".join(network.node(node).label for node in route.nodes) for route in pair.paths)
        self.stops.show_rows({f"Route {number}": [names] for number, names in enumerate(stops, 1)})

    def show_largest(self, text: str) -> None:
        if "Largest possible" in self.pair.rows:
            self.pair.show_rows({**self.pair.rows, "Largest possible": [text]})


def largest_text(largest: "LargestSeparation", pair: PairResult) -> str:
    if largest.separation_km is None:
        return "Nothing to measure"
    if largest.optimal or largest.bound_km is None:
        return separation_text(largest.separation_km)
    reached_km = max(largest.separation_km, 0.0 if pair.shared_nodes else pair.separation_km or 0.0)
    return f"{separation_text(reached_km)} or more (not proven; under {int(largest.bound_km) + 1:,} km)"


def _comparison_rows(safest: PairResult, reliable: PairResult) -> dict[str, list[str]]:
    def row(text: Callable[[PairResult], str]) -> list[str]:
        return [text(safest), text(reliable)]

    return {
        "": [
            "Safest" if safest.optimal else "Safest found",
            "Most reliable" if reliable.optimal else "Most reliable found",
        ],
        "Joint risk": row(_risk),
        "Available": row(lambda pair: availability_text(pair.unavailability)),
        "Down a year": row(lambda pair: downtime_text(pair.unavailability)),
    }


def _route_rows(routes: Sequence[Route]) -> dict[str, list[str]]:
    return {
        "": ["Route 1 (solid)", "Route 2 (dashed)"],
        "Length": ["Not stated" if one.length_km is None else length_text(one.length_km) for one in routes],
        "Latency": ["Not stated" if one.latency_ms is None else f"{one.latency_ms:.3g} ms" for one in routes],
        "Available": [availability_text(one.unavailability) for one in routes],
    }


def _pair_rows(found: Found, network: Network) -> dict[str, list[str]]:
    pair = found.pair
    if network.schematic:
        rows = {"Separation": "A schematic has none"}
    else:
        apart = "Nothing to measure" if pair.separation_km is None else separation_text(pair.separation_km)
        rows = {"Separation": apart, "Largest possible": "…"}
    if found.most_reliable is None:
        rows["Joint risk"] = _risk(pair)
    return {title: [text] for title, text in rows.items()}


def _risk(pair: PairResult) -> str:
    if pair.joint_failure_probability is None:
        return "No hazard data in use"
    return risk_text(pair.joint_failure_probability, pair.probability_basis)
