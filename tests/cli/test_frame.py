"""What all commands share."""

import errno
import io
import os
import re
import signal
import subprocess
import sys
from pathlib import Path

import pytest

from dmimo import Scenario, save
from dmimo.cli import COMMANDS, console, main, solver_flags
from dmimo.cli.console import cancel_on_interrupt


@pytest.mark.parametrize("name", COMMANDS)
def test_every_command_has_help(name, capsys):
    with pytest.raises(SystemExit, match="0"):
        main([name, "--help"])
    assert f"usage: dmimo {name}" in capsys.readouterr().out


@pytest.mark.parametrize(
    ("line", "message"),
    [
        ("slove", "invalid choice"),
        ("drop --aps many", "--aps"),
        ("drop --aps 5000", "number of APs"),
        ("drop --carrier 2.4", "carrier frequency"),
        ("drop -o missing/a.json", "Cannot write"),
        ("solve missing.json --budget 6", "Cannot read missing.json"),
        ("solve a.json", "--budget, from 3 to 9"),
        ("solve a.json --force 1:1 --force 2:1 --forbid 3:3", "--budget, from 4 to 8"),
        ("solve a.json --budget 2", "below K"),
        ("solve a.json --budget 6 --algoritm opt", "unrecognized arguments"),
        ("solve a.json --budget 6 --time-limit -1", "time limit"),
        ("solve a.json --budget 6 --transpose", "only to a channel matrix"),
        ("solve a.json --budget 3 --force 1:1 --force 2:1", "AP 1 – UE 1, AP 2 – UE 1"),
        ("edit a.json --force 1:1 --forbid 1:1", "both forced and forbidden"),
        ("edit a.json --force 1-1", "AP:UE"),
        ("edit a.json --weight 9=2", "No UEs have the name or id '9'"),
        ("edit a.json --weight 1=heavy", "weight of UE 1"),
        ("plan a.json --rate fast", "500k"),
        ("plan a.json", "--rate"),
        ("plan a.json --rate 1k -o missing/a.json", "no folder missing"),
        ("place a.json --budget 6 -o .", "it is a folder"),
        ("import", "nothing to import"),
        ("import --aps a.json", "This is a scenario"),
        ("import --aps a.json --window 1,2,x", "west,south,east,north"),
    ],
)
def test_bad_input_exits_with_2_and_one_line(command, line, message):
    save(Scenario.random(3, 3), "a.json")
    result = command(line, code=2)
    assert result.out == ""
    assert result.err.count("\n") == 1
    assert message in result.err


@pytest.mark.parametrize(
    "line",
    [
        "import --aps aps.csv -o aps.csv",
        "import --channel H.csv -o ./H.csv",
        "edit H.csv --budget 3 -o H.csv",
        "plan H.csv --rate 1k -o H.csv",
        "figure H.csv --budget 3 -o H.csv",
    ],
)
def test_no_output_replaces_the_users_own_data(command, line):
    files = {"aps.csv": "x,y\n0,0\n90,50\n", "H.csv": "1+2i,3\n4,5j\n"}
    for name, text in files.items():
        Path(name).write_text(text)
    assert "is an input" in command(line, code=2).err
    assert {name: Path(name).read_text() for name in files} == files


def test_flags_that_cannot_change_an_imported_channel_are_named(command):
    Path("H.csv").write_text("1+2i,3\n4,5j\n")
    flags = "--power 2 --noise-figure 7 --no-fading"
    assert "does not change with --noise-figure, --no-fading." in command(f"edit H.csv {flags}").err
    assert "does not change with --no-fading." in command(f"edit H.csv --raw {flags}").err


def test_the_first_ctrl_c_lets_a_command_print_what_it_has():
    printed = []
    with pytest.raises(KeyboardInterrupt), cancel_on_interrupt() as cancel:
        signal.raise_signal(signal.SIGINT)
        printed.append(cancel.is_set())
    assert printed == [True]


def test_a_reader_that_has_gone_ends_the_program_quietly():
    reading, writing = os.pipe()
    os.close(reading)
    with os.fdopen(writing, "wb") as pipe:
        line = [sys.executable, "-m", "dmimo", "drop", "--ues", "0"]
        result = subprocess.run(line, stdout=pipe, stderr=subprocess.PIPE, cwd=Path(__file__).parents[2])
    assert result.returncode == 141
    assert b"Error" not in result.stderr


@pytest.mark.parametrize(("number", "code"), [(errno.EINVAL, 141), (errno.ENOSPC, 2)], ids=["closed pipe", "full disk"])
def test_output_that_cannot_be_written_on_windows(command, monkeypatch, number, code):
    def refuse():
        raise OSError(number, os.strerror(number))

    with monkeypatch.context() as patch:
        patch.setattr(console, "_ON_WINDOWS", True)
        patch.setattr(sys, "stdout", io.StringIO())
        patch.setattr(sys.stdout, "flush", refuse)
        result = command("drop -o a.json", code)
    assert (os.strerror(number) in result.err) == (code == 2)


@pytest.mark.parametrize("line", ["solve --budget 4 --algorithm opt", "plan --rate 1k", "explain --budget 4"])
def test_a_missing_integer_solver_is_reported_without_compiling_first(command, monkeypatch, line):
    monkeypatch.setattr(solver_flags, "is_compiled", lambda: False)
    monkeypatch.setattr("dmimo.pairing.integer_solvers._SOLVERS", ())
    save(Scenario.random(3, 2), "a.json")
    assert command(f"{line} a.json --engine conic", code=2).err.startswith("dmimo: OPT on the conic engine needs")


def test_a_windows_code_page_keeps_the_minus_sign_and_survives_any_name(tmp_path, monkeypatch):
    save(Scenario(side=5000).add_ap(0, 0, name="東京").add_ue(4000, 0), tmp_path / "a.json")
    printed = io.BytesIO()
    monkeypatch.setattr(sys, "stdout", io.TextIOWrapper(printed, encoding="cp1252"))
    assert main(["solve", str(tmp_path / "a.json"), "--budget", "1", "--algorithm", "clust-1"]) == 0
    assert re.search(rb" -[\d.]+ dB", printed.getvalue())
    assert printed.getvalue().rstrip().endswith(b"??")
    assert printed.getvalue().count(b"?") == 2
