"""Libraries in C print and catch signals behind Python's back, so these tests use real processes."""

import json
import os
import signal
import subprocess
import sys
import time

import pytest

from dmimo import Scenario, save

pytestmark = pytest.mark.skipif(os.name == "nt", reason="It needs POSIX signals and the C library.")

# The real SCIP, which first prints a banner in each of the three ways that a library can.
NOISY_COMMAND = """
import ctypes, os, sys
import pyscipopt.scip
from dmimo.cli import main

class Noisy(pyscipopt.scip.Model):
    def optimize(self):
        print("A banner from Python")
        ctypes.CDLL(None).puts(b"A banner from C")
        os.write(1, b"A banner, unbuffered\\n")
        os.write(2, b"Solving\\n")
        super().optimize()

pyscipopt.scip.Model = Noisy
sys.exit(main())
"""


def test_ctrl_c_ends_scip_and_stdout_holds_only_the_json(tmp_path):
    save(Scenario.random(6, 6, seed=1), tmp_path / "a.json")
    words = ["solve", tmp_path / "a.json", "--budget=12", "--algorithm=opt", "--engine=conic", "--time-limit=inf"]
    environment = os.environ | {"DMIMO_MIP_SOLVER": "SCIP", "PYTHONUNBUFFERED": ""}
    command, pipe = [sys.executable, "-c", NOISY_COMMAND, *words, "--json"], subprocess.PIPE
    with subprocess.Popen(command, env=environment, stdout=pipe, stderr=pipe, bufsize=0) as process:
        try:
            assert b"Solving\n" in iter(process.stderr.readline, b"")
            time.sleep(0.5)  # for SCIP to take over the signal
            process.send_signal(signal.SIGINT)
            printed, messages = process.communicate(timeout=60)
        finally:
            process.kill()
    (result,) = json.loads(printed)
    assert (process.returncode, result["status"]) == (130, "stopped")
    assert b"A banner from C" in messages and b"CTRL-C" in messages
