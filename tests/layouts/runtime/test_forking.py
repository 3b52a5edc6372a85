"""`app:server` in a process that forks. Each case has an interpreter of its own, in which nothing has run yet."""

import os
import subprocess
import sys
import textwrap
from pathlib import Path

import pytest

pytestmark = pytest.mark.skipif(not hasattr(os, "fork"), reason="This system cannot fork.")

START = """
import os, signal, sys, threading, time
from app import server
from layouts.runtime import priority
from layouts.runtime.jobs import JOBS

def solve_the_example(tab):
    client, request = server.test_client(), {"tab": tab}
    while (answer := client.post("/api/design/view", json=request).json)["solving"]:
        request["revision"] = answer["revision"]
        time.sleep(0.05)

def go_on_in_a_fork():
    if child := os.fork():
        os._exit(os.waitstatus_to_exitcode(os.waitpid(child, 0)[1]))
    signal.alarm(300)

def check_that_it_serves():
    solve_the_example("a" * 32)
    from layouts.design.live_design import live_design_of
    print(live_design_of("a" * 32).solutions()["opt"].status)
    job = JOBS.start("a" * 32, "endless", lambda job: job.cancel.wait())
    JOBS._tabs["a" * 32].expires = 0
    print("ended" if job.wait(60) else "abandoned")
"""


def printed_by(script):
    command = [sys.executable, "-c", START + textwrap.dedent(script)]
    return subprocess.check_output(command, cwd=Path(__file__).parents[3], text=True).split()


def test_a_worker_forked_after_the_import_solves_and_ends_abandoned_jobs():
    script = """
        assert threading.active_count() == 1, threading.enumerate()
        go_on_in_a_fork()
        check_that_it_serves()
    """
    assert printed_by(script) == ["optimal", "ended"]


def test_a_fork_of_a_busy_server_inherits_neither_its_jobs_nor_their_turns():
    script = """
        solve_the_example("b" * 32)
        JOBS.start("b" * 32, "endless", lambda job: job.cancel.wait())
        turns = [priority.edit_turn() for _ in range(priority.available_cores())]
        for turn in turns:
            turn.__enter__()
        go_on_in_a_fork()
        assert JOBS.count_others("a" * 32) == 0
        check_that_it_serves()
    """
    assert printed_by(script) == ["optimal", "ended"]
