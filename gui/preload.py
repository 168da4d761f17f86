"""Work that is done ahead, in a job, so that the GUI thread finds it ready."""

import gc
import time
from collections.abc import Callable
from importlib import import_module

from ..engine.control import Control
from ..engine.network.network import Network
from .jobs import Jobs

_FIRST_PAINT_S = 0.08


def prepare_to_show(network: Network) -> None:
    """Fill the network's own caches, which takes a large one longer than the window may stall."""
    _ = network.geometry_key, network.link_index, network.fingerprint


def preload_solvers(jobs: Jobs) -> None:
    # numba's many objects live until exit, and would make each full collection long enough to feel.
    jobs.start("preload", _load, lambda _: gc.freeze(), title="", needs="routes")


def build_plot_soon(jobs: Jobs, owner: str, build: Callable[[], object]) -> None:
    """Calls ``build`` once pyqtgraph is imported, and in another turn of the event loop than a panel's first paint."""

    def import_plots(_: Control) -> None:
        import_module("pyqtgraph")
        time.sleep(_FIRST_PAINT_S)

    jobs.start(f"{owner}: plot", import_plots, lambda _: build(), title="", needs=None)


def _load(_: Control) -> None:
    from ..engine.warmup import STEPS

    STEPS["routes"]()
    import_module("pyqtgraph")  # it holds the interpreter for long spells, which would be felt as a plan starts
