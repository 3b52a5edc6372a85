"""A user's function as a scheme: what it is given, how it fails, and how it travels."""

import functools
import pickle
import sys
import threading

import numpy as np
import pytest

import dmimo
from dmimo.base.child_process import ChildProcess
from dmimo.pairing import SCHEMES, STANDARD
from dmimo.pairing.registry import Registry
from dmimo.pairing.user_code import code_at
from dmimo.pairing.user_scheme import source_digest
from dmimo.solving.comparison import compare

SITE = dmimo.Scenario.random(4, 3, seed=2)
SOURCE = """
import numpy as np
RANK = 0

def ranks(gains):
    return (-gains).argsort(axis=0).argsort(axis=0)

def choose(channel, budget):
    return ranks(channel.gains) - RANK < budget // channel.gains.shape[1]
"""


def strongest(channel, budget):
    return (-channel.gains).argsort(axis=0).argsort(axis=0) < budget // channel.gains.shape[1]


def defined(source):
    """As in a notebook, where a function has no file."""
    names = {"__name__": "__main__"}
    exec(source, names)
    return names["choose"]


@pytest.fixture
def folder(tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)
    monkeypatch.setattr(sys, "path", list(sys.path))
    return tmp_path


def test_a_function_gets_the_best_precoder_for_its_pairing():
    mine, built_in = dmimo.solve(SITE, 6, strongest), dmimo.solve(SITE, 6, "clust-1")
    assert (mine.pairing == built_in.pairing).all() and mine.sinr == built_in.sinr
    assert (mine.status, mine.upper_bound) == ("heuristic", None)
    assert "strongest" not in SCHEMES


def test_it_is_given_the_channel_that_the_solver_has():
    site = dmimo.Scenario.random(3, 3, radio=dmimo.Radio.preset("cell-free", pilots=2)).replace(hold=2)
    given = []
    dmimo.solve(site, 4, lambda *arguments: given.extend(arguments) or strongest(*arguments))
    (channel, budget), expected = given, dmimo.Channel.of(site)
    assert budget == 4
    for name in ("h", "antennas", "error", "gains", "pilots"):
        np.testing.assert_array_equal(getattr(channel, name), getattr(expected, name))


@pytest.mark.parametrize(
    ("answer", "fault"),
    [
        (lambda: 1 / 0, r"raised ZeroDivisionError in line \d+ of test_user_schemes.py: division by zero"),
        (lambda: sys.exit(3), "raised SystemExit"),
        (lambda: None, "returned None"),
        (lambda: np.ones((3, 4)), r"must be \(M, K\) = \(4, 3\)"),
        (lambda: np.ones((4, 3)), "6 links over the budget of 6"),
        (lambda: np.full((4, 3), 0.5), "only 0 and 1"),
        (lambda: np.zeros((4, 3)), "gives UE 1 no AP"),
        (lambda: "all", "numbers"),
    ],
)
def test_a_fault_names_the_function_and_costs_only_its_result(answer, fault):
    def my_rule(channel, budget):
        return answer()

    with pytest.raises(dmimo.InputError, match=f"^my_rule .*{fault}"):
        dmimo.solve(SITE, 6, my_rule)
    failed = {one.algorithm: one.solution is None for one in compare(SITE, 6, [my_rule, strongest, "opt"])}
    assert failed == {"my_rule": True, "strongest": False, "opt": False}


def test_functions_get_distinct_names_and_colours_and_hide_no_built_in_scheme():
    def priced(channel, budget): ...

    twin = functools.partial(strongest)
    schemes = SCHEMES.resolve([strongest, "priced", twin, priced, strongest, lambda channel, budget: 0])
    assert [scheme.name for scheme in schemes] == ["strongest", "priced", "strongest-2", "my-priced", "lambda"]
    assert len({scheme.colour for scheme in schemes[:4]}) == 4


def test_an_added_scheme_runs_by_name_and_only_when_asked():
    assert SCHEMES.add(strongest) == ["strongest"]
    assert dmimo.solve(SITE, 6, "strongest").sinr == dmimo.solve(SITE, 6, strongest).sinr
    assert {outcome.algorithm for outcome in compare(SITE, 6)} == set(STANDARD)


def test_a_text_loads_no_code(folder):
    (folder / "mine.py").write_text("open('ran', 'w').close()\n" + SOURCE)
    with pytest.raises(dmimo.InputError, match="Import the function"):
        dmimo.solve(SITE, 6, "mine.py:choose")
    with pytest.raises(dmimo.InputError, match="a scheme's name"):
        SCHEMES.stored(["mine.py:choose"])
    assert not (folder / "ran").exists()


def test_a_stored_name_that_is_unknown_says_so_when_it_runs():
    outcomes = {one.algorithm: one for one in compare(SITE, 6, SCHEMES.stored(["opt", "theirs"]))}
    assert outcomes["opt"].solution and "theirs is not loaded" in outcomes["theirs"].error


def test_every_kind_of_code_runs_on_a_worker_that_lacks_its_file(folder):
    for name in ("by_path", "by_import"):
        (folder / f"{name}.py").write_text(SOURCE)
    codes = [code_at("by_path.py:choose"), code_at("by_import:choose").function(), defined(SOURCE)]
    schemes = SCHEMES.resolve(codes)
    digests = list(map(source_digest, schemes))
    sys.path.remove(str(folder))
    for file in folder.glob("*.py"):
        file.unlink()
    with ChildProcess("dmimo-test") as worker:
        sinrs = [worker.call(dmimo.solve, SITE, 6, scheme).sinr for scheme in schemes]
        assert [worker.call(source_digest, scheme) for scheme in schemes] == digests
    assert sinrs == pytest.approx([dmimo.solve(SITE, 6, "clust-1").sinr] * 3)


def test_a_function_that_cannot_travel_says_why():
    lock = threading.Lock()
    with pytest.raises(dmimo.InputError, match="cannot be sent to a worker"):
        pickle.dumps(SCHEMES.one(lambda channel, budget: lock))


@pytest.mark.parametrize("in_file", [True, False])
def test_the_digest_follows_the_code_and_not_its_comments(folder, in_file):
    def digest(source):
        (folder / "mine.py").write_text(source)
        return source_digest(SCHEMES.one(code_at("mine.py:choose") if in_file else defined(source)))

    assert digest(SOURCE) == digest("# A comment\n\n" + SOURCE.replace("RANK = 0", "RANK  =  0  # another"))
    edits = [("< budget", "<= budget"), ("(-gains)", "gains"), ("RANK = 0", "RANK = 1")]
    assert len({digest(SOURCE), *(digest(SOURCE.replace(*edit)) for edit in edits)}) == 4


def test_the_digest_follows_a_closure_and_a_partial():
    def rule(share):
        return lambda channel, budget: share

    functions = [rule(0.9), rule(0.95), functools.partial(strongest, budget=3), functools.partial(strongest, budget=4)]
    assert len({source_digest(scheme) for scheme in SCHEMES.resolve([*functions, rule(0.9)])}) == 4


def test_an_entry_point_registers_a_scheme_and_a_broken_one_costs_only_its_result(folder):
    (folder / "their_rules.py").write_text(SOURCE)
    (info := folder / "their_rules-1.0.dist-info").mkdir()
    (info / "METADATA").write_text("Name: their-rules\nVersion: 1.0\n")
    (info / "entry_points.txt").write_text("[dmimo.schemes]\ntheirs = their_rules:choose\nbroken = their_rules:gone\n")
    sys.path.append(str(folder))
    schemes = Registry(SCHEMES.built_in.values()).resolve(["theirs", "broken"])
    assert "their_rules" not in sys.modules
    theirs, broken = compare(SITE, 6, schemes)
    assert theirs.solution.sinr == dmimo.solve(SITE, 6, "clust-1").sinr
    assert broken.error.startswith("broken raised AttributeError")
