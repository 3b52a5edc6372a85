import itertools

import numpy as np
import pytest

import dmimo
from dmimo import InputError
from dmimo.base.units import format_rate
from layouts.learn import budget, holding, lesson, proof, removals, sharing
from layouts.runtime.readiness import READY

START = {"draw": 0, "moves": {}}


@pytest.fixture(autouse=True)
def solver_is_ready(monkeypatch):
    monkeypatch.setattr(READY, "wait", lambda: True)


@pytest.mark.parametrize("links", [2, 3, 5, 9])
def test_the_count_of_pairings_equals_enumeration(links):
    every = np.array(list(itertools.product((0, 1), repeat=9))).reshape(-1, 3, 3)
    assert proof.pairings(3, 3, links) == (every.any(axis=1).all(axis=1) & (every.sum(axis=(1, 2)) <= links)).sum()


def test_the_bars_of_the_first_lesson_give_its_sinr():
    _, _, figure, finding = sharing.show(START, "3")
    signal, interference, noise = (10 ** ((np.array(bar["y"]) + bar["base"]) / 10) for bar in figure["data"])
    sinr = 10 * np.log10(signal / (interference + noise)).max(where=interference > 1, initial=-99)
    assert f"SINR of {sinr:.1f} dB" in finding


def test_the_later_moments_are_draws_that_neither_pairing_has_seen():
    scenario = holding.LESSON.network(holding.LESSON.seed)
    *_, figure, finding = holding.show(START, 3)
    seen = dmimo.Channel.of(scenario.replace(hold=32)).h
    channels = [scenario.channel(draw) for draw in range(4)]
    assert not any(np.isclose(np.abs(seen), np.abs(channel)).any() for channel in channels[1:])
    for hold, trace in zip((1, 32), figure["data"], strict=True):
        pairing = dmimo.solve(scenario.replace(hold=hold), 8).pairing
        rates = np.array([scenario.radio.rate_bps(dmimo.precode(channel, pairing).sinr) for channel in channels])
        assert trace["y"] == pytest.approx(rates / 1e3, rel=1e-4)
        assert f"averages {format_rate(rates[1:].mean())}" in finding


def test_nodes_on_one_spot_still_give_a_lesson():
    moves = {f"{kind}{id}": {"kind": kind, "id": id, "x": 0, "y": 0} for kind in ("ap", "ue") for id in (1, 2, 3, 4)}
    assert "APPROX gives" in removals.show({"draw": 0, "moves": moves}, 3)[3]


def test_the_bisection_says_when_the_paper_s_range_is_too_small():
    places = [(kind, id) for kind in ("ap", "ue") for id in range(1, 7)]
    moves = {
        f"{kind}{id}": {"kind": kind, "id": id, "x": id % 2 * 1000, "y": (id - 1) // 2 * 500} for kind, id in places
    }
    assert "above the paper's range" in proof.show_bisection({"draw": 0, "moves": moves}, 20)[1]


def test_a_search_that_ran_out_of_time_is_neither_called_the_best_nor_kept(monkeypatch):
    state = {"draw": 77, "moves": {}}
    with monkeypatch.context() as busy, pytest.raises(InputError, match="not solved in time"):
        busy.setattr(lesson, "TIME_LIMIT_S", 0)
        budget.show(state | {"dragging": True}, 12)
    assert lesson.solved(budget.LESSON.scenario(state), 12).status == "optimal"


@pytest.mark.parametrize(
    ("state", "links"),
    [
        (None, 7),
        ({"draw": -1, "moves": {}}, 7),
        ({"draw": 0, "moves": []}, 7),
        ({"draw": 0, "moves": {"a": {"action": "add", "kind": "ap", "x": 1, "y": 1}}}, 7),
        ({"draw": 0, "moves": {"a": {"kind": "ap", "id": 1, "x": 1e9, "y": 1}}}, 7),
        ({"draw": 0, "moves": {str(n): {"kind": "ap", "id": 1, "x": n, "y": 1} for n in range(99)}}, 7),
        (START, 99),
        (START, [7]),
    ],
)
def test_what_the_browser_sends_is_checked(state, links):
    with pytest.raises(InputError):
        budget.show(state, links)
