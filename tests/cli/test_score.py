import json

import numpy as np
import pytest
import scipy.io

import dmimo

SITE = dmimo.Scenario.random(4, 4, seed=5)
PAIRING = np.array([[1, 1, 0, 0], [0, 1, 1, 0], [0, 0, 0, 1], [0, 1, 0, 0]])


@pytest.fixture(autouse=True)
def files(command):
    dmimo.save(SITE, "site.json")
    np.savetxt("rows.csv", PAIRING, "%d", ",")
    scipy.io.savemat("work.mat", {"first": np.eye(4), "second": PAIRING.T})


@pytest.mark.parametrize("pairing", ["rows.csv", "work.mat --pairing-variable second --pairing-transpose"])
def test_it_gives_the_librarys_score(command, pairing):
    record, mark = json.loads(command(f"score site.json --json --pairing {pairing}").out), dmimo.score(SITE, PAIRING)
    assert (record["share"], record["solution"]["sinr"]) == (mark.share, mark.solution.sinr)
    assert (record["best"]["budget"], record["best"]["status"]) == (6, "optimal")


def test_it_speaks_of_the_optimum_only_with_a_proof(command):
    proved = command("score site.json --pairing rows.csv")
    assert "of the optimal rate with 6 links" in proved.out and "say so (--pairing-transpose)" in proved.err
    stopped = command("score site.json --pairing rows.csv --time-limit 0")
    assert "of the best rate found" in stopped.out and "at least" in stopped.out and "--time-limit" in stopped.err


@pytest.mark.parametrize(
    ("flags", "cause"),
    [("work.mat", "--pairing-variable"), ("gone.csv", "gone.csv"), ("rows.csv --max-links 1", "over its cap of 1")],
)
def test_a_bad_pairing_is_refused(command, flags, cause):
    assert cause in command(f"score site.json --pairing {flags}", code=2).err
