import dataclasses
import errno
import subprocess
import sys
import threading

import psutil
import pytest
from threadpoolctl import threadpool_info, threadpool_limits

import dmimo
from dmimo.experiments import drop


def workers():
    found = []
    for child in psutil.Process().children():
        if child.status() != psutil.STATUS_ZOMBIE and "dmimo-worker" in child.cmdline():
            found.append(child)
    return found


def test_a_killed_worker_changes_nothing(small, tmp_path):
    experiment, killed = dataclasses.replace(small, drops=12), []

    def progress(state):
        if state.results.finished == 3 and not killed:
            assert [worker.environ()["OPENBLAS_NUM_THREADS"] for worker in workers()] == ["1", "1"]
            killed.append(workers()[0])
            killed[0].kill()

    dmimo.sweep(experiment, tmp_path / "two", workers=2, progress=progress)
    dmimo.sweep(experiment, tmp_path / "one", workers=1)
    assert killed and not workers()
    for name in ("results.csv", "summary.csv"):
        assert (tmp_path / "two" / name).read_bytes() == (tmp_path / "one" / name).read_bytes()


def test_a_cancel_ends_workers_in_the_middle_of_a_solve():
    endless = dmimo.Experiment(aps=16, ues=16, budgets=[100], algorithms="opt", drops=2, time_limit=None)
    cancel = threading.Event()

    def progress(_):
        if any(worker.cpu_times().user > 2 for worker in workers()):
            cancel.set()

    assert dmimo.sweep(endless, workers=2, cancel=cancel, progress=progress).finished == 0
    assert not workers()


def test_a_drop_whose_worker_keeps_dying_fails(small, monkeypatch):
    popen = subprocess.Popen
    dying = [sys.executable, "-S", "-c", "raise SystemExit(7)"]
    monkeypatch.setattr(subprocess, "Popen", lambda _, **options: popen(dying, **options))
    results = dmimo.sweep(dataclasses.replace(small, drops=2), workers=2)
    assert sorted(results.failures) == [0, 1] and "died 3 times" in results.failures[0]


def test_more_workers_than_the_system_allows_get_a_remedy(small, monkeypatch):
    def refuse(*_, **__):
        raise OSError(errno.EMFILE, "Too many open files")

    monkeypatch.setattr(subprocess, "Popen", refuse)
    with pytest.raises(dmimo.InputError, match=r"Too many open files\. Use fewer workers"):
        dmimo.sweep(small, workers=2)


def test_a_drop_is_solved_on_one_thread_and_the_callers_setting_comes_back(small, monkeypatch):
    def blas_threads():
        return {pool["num_threads"] for pool in threadpool_info() if pool["user_api"] == "blas"}

    drop.solve_drop(drop.Task(small, 0))
    seen = set()
    monkeypatch.setattr(drop, "compare_budgets", lambda *_, threads, **__: seen.update({threads}, blas_threads()) or [])
    with threadpool_limits(2):
        before = blas_threads()
        drop.solve_drop(drop.Task(small, 0))
        assert (seen, blas_threads()) == ({1}, before)
