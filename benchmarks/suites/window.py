"""How soon the window shows its map, and the command its help.

Each measurement is made in a new process, offscreen, with the kernels compiled: imports count, as they do for a user.
"""

import os
import statistics
import subprocess
import sys
import tempfile
import time

from benchmarks.tools import print_header, print_row, timed

# Without a screen, Qt remarks on every change of a window's least size. All else that it says is passed on.
HUSH = """
import sys
from PySide6.QtCore import qInstallMessageHandler
qInstallMessageHandler(lambda _, __, text: None if "propagateSizeHints" in text else print(text, file=sys.stderr))
"""
_LAUNCH = """
import sys
from PySide6.QtCore import QTimer
from twinpath.cli.app import main
from twinpath.gui import app

def start_and_watch(network, start=app.start_window):
    window = start(network)
    def look():
        if window.document.project.network.nodes and window.map.settled:
            timer.stop()
            print("shown", flush=True)
            window.close()
    timer = QTimer(window, interval=5, timeout=look)
    timer.start()
    return window

app.start_window = start_and_watch
main()
"""


def compile_kernels():
    from twinpath.engine.kernel_cache import kernels_ready

    if not kernels_ready():
        subprocess.run([sys.executable, "-m", "twinpath.engine.warmup"], check=True, stdout=subprocess.DEVNULL)


def main(quick):
    compile_kernels()
    print_header("command", "until", "median", "slowest")
    for sample in ["germany50"] if quick else ["germany50", "italy", "coronet-global"]:
        _print_times(sample, "the finished map", [_launch_s(sample) for _ in range(1 if quick else 7)])
    command = [sys.executable, "-m", "twinpath.cli", "--help"]
    seconds = [timed(lambda: subprocess.run(command, check=True, capture_output=True))[1] for _ in range(7)]
    _print_times("--help", "it exits", seconds)


def _print_times(argument, until, seconds):
    print_row(f"`twinpath {argument}`", until, f"{statistics.median(seconds):.2f} s", f"{max(seconds):.2f} s")


def _launch_s(sample):
    with tempfile.TemporaryDirectory() as folder:
        environment = {"QT_QPA_PLATFORM": "offscreen", **os.environ, "TWINPATH_USER_DIR": folder}
        started_s = time.perf_counter()
        with subprocess.Popen(
            [sys.executable, "-c", HUSH + _LAUNCH, sample], env=environment, stdout=subprocess.PIPE
        ) as child:
            if child.stdout.readline().strip() != b"shown":
                raise SystemExit("The window did not show its map.")
            return time.perf_counter() - started_s
