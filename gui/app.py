"""Starting the application."""

import gc
import os
import signal
import sys
from collections.abc import Iterator
from contextlib import contextmanager, suppress
from itertools import count
from types import TracebackType
from typing import TYPE_CHECKING

from PySide6.QtCore import QObject, Qt, QTimer, Signal
from PySide6.QtGui import QIcon
from PySide6.QtWidgets import QApplication

from ..engine.kernel_cache import cache_folder, kernels_ready
from .style_sheet import ICONS

if TYPE_CHECKING:
    from .window import Window

_SWITCH_INTERVAL_S = 0.0005
_LOOK_AGAIN_MS = 25
_MOST_LOOKS = 40


class _Uncaught(QObject):
    """Carries an exception from any thread to the window's dialog, once the code that raised it has unwound."""

    raised = Signal(object)

    def hook(self, kind: type[BaseException], error: BaseException, trace: TracebackType | None) -> None:
        sys.__excepthook__(kind, error, trace)
        self.raised.emit(error)


def application() -> QApplication:
    existing = QApplication.instance()
    app = existing if isinstance(existing, QApplication) else QApplication(sys.argv[:1])
    app.setApplicationName("Twinpath")
    app.setWindowIcon(QIcon(str(ICONS / "twinpath.svg")))
    # The GUI thread takes the GIL many times to paint a frame, and would wait 5 ms for a busy job each time.
    sys.setswitchinterval(_SWITCH_INTERVAL_S)
    return app


@contextmanager
def _collection_paused() -> Iterator[None]:
    """Imports make many objects and no garbage, so looking for any only slows the start."""
    was_enabled = gc.isenabled()
    gc.disable()
    try:
        yield
    finally:
        gc.freeze()
        if was_enabled:
            gc.enable()


def start_window(network: str | None) -> "Window":
    """Show the window on a file, a sample or the start page."""
    with _collection_paused():
        from .window import Window

    window = Window()
    uncaught = _Uncaught(window)
    uncaught.raised.connect(window.show_unexpected, Qt.ConnectionType.QueuedConnection)
    sys.excepthook = uncaught.hook
    if not kernels_ready() and _cache_is_writable():
        window.jobs.kernels.start()
    _load_solvers_once_drawn(window)
    if network is not None:
        window.files.open(network)
    window.show()
    gc.freeze()  # what exists by now lives until exit, and need not slow every collection
    window.autosave.offer_recovery()
    return window


def run_window(network: str | None) -> int:
    app = application()
    window = start_window(network)
    # Ctrl-C in the terminal: leave at once, and let the next start recover what is unsaved.
    signal.signal(signal.SIGINT, lambda *_: app.exit(130))
    status = app.exec()
    window.autosave.write_now()
    window.jobs.shut_down()
    sys.excepthook = sys.__excepthook__
    return status


def _load_solvers_once_drawn(window: "Window") -> None:
    """Until the first map is up, the solver's import would only compete with it for the interpreter."""
    from .preload import preload_solvers

    looks = count()

    def look() -> None:
        is_drawn = window.map.settled or (window.frame.on_start_page and window.jobs.idle)
        if is_drawn or next(looks) >= _MOST_LOOKS:  # a window that starts minimised is never drawn
            timer.stop()
            window.jobs.hold_solvers(False)
            preload_solvers(window.jobs)

    window.jobs.hold_solvers(True)
    timer = QTimer(window, interval=_LOOK_AGAIN_MS)
    timer.timeout.connect(look)
    timer.start()


def _cache_is_writable() -> bool:
    """If it is not, a child could hand nothing over, and jobs would only wait to compile the same again."""
    with suppress(OSError):
        cache_folder().mkdir(parents=True, exist_ok=True)
    return os.access(cache_folder(), os.W_OK)
