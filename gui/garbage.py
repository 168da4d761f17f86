"""Collecting garbage only on the GUI thread. Python's collector would destroy Qt objects on whichever thread it ran."""

import gc

from PySide6.QtCore import QObject, QTimer

from .jobs import Jobs

_CHECK_MS = 50
_YOUNG_OBJECTS = 2000
_ROUNDS_A_FULL_COLLECTION = 100


class GarbageCollector(QObject):
    def __init__(self, jobs: Jobs) -> None:
        super().__init__(jobs)
        self._jobs = jobs
        self._was_automatic = gc.isenabled()
        gc.disable()
        self._timer = QTimer(self, interval=_CHECK_MS)
        self._timer.timeout.connect(self._collect)
        self._timer.start()

    def shut_down(self) -> None:
        self._timer.stop()
        if self._was_automatic:
            gc.enable()

    def _collect(self) -> None:
        if self._jobs.reading:
            return  # a parsed file is millions of objects, which are soon freed without help
        young_objects, _, rounds = gc.get_count()
        # A full collection can take a tenth of a second, so it waits until nothing is running.
        if rounds >= _ROUNDS_A_FULL_COLLECTION and self._jobs.idle:
            gc.collect()
        elif young_objects >= _YOUNG_OBJECTS:
            gc.collect(1)  # survivors skip the middle generation, where a busy job's would pile up
