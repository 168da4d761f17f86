"""The map's frame rate, and the time from a click to its drawn answer, through the real window at 1280×720."""

import os
import random
import statistics
import sys
import tempfile
import time
from itertools import pairwise
from pathlib import Path

from benchmarks.suites.window import HUSH
from benchmarks.tools import print_header, print_row, timed, topohub_project

if not os.environ.get("DISPLAY") and not os.environ.get("WAYLAND_DISPLAY") and sys.platform == "linux":
    os.environ.setdefault("QT_QPA_PLATFORM", "offscreen")

from PySide6.QtCore import QEvent, QEventLoop, QObject, QPoint, QPointF, Qt, QTimer
from PySide6.QtGui import QWheelEvent
from PySide6.QtTest import QTest
from PySide6.QtWidgets import QApplication

from twinpath.engine.network.project_file import read_project
from twinpath.engine.network.samples import SAMPLE_NAMES, sample_path
from twinpath.gui.app import application
from twinpath.gui.panels.route.task import LARGEST, ROUTES
from twinpath.gui.window import Window

LEFT = Qt.MouseButton.LeftButton


def wait_until(condition):
    """Runs the event loop, and returns the longest time in ms for which it did not answer."""
    loop, timer, ticks_s = QEventLoop(), QTimer(interval=1, timerType=Qt.TimerType.PreciseTimer), [time.perf_counter()]
    timer.timeout.connect(lambda: (ticks_s.append(time.perf_counter()), condition() and loop.quit()))
    timer.start()
    loop.exec()
    timer.stop()
    return 1000 * max(later - earlier for earlier, later in pairwise(ticks_s))


def settle(window):
    return wait_until(lambda: window.jobs.idle and window.map.settled)


def frames(window, move, count):
    """Each frame is one input event and one paint. Also times the sharp picture that follows the last."""
    view = window.map
    frames_s = [timed(lambda step=step: (move(step), view.repaint()))[1] for step in range(count)]
    _, sharp_s = timed(lambda: wait_until(lambda: view.settled))
    return f"{count / sum(frames_s):.0f}", f"{1000 * max(frames_s):.0f}", f"{1000 * sharp_s:.0f}"


def pan_and_zoom(window, count):
    view = window.map
    print_header("gesture on world", "frames a second", "slowest frame, ms", "sharp again after, ms")
    for name, factor in (("whole world", 1), ("Europe", 8), ("the Alps", 60)):
        view.fit()
        if factor > 1:
            view.zoom_to(points_deg=[(10, 47)])
            view.zoom_by(factor * view.width() / 34_000 / view.viewport.pixels_per_unit)
        settle(window)
        middle = view.rect().center()
        QTest.mousePress(view, Qt.MouseButton.MiddleButton, pos=middle)

        def drag(step, middle=middle):
            QTest.mouseMove(view, middle + QPoint(6, 2) * (abs(step % 80 - 40) - 39))

        print_row(f"pan, {name}", *frames(window, drag, count))
        QTest.mouseRelease(view, Qt.MouseButton.MiddleButton, pos=middle)
    view.fit()
    settle(window)
    at = QPointF(view.pixel_of((10, 47)))

    def turn_wheel(step):
        turn, none = QPoint(0, 80 if step < count / 2 else -80), Qt.KeyboardModifier.NoModifier
        event = QWheelEvent(at, at, QPoint(), turn, Qt.MouseButton.NoButton, none, Qt.ScrollPhase.NoScrollPhase, False)
        QApplication.sendEvent(view, event)

    print_row("zoom in and out", *frames(window, turn_wheel, count))
    view.fit()
    print()


class PaintWatch(QObject):
    """Notes when the window first finishes a paint with ``condition`` true. What runs after that is not waited for."""

    def __init__(self, window, condition):
        super().__init__()
        self.condition, self.painted_s = condition, None
        window.installEventFilter(self)

    def eventFilter(self, window, event):
        if event.type() != QEvent.Type.UpdateRequest:
            return False
        window.event(event)
        now_s = time.perf_counter()
        if self.painted_s is None and self.condition():
            self.painted_s = now_s
        return True


def click_times_ms(window, goal, count):
    """From the click on the target until its routes are painted, for seeded random pairs, after one to warm up."""
    view, task, rng = window.map, window.find_task("Route"), random.Random(1)
    window.document.edit_settings("Goal", goal=goal, source=None, target=None)
    settle(window)
    times_ms, proven = [], []
    watch = PaintWatch(window, lambda: task.answer.state in ("answer", "error") and view.settled)
    while len(times_ms) <= count:
        source, target = (view.pixel_of(node.id) for node in rng.sample(view.scene.network.nodes, 2))
        if view.event_at(QPointF(source)).node == view.event_at(QPointF(target)).node:
            continue
        QTest.mouseClick(view, LEFT, pos=source)
        settle(window)
        watch.painted_s, started_s = None, time.perf_counter()
        QTest.mouseClick(view, LEFT, pos=target)
        wait_until(lambda: watch.painted_s is not None)
        times_ms.append(1000 * (watch.painted_s - started_s))
        assert task.answer.state == "answer", task.answer.text()
        proven.append(task.found is not None and task.found.pair.optimal)
        for channel in (ROUTES, LARGEST):
            window.jobs.discard(channel)
    window.removeEventFilter(watch)
    figures_ms = statistics.median(times_ms[1:]), statistics.quantiles(times_ms[1:], n=10)[-1], max(times_ms[1:])
    return *(f"{figure_ms:.0f}" for figure_ms in figures_ms), f"{sum(proven[1:])} of {count}"


def main(quick):
    exec(HUSH, {})
    app = application()
    with tempfile.TemporaryDirectory() as folder:
        window = Window(Path(folder))
        window.setWindowState(Qt.WindowState.WindowNoState)
        window.resize(1280, 720)
        window.frame.reset_layout()
        window.show_workspace()
        window.show()
        print(f"Qt platform {app.platformName()}, scale {window.devicePixelRatio():g}\n")
        print_header(
            "network",
            "goal",
            "click to drawn answer: median, ms",
            "9 in 10 within, ms",
            "slowest, ms",
            "proven by then",
        )
        for name in SAMPLE_NAMES[:2] if quick else SAMPLE_NAMES:
            window.document.replace(read_project(sample_path(name)))
            for goal in ("reliable", "geodiverse", "safest"):
                print_row(name, goal, *click_times_ms(window, goal, 5 if quick else 31))
        world = topohub_project("backbone/world")
        _, opening_s = timed(lambda: window.document.replace(world))
        stall_ms = max(1000 * opening_s, settle(window))
        print_row("world", "reliable", *click_times_ms(window, "reliable", 5 if quick else 31))
        window.document.edit_settings("Distance", distance_km=50.0, source=None)
        print_row("world", "geodiverse, 50 km", *click_times_ms(window, "geodiverse", 5 if quick else 31))
        print_row("world", "safest", *click_times_ms(window, "safest", 5 if quick else 31))
        print(f"\nLongest stall of the event loop while world opens: {stall_ms:.0f} ms\n")
        pan_and_zoom(window, 40 if quick else 80)
        window.close_without_asking()
