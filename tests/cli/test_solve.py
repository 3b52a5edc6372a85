import json

import numpy as np
import pytest

from dmimo import Radio, Scenario, load, precode, save, solve
from dmimo.pairing import STANDARD
from dmimo.pairing.sizes import Size
from dmimo.solving.comparison import prompt_schemes


def test_drop_writes_the_librarys_scenario(command):
    result = command("drop --aps 4 --ues 3 --side 80 --seed 7 --environment a1 --carrier 3.5G --no-fading -o a.json")
    assert load("a.json") == Scenario.random(4, 3, 80, 7, Radio("A1", carrier_hz=3.5e9, fading=False))
    assert result.out == ""
    assert "reference SNR" in result.err


def test_json_has_every_scheme_and_is_repeatable(command):
    scenario = Scenario.random(4, 3)
    save(scenario, "a.json")
    output = command("solve a.json --budget 7 --json").out
    assert command("solve a.json --budget 7 --json").out == output
    records = json.loads(output)
    assert [record["algorithm"] for record in records] == list(STANDARD)
    for record in records:
        assert set(record) == {"algorithm", "budget", "status", "sinr", "upper_bound", "rate_bps", "aps_of_ue"}
        pairing = [[ap in aps for aps in record["aps_of_ue"]] for ap in range(4)]
        assert record["sinr"] == pytest.approx(precode(scenario, pairing).sinr, rel=2e-4)
        assert record["sinr"] == pytest.approx(solve(scenario, 7, record["algorithm"]).sinr, rel=2e-4)
        assert record["rate_bps"] == pytest.approx(150e3 * np.log2(1 + record["sinr"] / 1.25))


def test_the_table_says_what_is_proved_and_what_was_rounded(command):
    save(Scenario.random(4, 3).edit_ue(1, name="Lab").replace(budget=7), "a.json")
    result = command("solve a.json")
    assert result.out.splitlines()[1].split()[-4:] == ["100%", "7", "proved", "optimal"]
    assert "\nLab " in result.out
    assert "round the budget down to 6" in result.err


def test_a_matrix_is_solved_as_it_is(command):
    np.save("H.npy", [[3j, 4]])
    (record,) = json.loads(command("solve H.npy --budget 2 --algorithm opt --power 2 --json").out)
    assert record["sinr"] == pytest.approx(2 * (3 + 4) ** 2)


def test_the_conic_engine_agrees(command):
    save(Scenario.random(2, 2), "a.json")
    line = "solve a.json --budget 3 --algorithm opt --algorithm approx --json --engine"
    dual, conic = ([one["sinr"] for one in json.loads(command(f"{line} {name}").out)] for name in ("dual", "conic"))
    assert conic == pytest.approx(dual, rel=2e-3)
    assert conic != dual


def test_a_large_network_says_which_schemes_it_left_out(command):
    save(Scenario.random(100, 40), "a.json")
    result = command("solve a.json --budget 40 --time-limit 0.05 --json")
    assert [record["algorithm"] for record in json.loads(result.out)] == prompt_schemes(Size(100, 40))
    assert "Left out as slow at this size: OPT" in result.err
    assert "--algorithm all" in result.err


def test_a_time_limit_gives_the_best_so_far_and_says_so(command):
    save(Scenario.random(16, 16), "a.json")
    result = command("solve a.json --budget 80 --algorithm opt --time-limit 0.1")
    assert "stopped, at most" in result.out
    assert "Give it longer with --time-limit" in result.err


def test_missed_guarantees_are_measured(command):
    np.save("H.npy", [[1j]])
    result = command("solve H.npy --budget 1 --rate-mapping shannon --guarantee 1=400k")
    assert "misses the guarantees by 4.8 dB" in result.out  # SINR 1 of 3
    assert "UE 1 gets 200 kbit/s of its 400 kbit/s" in result.out


def test_the_other_ues_are_said_to_get_nothing_only_where_they_do(command):
    np.save("H.npy", [[1j, 0.5], [0.5, 9]])
    line = "solve H.npy --budget 2 --algorithm clust-1 --guarantee 1=400k"
    assert "missed, even with nothing for the other UEs" in command(line).out
    assert "The guarantees are missed: UE 1" in command(f"{line} --time-limit 0").out


def test_schemes_that_cannot_run_share_one_note(command):
    save(Scenario.random(3, 3), "a.json")
    notes = command("solve a.json --budget 4 --force 1:1 --force 2:1").err
    assert notes.count("cannot run") == 1
    assert "CLUST-1, CLUST-2, RANDOM cannot run. The forced links" in notes
    assert "round the budget" not in notes


def test_json_has_the_bound_of_a_stopped_search_and_none_for_a_heuristic(command):
    save(Scenario.random(4, 3), "a.json")
    line = "solve a.json --budget 6 --json --algorithm"
    (stopped,), (rule,) = (json.loads(command(f"{line} {rest}").out) for rest in ("opt --time-limit 0", "clust-1"))
    assert stopped["sinr"] < solve(load("a.json"), 6).sinr <= stopped["upper_bound"]
    assert (stopped["status"], rule["upper_bound"]) == ("stopped", None)


def test_json_has_each_ues_own_rate(command):
    np.save("H.npy", [[1j, 0], [0, 3**0.5]])
    line = "solve H.npy --budget 2 --algorithm opt --rate-mapping shannon --weight 2=2 --json"
    assert json.loads(command(line).out)[0]["ue_rates_bps"] == pytest.approx([200e3, 400e3], rel=1e-4)


def test_the_tables_share_is_of_the_rate(command):
    save(scenario := Scenario.random(4, 3), "a.json")
    best, rule = (scenario.radio.rate_bps(solve(scenario, 6, name).sinr) for name in ("opt", "clust-1"))
    row = command("solve a.json --budget 6 --algorithm opt --algorithm clust-1").out.splitlines()[2]
    assert f"{rule / best:.0%}" in row.split()
