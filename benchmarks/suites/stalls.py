"""How long the window's event loop stalls during each kind of job, and how fast Cancel and Ctrl-C act.

Each network gets a new process, offscreen, with the kernels compiled: imports count, as they do for a user.
"""

import random
import signal
import subprocess
import sys
import tempfile
import time
from functools import partial
from itertools import pairwise
from pathlib import Path

from benchmarks.suites.window import HUSH, compile_kernels
from benchmarks.tools import print_header, print_row, topohub_project
from twinpath.engine.formats.opening import open_network
from twinpath.engine.formats.saving import save_network
from twinpath.engine.network import edit
from twinpath.engine.network.elements import Demand
from twinpath.engine.network.project_file import save_project

_ROOT = Path(__file__).resolve().parents[2]
_LARGE = "gabriel/500/0"


def main(quick):
    compile_kernels()
    print_header("network", "job", "watched for", "longest stall", "from Cancel to the job's end")
    for network in ["germany50"] if quick else ["coronet", _LARGE]:
        code = f"from benchmarks.suites.stalls import watch_jobs; watch_jobs({network!r}, {1 if quick else 5})"
        subprocess.run([sys.executable, "-c", HUSH + code], check=True, cwd=_ROOT)
    print()
    print_header("command on 500 nodes", "from Ctrl-C to the exit, slowest")
    with tempfile.TemporaryDirectory() as folder:
        save_project(topohub_project(_LARGE), path := Path(folder, "large.twinpath"))
        for command, *options in (
            ("audit", "--distance", "100"),
            ("audit", "--goal", "safest"),
            ("upgrade", "--with", "links", "--availability", "0.9999"),
            ("sweep", "--with", "links", "--availability", "0.9999"),
        )[: 1 if quick else None]:
            seconds = [_interrupt_s([command, path, *options], after_s, folder) for after_s in (2, 3.5, 5)]
            print_row(f"`{command} {' '.join(options)}`", f"{1000 * max(seconds):.0f} ms")


def _interrupt_s(arguments, after_s, folder):
    command, quiet = [sys.executable, "-m", "twinpath.cli", *arguments], subprocess.DEVNULL
    listen = partial(signal.signal, signal.SIGINT, signal.SIG_DFL)  # a shell's background jobs inherit "ignore"
    with subprocess.Popen(command, stdout=quiet, stderr=quiet, cwd=folder, preexec_fn=listen) as child:
        time.sleep(after_s)
        assert child.poll() is None, f"{arguments} ended by itself"
        child.send_signal(signal.SIGINT)
        pressed_s = time.perf_counter()
        child.wait()
        return time.perf_counter() - pressed_s


def watch_jobs(network, patience_s):
    from scripts.offscreen import offscreen_window, settle

    project = topohub_project(network) if network == _LARGE else open_network(network).project
    project = edit.update_settings(project, time_limit_s=3600.0)
    with offscreen_window() as window, tempfile.TemporaryDirectory() as folder:
        window.open_project(project)
        settle(window)
        for job, channel, start, limit_s in _jobs(window, project, Path(folder), patience_s):
            settle(window)
            print_row(network, job, *_watch(window, channel, start, limit_s))


def _jobs(window, project, folder, patience_s):
    """Each job's name, its channel, how to start it, and when to cancel it. What comes between is not watched."""
    from twinpath.gui.features.export_report import export_to

    def press(title, button="run_button"):
        window.show_task(title)
        if not window.jobs.running("audit"):
            getattr(window.task, button).click()

    large = len(project.network.nodes) > 100
    yield "audit of all pairs", "audit", partial(press, "Audit"), 60
    for suffix in (".pdf", ".xlsx", ".csv"):
        path = folder / f"audit{suffix}"
        yield f"export as {suffix}", f"export {path}", partial(export_to, window, window.result, path), patience_s
    for job, settings in (
        ("100 km apart", {"goal": "geodiverse", "distance_km": 100.0}),
        ("safest", {"goal": "safest"}),
    ):
        window.show_task("Route")
        window.document.edit_settings("Goal", **settings)
        yield f"audit, {job}", "audit", partial(press, "Audit"), patience_s if large else 0.1

    window.show_task("Route")
    if large:
        rng, nodes = random.Random(0), list(project.network.node_index)
        project = edit.changed(project, demands=tuple(Demand(*rng.sample(nodes, 2)) for _ in range(1000)))
    window.document.replace(project)
    demands = "1,000 demands" if large else "all pairs"
    yield f"upgrade for {demands}", "upgrade", partial(press, "Upgrade", "plan_button"), 2 * patience_s
    window.show_task("Sweep")
    yield f"sweep for {demands}", "Sweep", partial(press, "Sweep"), 3 * patience_s
    window.find_task("Compare").inputs.problem.setCurrentIndex(1)
    window.show_task("Compare")
    yield "comparison of upgrade methods", "Compare", partial(press, "Compare"), patience_s

    window.show_task("Route")
    window.document.replace(project)
    save_network(topohub_project("backbone/world") if large else project, path := folder / "network.geojson")
    job = "reading world as GeoJSON" if large else "reading it as GeoJSON"
    yield job, "open", partial(window.files.open, path), 0.05
    yield job, "open", partial(window.files.open, path), 60


def _watch(window, channel, start, patience_s):
    """The longest gap in a 5 ms heartbeat, from the click until the answer is drawn. Cancels after ``patience_s``."""
    from PySide6.QtCore import Qt, QTimer

    from scripts.offscreen import settle, spin

    beats_s = [time.perf_counter()]
    heart = QTimer(interval=5, timerType=Qt.TimerType.PreciseTimer, timeout=lambda: beats_s.append(time.perf_counter()))
    heart.start()
    start()
    assert window.jobs.running(channel), f"no job started on {channel}"
    cancelled_s = None
    while window.jobs.running(channel):
        if cancelled_s is None and time.perf_counter() - beats_s[0] > patience_s:
            cancelled_s = time.perf_counter()
            window.jobs.stop()
        spin(5)
    ended_s = time.perf_counter()
    settle(window)
    heart.stop()
    stall_s = max(later - earlier for earlier, later in pairwise(beats_s))
    cancel = "it finished" if cancelled_s is None else f"{1000 * (ended_s - cancelled_s):.0f} ms"
    return f"{ended_s - beats_s[0]:.1f} s", f"{1000 * stall_s:.0f} ms", cancel
