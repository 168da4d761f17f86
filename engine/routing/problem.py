"""A project and a query, turned into the arrays that every routing method works on."""

from dataclasses import dataclass
from functools import cached_property

from ..arrays import Floats
from ..control import Control
from ..errors import InputError
from ..hazard.combine import failure_states, known_failure_states
from ..hazard.states import FailureStates
from ..memo import Memo
from ..network.availability import link_lengths_km, link_unavailability, link_weights
from ..network.network import Network
from ..network.project import Project
from .exact.exposure import Risks, risks_of
from .result import PairQuery
from .space import Space, space_of

_NO_STATES = FailureStates.from_sets([])
_risks: Memo[Risks] = Memo(4)
_links: Memo[tuple[Floats, Floats]] = Memo(4)


@dataclass(frozen=True, eq=False)
class PairProblem:
    project: Project
    query: PairQuery
    space: Space
    weight: Floats
    """Each link's -ln(availability)."""
    length_km: Floats
    states: FailureStates | None

    @classmethod
    def of(cls, project: Project, query: PairQuery, control: Control, radius_km: float | None = None) -> "PairProblem":
        """``radius_km`` is the largest separation that will be asked for, if that is not the query's."""
        weight, length_km = _weights_and_lengths_km(project, query)
        # A time limit cuts the search short, never the data that the answer is measured with.
        untimed = control.child(overtime=True)
        states = (failure_states if query.goal == "safest" else known_failure_states)(project, untimed)
        space = space_of(project, asked_distance_km(query) if radius_km is None else radius_km, control)
        return cls(project, query, space, weight, length_km, states)

    @cached_property
    def risks(self) -> Risks:
        # States compare by identity, and a project's are kept between clicks.
        states, links = self.states or _NO_STATES, len(self.weight)
        return _risks.get((states, links), lambda: risks_of(states, links))


def _weights_and_lengths_km(project: Project, query: PairQuery) -> tuple[Floats, Floats]:
    """Kept between clicks. Teams are keyed by id, since the fingerprint does not change with a node's name."""
    network = project.network
    teams = tuple(network.node(team).id for team in query.teams)
    return _links.get(
        (network.fingerprint, project.assumptions, tuple(query.twins), teams),
        lambda: (link_weights(link_unavailability(project, query.twins, teams)), link_lengths_km(project)),
    )


def asked_distance_km(query: PairQuery) -> float:
    return float(query.distance_km) if query.goal == "geodiverse" else 0.0


def end_positions(network: Network, source: str, target: str) -> tuple[int, int]:
    """The positions of two different nodes, each given by id or name."""
    first, second = network.node(source), network.node(target)
    if first.id == second.id:
        raise InputError(f"Source and target are both {first.label}. Choose two different nodes.")
    return network.node_index[first.id], network.node_index[second.id]
