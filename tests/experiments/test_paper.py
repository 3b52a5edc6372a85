import numpy as np
import pytest

from dmimo import Experiment
from dmimo.experiments.drop import DropResult, Status, Task
from dmimo.experiments.paper import claim_tables, claims_legend, is_paper_experiment, paper_experiment
from dmimo.experiments.results import Results

# Each scheme's share of OPT at the five budgets.
SHARES = {
    "opt": [1, 1, 1, 1, 1],
    "opt-per-ue": [1, 0.7, 0.6, 0.8, 0.9],
    "priced": [1, 1, 0.95, 1, 1],
    "approx": [0.9, 0.75, 0.75, 0.75, 0.85],
    "clust-1": [0.5] * 5,
    "clust-2": [0.4] * 5,
    "random": [0.2] * 5,
}


@pytest.fixture
def made_up():
    """Every drop has those shares exactly, except that APPROX's are 5 points up and down by turns."""
    experiment = paper_experiment(drops=10)
    results = Results(experiment)
    for drop in range(10):
        shares = np.array(
            [np.add(SHARES[name], 0.05 * (-1) ** drop * (name == "approx")) for name in experiment.algorithms]
        )
        efficiency = np.tile(shares.T * np.arange(1, 6)[:, None], (3, 1))
        result = DropResult.failed(Task(experiment, drop), "")
        result.solves["status"], result.solves["sinr"] = Status.HEURISTIC, 1.25 * (2 ** (efficiency / 0.75) - 1)
        results.add(result)
    return results


def test_the_claims_are_what_their_names_say(made_up):
    numbers, order = claim_tables(made_up)
    ours = {row[0]: row[numbers[0].index("Ours, 1000 m")] for row in numbers}
    assert ours["OPT-perUE, largest loss"] == "40.0% (40.0–40.0)"
    assert ours["APPROX, mean share"] == "80.0% (77.0–83.0)"  # 2 to 8 of 10 resampled drops are the good ones
    assert ours["APPROX, worst share"].startswith("75.0%")
    assert order[-1][1].replace("APPROX ≈ OPT-perUE", "OPT-perUE ≈ APPROX") == (
        "OPT > PRICED > OPT-perUE ≈ APPROX > CLUST-1 > CLUST-2 > RANDOM"
    )


def test_the_reference_snr_follows_the_side():
    """From the C2 formula, halving all distances gains (44.9 − 6.55 lg 25)·lg 2 = 10.8 dB."""
    experiment = paper_experiment(drops=100)
    results = Results(experiment)
    results.solves["status"], results.solves["sinr"] = Status.HEURISTIC, 1
    (_, _, sparse, _, dense, denser) = (cell.split()[0] for cell in claim_tables(results)[0][1])
    assert [float(sparse), float(dense), float(denser)] == pytest.approx([15.0, 25.7, 36.5], abs=0.7)


@pytest.mark.filterwarnings("error")
def test_failed_drops_leave_blanks_and_a_note():
    experiment = paper_experiment(drops=1)
    results = Results(experiment)
    results.add(DropResult.failed(Task(experiment, 0), "Out of memory."))
    numbers, order = claim_tables(results)
    assert {row[2] for row in numbers[1:]} == {order[-1][1]} == {""}
    assert "Drop 0: Out of memory." in claims_legend(results)


def test_any_seed_and_number_of_drops_is_the_papers_experiment():
    assert is_paper_experiment(paper_experiment(drops=3, seed=9))
    assert not is_paper_experiment(Experiment(side=[250, 500, 1000]))
