import gc
import os
import sys
import threading
import time

import pytest
from PySide6.QtCore import Qt, QThread
from PySide6.QtTest import QTest

from tests.gui.driving import answer, spin, visible, wait_for_jobs, wait_until
from twinpath.engine.errors import InputError
from twinpath.gui.errors import ErrorDialog


def until_stopped(control, best="best so far"):
    control.report("Searching", 0.5, partial="first try")
    while not control.should_stop():
        time.sleep(0.001)
    if best is None:
        control.raise_if_cancelled()
    return best


def test_work_is_off_the_gui_thread_and_the_answer_on_it(window):
    threads = []
    window.jobs.start(
        "a", lambda _: threading.get_ident(), lambda t: threads.extend([t, threading.get_ident()]), title="A"
    )
    wait_for_jobs(window)
    assert threads[0] != threads[1] == threading.get_ident()


def test_cancel_delivers_the_best_so_far(window):
    heard = []
    window.jobs.start("a", until_stopped, heard.append, title="Planning", on_partial=heard.append)
    wait_until(lambda: heard and window.status.cancel_button.isVisible())
    assert window.status.activity.text() == "Planning: Searching"
    assert window.status.progress.value() == window.status.progress.maximum() / 2
    QTest.mouseClick(window.status.cancel_button, Qt.MouseButton.LeftButton)
    wait_for_jobs(window)
    assert heard == ["first try", "best so far"]
    assert not window.status.cancel_button.isVisible()


def test_cancel_without_an_answer_says_so_and_spares_housekeeping(window):
    heard = []
    window.jobs.start("a", lambda c: until_stopped(c, None), heard.append, title="A", on_cancel=lambda: heard.append(0))
    window.jobs.start("quiet", until_stopped, heard.append, title="")
    window.jobs.stop()
    wait_until(lambda: heard)
    assert heard == [0]
    assert window.jobs.running("quiet")


def test_cancel_does_not_wait_for_a_reader_and_drops_what_it_read(window):
    heard, may_end = [], threading.Event()
    window.jobs.start(
        "a", lambda _: may_end.wait(20), heard.append, title="A", on_cancel=lambda: heard.append(0), reads_file=True
    )
    window.jobs.stop()
    assert (heard, window.jobs.running("a"), window.jobs.reading) == ([0], False, True)
    may_end.set()
    wait_for_jobs(window)
    assert (heard, window.jobs.reading) == ([0], False)


@pytest.mark.skipif(sys.platform != "linux", reason="elsewhere Qt sets the priority")
def test_a_job_and_its_threads_give_way_to_the_window(window):
    before, heard = os.nice(0), []
    window.jobs.start("a", lambda control: control.run(lambda: os.nice(0)), heard.append, title="A")
    wait_for_jobs(window)
    assert os.nice(0) == before
    assert heard[0] > before or before == 19


def test_held_solvers_wait_while_other_jobs_run(window):
    heard = []
    window.jobs.hold_solvers(True)
    window.jobs.start("a", lambda _: "solver", heard.append, title="A")
    window.jobs.start("b", lambda _: "reader", heard.append, title="B", needs=None)
    wait_until(lambda: heard)
    spin()
    assert heard == ["reader"]
    window.jobs.hold_solvers(False)
    wait_for_jobs(window)
    assert heard == ["reader", "solver"]


def test_a_replaced_job_is_never_heard_even_if_it_had_finished(window):
    heard = []
    window.jobs.start("a", lambda _: "finished", heard.append, title="A")
    for thread in window.jobs.findChildren(QThread):
        thread.wait()
    for _ in range(50):
        window.jobs.start("a", until_stopped, heard.append, title="A", on_partial=heard.append)
    window.jobs.start("a", lambda _: "last", heard.append, title="A")
    wait_for_jobs(window)
    assert heard == ["last"]


def test_opening_another_project_discards_the_jobs_of_the_old_one(window):
    heard = []
    window.jobs.start("a", until_stopped, heard.append, title="A")
    window.files.new()
    wait_for_jobs(window)
    assert heard == []


def test_closing_the_window_during_a_job_waits_for_it(window):
    heard, ended = [], threading.Event()
    window.jobs.start("a", lambda control: (until_stopped(control), ended.set()), heard.append, title="A")
    assert window.close()
    assert ended.is_set()
    spin()
    assert heard == []


def test_bad_input_is_a_plain_message(window):
    def refuse(_):
        raise InputError("There is no node '<b>x'.")

    window.jobs.start("a", refuse, pytest.fail, title="A")
    wait_for_jobs(window)
    assert answer(window, "OK") == "There is no node '<b>x'."


def test_an_unexpected_error_shows_a_log_to_copy_and_the_work_stays(window, qapp):
    window.document.edit_settings("Distance", distance_km=7.0)
    for channel in "ab":
        window.jobs.start(channel, lambda _: 1 / 0, pytest.fail, title="A")
    wait_for_jobs(window)
    (dialog,) = visible(window, ErrorDialog)
    QTest.mouseClick(dialog.copy_button, Qt.MouseButton.LeftButton)
    assert qapp.clipboard().text().count("ZeroDivisionError") == 1
    assert window.document.project.settings.distance_km == 7
    assert window.autosave.copy_path.exists()
    window.crashes.clear()


def test_garbage_is_collected_only_on_the_gui_thread(window):
    threads = []

    def litter(_):
        for _ in range(50_000):
            cycle = []
            cycle.append(cycle)

    def note(_phase, _info):
        threads.append(threading.get_ident())

    gc.callbacks.append(note)
    try:
        window.jobs.start("a", litter, lambda _: None, title="A")
        wait_for_jobs(window)
        wait_until(lambda: threads)
    finally:
        gc.callbacks.remove(note)
    assert set(threads) == {threading.get_ident()}


CHILD = """
import pathlib, sys, time
for step in ("routes", "safest", "upgrade"):
    print(step, flush=True)
    while not (pathlib.Path(sys.argv[1]) / step).exists():
        time.sleep(0.005)
"""


def test_on_a_first_start_each_job_waits_only_for_its_own_step(window, tmp_path):
    heard, jobs = [], window.jobs
    jobs.kernels.start(("-c", CHILD, str(tmp_path)))
    for needs in ("upgrade", "routes", None):
        jobs.start(f"job {needs}", lambda _, needs=needs: needs, heard.append, title="Solving", needs=needs)
    wait_until(lambda: "compiling the route solver" in window.status.activity.text())
    wait_until(lambda: heard)
    assert heard == [None]
    assert window.frame.task_column.notice.isVisible()
    (tmp_path / "routes").touch()
    wait_until(lambda: len(heard) > 1)
    assert heard == [None, "routes"]
    (tmp_path / "safest").touch()
    (tmp_path / "upgrade").touch()
    wait_for_jobs(window)
    assert heard == [None, "routes", "upgrade"]
    assert not window.frame.task_column.notice.isVisible()


def test_jobs_run_anyway_if_the_compiling_child_fails(window):
    heard = []
    window.jobs.kernels.start(("-c", "raise SystemExit(1)"))
    window.jobs.start("a", lambda _: "ran", heard.append, title="A")
    wait_for_jobs(window)
    assert heard == ["ran"]


def test_a_waiting_job_can_be_cancelled_and_closing_ends_the_child(window, tmp_path):
    from PySide6.QtCore import QProcess

    heard = []
    window.jobs.kernels.start(("-c", CHILD, str(tmp_path)))
    window.jobs.start("a", pytest.fail, pytest.fail, title="A", on_cancel=lambda: heard.append("cancelled"))
    window.jobs.stop()
    assert heard == ["cancelled"]
    window.close()
    assert window.findChild(QProcess).state() == QProcess.ProcessState.NotRunning
