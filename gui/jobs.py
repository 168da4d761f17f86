"""Slow work off the GUI thread, with progress, partial results and Cancel."""

import os
import sys
from collections.abc import Callable
from contextlib import suppress
from dataclasses import dataclass
from typing import Any, TypeVar

from PySide6.QtCore import QObject, QThread, QTimer, Signal

from ..engine.control import Cancelled, Control, Progress
from ..engine.errors import InputError
from .kernels import Kernels

Result = TypeVar("Result")

_PROGRESS_MS = 50
_LINGER_MS = 16
_NICENESS = 7


@dataclass(frozen=True, eq=False)
class _Job:
    work: Callable[[Control], Any]
    on_result: Callable[[Any], object]
    title: str
    on_partial: Callable[[Any], object] | None
    on_error: Callable[[str], object] | None
    on_cancel: Callable[[], object] | None
    time_limit_s: float | None
    needs: str | None
    reads_file: bool


def _give_way_to_the_window() -> None:
    """Linux ignores Qt's thread priorities. There ``nice`` applies to this thread, and to those that it starts."""
    if sys.platform == "linux":
        with suppress(OSError):
            os.nice(_NICENESS)


class _Worker(QThread):
    """Leaves its news in attributes, which the GUI thread reads at its own pace: no flood of signals."""

    def __init__(self, job: _Job, parent: QObject) -> None:
        super().__init__(parent)
        self.job = job
        self.control = Control(job.time_limit_s, self._hear)
        self.progress = Progress("")
        self.partial: object = None
        self.delivered_partial: object = None
        self.result: object = None
        self.error: BaseException | None = None

    def run(self) -> None:
        _give_way_to_the_window()
        try:
            self.result = self.job.work(self.control)
        except BaseException as error:
            self.error = error

    def _hear(self, progress: Progress) -> None:
        self.progress = progress
        if progress.partial is not None:
            self.partial = progress.partial


class Jobs(QObject):
    """Runs one job a channel. Every callback is called on the GUI thread."""

    changed = Signal()
    """A job started, progressed or ended."""
    refused = Signal(str)
    """The message of an ``InputError`` from a job that has no ``on_error``."""
    crashed = Signal(object)
    """Any other exception."""

    def __init__(self, parent: QObject | None = None) -> None:
        super().__init__(parent)
        self.kernels = Kernels(self)
        self.kernels.changed.connect(self._start_waiting)
        self._wanted: dict[str, _Job] = {}
        self._workers: dict[str, _Worker] = {}
        self._closed = self._solvers_held = False
        self._timer = QTimer(self, interval=_PROGRESS_MS)
        self._timer.timeout.connect(self._deliver_progress)

    def start(
        self,
        channel: str,
        work: Callable[[Control], Result],
        on_result: Callable[[Result], object],
        *,
        title: str,
        on_partial: Callable[[Any], object] | None = None,
        on_error: Callable[[str], object] | None = None,
        on_cancel: Callable[[], object] | None = None,
        time_limit_s: float | None = None,
        needs: str | None = "routes",
        reads_file: bool = False,
    ) -> None:
        """Run ``work(control)`` in a thread. It must touch no Qt object, and should import its solver itself.

        The channel's old job is cancelled and none of its callbacks is called again. Otherwise exactly one of these
        ends the job: ``on_result``; ``on_error(message)``; or ``on_cancel()``, if it was stopped with no answer.
        ``on_partial`` gets the latest ``Progress.partial``, at most 20 times a second.

        ``title`` is shown in the status bar, like "Finding routes". With an empty title the job is housekeeping:
        not shown, and not reached by Cancel. ``needs`` is the warm-up step to wait for on a first start: "routes",
        "safest", "upgrade" or "published", each of which includes those before it; None for no kernels.

        A reader never looks at its control. So Cancel ends a job that ``reads_file`` at once for the user, and its
        thread runs out unseen.
        """
        if self._closed:
            return
        self._forget(channel)
        self._wanted[channel] = _Job(
            work, on_result, title, on_partial, on_error, on_cancel, time_limit_s, needs, reads_file
        )
        self._start_waiting()

    def stop(self, channel: str | None = None) -> None:
        """Stop one channel's job, or all that are shown, and deliver the best so far."""
        for name, job in list(self._wanted.items()):
            if (name == channel or (channel is None and job.title)) and self._wanted.get(name) is job:
                if not job.reads_file and (worker := self._worker_of(name)):
                    worker.control.cancel()
                else:
                    self._forget(name)
                    if job.on_cancel:
                        job.on_cancel()
        self.changed.emit()

    def discard(self, channel: str | None = None) -> None:
        """Cancel one channel's job, or all that are shown, and call none of its callbacks."""
        for name in [channel] if channel else [name for name, job in self._wanted.items() if job.title]:
            self._forget(name)
        self.changed.emit()

    def hold_solvers(self, held: bool) -> None:
        """While they are held, the jobs that need kernels wait."""
        self._solvers_held = held
        self._start_waiting()

    def linger(self, channel: str) -> None:
        """Wait a blink for a job that is usually quick, so that its answer comes before the window is painted."""
        if worker := self._worker_of(channel):
            worker.wait(_LINGER_MS)

    def running(self, channel: str) -> bool:
        """Whether an answer is still to come on this channel."""
        return channel in self._wanted

    @property
    def idle(self) -> bool:
        return not self._wanted and not self._workers

    @property
    def reading(self) -> bool:
        return any(worker.job.reads_file for worker in self._workers.values())

    @property
    def waiting_for_kernels(self) -> bool:
        return any(job.title and not self.kernels.ready(job.needs) for job in self._wanted.values())

    def status(self) -> Progress | None:
        """What to show for the newest job that has a title."""
        for channel, job in reversed(self._wanted.items()):
            if not job.title:
                continue
            if not self.kernels.ready(job.needs):
                return Progress(f"{job.title} is waiting. {self.kernels.message}")
            worker = self._worker_of(channel)
            progress = worker.progress if worker else Progress("")
            detail = "" if progress.message in job.title else progress.message
            return Progress(f"{job.title}: {detail}" if detail else f"{job.title}…", progress.fraction)
        return None

    def shut_down(self) -> None:
        """Cancel everything and wait, because destroying a running QThread aborts the process."""
        self._closed = True
        self._timer.stop()
        self.kernels.shut_down()
        for channel in list(self._wanted):
            self._forget(channel)
        while self._workers:
            self._workers.popitem()[1].wait()

    def _worker_of(self, channel: str) -> _Worker | None:
        """None while the channel's job waits, for kernels or for the job that it replaced to end."""
        worker = self._workers.get(channel)
        return worker if worker and worker.job is self._wanted.get(channel) else None

    def _forget(self, channel: str) -> None:
        self._wanted.pop(channel, None)
        if channel in self._workers:
            self._workers[channel].control.cancel()

    def _start_waiting(self) -> None:
        for channel, job in self._wanted.items():
            held = self._solvers_held and job.needs is not None
            if channel not in self._workers and self.kernels.ready(job.needs) and not held:
                self._workers[channel] = worker = _Worker(job, self)
                worker.finished.connect(self._collect)
                worker.start(QThread.Priority.LowPriority)
        if not self._workers:
            self._timer.stop()
        elif not self._timer.isActive():
            self._timer.start()
        self.changed.emit()

    def _deliver_progress(self) -> None:
        for channel in list(self._workers):
            worker = self._worker_of(channel)
            if worker and worker.job.on_partial and worker.partial is not worker.delivered_partial:
                worker.delivered_partial = worker.partial
                worker.job.on_partial(worker.delivered_partial)
        self.changed.emit()

    def _collect(self) -> None:
        finished = self.sender()
        channel = next((name for name, worker in self._workers.items() if worker is finished), None)
        if channel is None:
            return
        wanted, worker = self._worker_of(channel) is not None, self._workers.pop(channel)
        worker.wait()
        worker.deleteLater()
        try:
            if wanted:
                self._deliver(self._wanted.pop(channel), worker.result, worker.error)
        finally:
            self._start_waiting()

    def _deliver(self, job: _Job, result: object, error: BaseException | None) -> None:
        if error is None:
            job.on_result(result)
        elif isinstance(error, Cancelled):
            if job.on_cancel:
                job.on_cancel()
        elif isinstance(error, InputError):
            (job.on_error or self.refused.emit)(str(error))
        else:
            if job.on_error:
                job.on_error("An unexpected error ended this. Your work is unchanged.")
            self.crashed.emit(error)
