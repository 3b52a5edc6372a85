import contextlib
import dataclasses
import subprocess
import sys
import threading

import pytest
from distributed import Client, LocalCluster

import dmimo
from dmimo.experiments import cluster


@pytest.fixture
def scheduler():
    with LocalCluster(n_workers=0, processes=True, host="127.0.0.1", dashboard_address="127.0.0.1:0") as started:
        yield started


@contextlib.contextmanager
def started_workers(scheduler, folder, names, preparation="pass"):
    """Worker processes, with no nanny to bring them back."""
    script = f"import sys; {preparation}; from distributed.cli.dask_worker import main; main()"
    command = [sys.executable, "-c", script, scheduler.scheduler_address, "--host", "127.0.0.1"]
    command += ["--nthreads", "1", "--no-nanny", "--no-dashboard", "--dashboard-address", "127.0.0.1:0"]
    processes = [subprocess.Popen([*command, "--local-directory", folder / name]) for name in names]
    try:
        with Client(scheduler, set_as_default=False) as client:
            client.wait_for_workers(len(names), timeout=120)
        yield processes
    finally:
        for process in processes:
            process.kill()
            process.wait()


@pytest.fixture
def workers(scheduler, tmp_path):
    with started_workers(scheduler, tmp_path, "ab") as processes:
        yield processes


def test_a_worker_without_dmimo_is_reported_and_survives(small, scheduler, tmp_path):
    address, joined = scheduler.scheduler_address, []
    with contextlib.ExitStack() as stack:

        def join_late(state):
            if "waiting" in str(state) and not joined:
                joined.extend(
                    stack.enter_context(started_workers(scheduler, tmp_path, "a", "sys.modules['dmimo'] = None"))
                )

        with pytest.raises(dmimo.InputError, match=r"ModuleNotFoundError.*Install dmimo"):
            dmimo.sweep(small, scheduler=address, progress=join_late)
        with pytest.raises(dmimo.InputError, match=r"the worker at tcp://127\S+ cannot import dmimo.*Install dmimo"):
            dmimo.sweep(small, scheduler=address)
        assert joined[0].poll() is None


def test_losing_a_worker_and_then_the_scheduler_loses_nothing(small, scheduler, workers, tmp_path, monkeypatch):
    def strongest(channel, budget):
        return channel.gains == channel.gains.max(axis=0)

    experiment = dataclasses.replace(small, drops=24, algorithms=[*small.algorithms, strongest])
    address = scheduler.scheduler_address

    def kill_a_worker(state):
        if state.results.finished == 12:
            workers[0].kill()

    results = dmimo.sweep(experiment, tmp_path / "cluster", scheduler=address, progress=kill_a_worker)
    assert (results.finished, results.failures) == (24, {})
    assert workers[0].wait(30) != 0 and workers[1].poll() is None
    dmimo.sweep(experiment, tmp_path / "local", workers=1)
    expected = (tmp_path / "local" / "results.csv").read_bytes()
    assert (tmp_path / "cluster" / "results.csv").read_bytes() == expected

    with monkeypatch.context() as patched, pytest.raises(dmimo.InputError, match=r"the worker at \S+ has dmimo"):
        patched.setattr(cluster, "VERSION", "0.0.0")
        dmimo.sweep(experiment, scheduler=address)
    with monkeypatch.context() as patched, pytest.raises(dmimo.InputError, match="a worker has dmimo"):
        patched.setattr(cluster, "VERSION", "0.0.0")
        patched.setattr(cluster, "_check_workers", lambda client: None)  # as if they had joined later
        dmimo.sweep(experiment, scheduler=address)

    def close_the_scheduler(state):
        if state.results.finished == 2:
            scheduler.close()

    with pytest.raises(dmimo.InputError, match="was lost"):
        dmimo.sweep(experiment, tmp_path / "lost", scheduler=address, progress=close_the_scheduler)
    assert 2 <= dmimo.load_sweep(tmp_path / "lost").finished < 24
    dmimo.sweep(experiment, tmp_path / "lost", workers=1)
    assert (tmp_path / "lost" / "results.csv").read_bytes() == expected


def test_a_cluster_without_workers_says_so(small, scheduler):
    cancel, lines = threading.Event(), []

    def progress(state):
        lines.append(str(state))
        if len(lines) == 2:
            cancel.set()

    dmimo.sweep(small, scheduler=scheduler.scheduler_address, cancel=cancel, progress=progress)
    assert lines == ["0 of 6 drops", "0 of 6 drops, waiting for the cluster to get workers"]


@pytest.mark.parametrize("address", ["", "nonsense://127.0.0.1:port"])
def test_a_mistyped_address_is_refused(small, address):
    with pytest.raises(dmimo.InputError, match="address"):
        dmimo.sweep(small, scheduler=address)


def test_without_dask_the_message_installs_it_for_this_python(small, monkeypatch):
    monkeypatch.setitem(sys.modules, "distributed", None)
    monkeypatch.setattr(sys, "executable", "/my tools/python")
    with pytest.raises(dmimo.InputError, match=r'"/my tools/python" -m pip install distributed$'):
        dmimo.sweep(small, scheduler="unused")
