import multiprocessing
import os
import sys
import threading
import time

import pytest

from dmimo.base import stopping
from dmimo.base.stopping import Stop


def is_raised_in_time(stop):
    """Reads only the flag, as a kernel does."""
    deadline = time.monotonic() + 60
    while not stop.flag[0] and time.monotonic() < deadline:
        time.sleep(0.001)
    return bool(stop.flag[0])


def test_each_flag_rises_for_its_own_cause_alone():
    cancel = threading.Event()
    with Stop(cancel=cancel) as cancelled, Stop(time_limit=0.02) as timed, Stop(3600, threading.Event()) as patient:
        assert is_raised_in_time(timed)
        assert not cancelled.flag[0]
        cancel.set()
        assert is_raised_in_time(cancelled)
        assert not patient.flag[0]


def test_stops_are_watched_again_after_a_pause_with_none():
    for pause in (0, 0.005, 0.01, 0.03):
        with Stop(time_limit=0.002) as stop:
            assert is_raised_in_time(stop)
        time.sleep(pause)


@pytest.mark.skipif(not hasattr(os, "fork"), reason="no fork here")
@pytest.mark.filterwarnings("ignore:.*fork:DeprecationWarning")
def test_a_process_forked_while_the_watcher_looks_has_its_own():
    def wait_for_a_limit():
        with Stop(time_limit=0.02) as stop:
            sys.exit(not is_raised_in_time(stop))

    child = multiprocessing.get_context("fork").Process(target=wait_for_a_limit, daemon=True)
    with stopping._WATCHER._lock:
        child.start()
    child.join(60)
    assert child.exitcode == 0
