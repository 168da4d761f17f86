"""The best pair of routes between two nodes."""

import numpy as np
from msgspec.structs import replace

from ..control import Control
from ..network.project import Project
from ..results import Inputs
from .exact.conflicts import NO_STEP_LIMIT
from .exact.solve import solve_exactly
from .methods import EXACT, checked_query
from .problem import PairProblem, asked_distance_km, end_positions
from .result import PairQuery, PairResult
from .table import PairTable

DEFAULT_TIME_LIMIT_S = 10.0
_QUICK_LINK_VISITS = 100_000
_STATE_ENTRIES_A_VISIT = 20


def best_pair(
    project: Project, source: str, target: str, query: PairQuery | None = None, control: Control | None = None
) -> PairResult:
    """The best pair of routes between two nodes, each given by id or name.

    The routes share only what they must, except that the safest pair may share links. Every goal is NP-hard,
    though a pair usually takes under a millisecond. When ``control`` stops the search, or after 10 s if it sets
    no limit, the best pair so far comes back with a bound and ``optimal`` false. ``query.method`` may name a
    published method instead of the exact search; ``optimal`` is then true only where that method proved it.
    """
    query, control = checked_query(query or PairQuery()), control or Control()
    ends = np.array([end_positions(project.network, source, target)], np.int64)
    problem = PairProblem.of(project, query, control)
    asked_km = np.array([asked_distance_km(query)])
    search = control.child(DEFAULT_TIME_LIMIT_S if control.time_limit_s is None else None)
    if query.method != EXACT:
        from .published.run import solve_one

        table, details = solve_one(problem, ends, asked_km, search)
        return with_inputs(replace(table[0], details=details), problem, control)
    # Most pairs take less time than starting a thread that could be stopped, so a few steps are tried right here.
    search.should_stop()
    found = solve_exactly(problem, ends, asked_km, _few_steps(problem), search.halt)
    if not (found.proven[0] or search.should_stop()):
        found = search.run(lambda: solve_exactly(problem, ends, asked_km, NO_STEP_LIMIT, search.halt))
    return with_inputs(PairTable.measured(problem, found, search.stop_reason(False))[0], problem, control)


def _few_steps(problem: PairProblem) -> int:
    """As many as take some milliseconds."""
    entries = len(problem.risks.link_state) if problem.query.goal == "safest" else 0
    return _QUICK_LINK_VISITS // (1 + len(problem.weight) + entries // _STATE_ENTRIES_A_VISIT)


def with_inputs(pair: PairResult, problem: PairProblem, control: Control) -> PairResult:
    """The pair as a result that stands alone."""
    return replace(pair, query=problem.query, inputs=Inputs.of(problem.project), seconds=control.elapsed_s)
