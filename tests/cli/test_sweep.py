import csv
import os
import signal
import subprocess
import sys

import pytest

import dmimo
from dmimo.cli import main
from dmimo.cli.sweep import command_line

SWEEP = ["sweep", "--aps", "4", "--ues", "3", "--drops", "50", "--budgets", "3,6", "--algorithm", "opt"]
posix_only = pytest.mark.skipif(os.name != "posix", reason="needs process groups and resource limits")


@pytest.fixture(scope="module")
def expected(tmp_path_factory):
    folder = tmp_path_factory.mktemp("unbroken")
    assert main([*SWEEP, "--workers", "1", "-o", str(folder)]) == 0
    return (folder / "results.csv").read_bytes()


def assert_resumes(folder, expected, capsys):
    saved = dmimo.load_sweep(folder).finished
    assert 0 < saved < 50
    assert main([*SWEEP, "--workers", "1", "-o", str(folder)]) == 0
    assert f"Resuming after {saved} drop" in capsys.readouterr().err
    assert (folder / "results.csv").read_bytes() == expected


@posix_only
@pytest.mark.parametrize("name", ["SIGINT", "SIGKILL"])
def test_it_resumes_after_a_signal_and_leaves_no_workers(name, expected, tmp_path, capsys):
    # The run signals its own group, as a terminal would, so that it cannot finish first.
    # The script also shows that none needs a main guard, even under spawn.
    script = f"""
import multiprocessing, os, signal, sys, psutil
from dmimo.cli import main
from dmimo.experiments.folder import SweepFolder
multiprocessing.set_start_method("spawn")
append = SweepFolder.append
def append_and_signal(folder, drop):
    append(folder, drop)
    if folder.results.finished == 10:
        print(*(child.pid for child in psutil.Process().children()), flush=True)
        os.killpg(0, signal.{name})
SweepFolder.append = append_and_signal
sys.exit(main())
"""
    (tmp_path / "script.py").write_text(script)
    command = [sys.executable, tmp_path / "script.py", *SWEEP, "--workers", "2", "-o", tmp_path]
    # Workers share its stderr, so this returns only once they have gone too.
    run = subprocess.run(command, capture_output=True, text=True, start_new_session=True, timeout=300)
    assert len(run.stdout.split()) == 2 and "Traceback" not in run.stderr
    if name == "SIGINT":
        assert run.returncode == 130 and "The same command resumes" in run.stderr
    else:
        assert run.returncode == -signal.SIGKILL
    assert_resumes(tmp_path, expected, capsys)


@posix_only
def test_it_resumes_after_the_disk_was_full(expected, tmp_path, capsys):
    import resource

    limits = resource.getrlimit(resource.RLIMIT_FSIZE)
    resource.setrlimit(resource.RLIMIT_FSIZE, (5000, limits[1]))
    try:
        code = main([*SWEEP, "--workers", "1", "-o", str(tmp_path)])
    finally:
        resource.setrlimit(resource.RLIMIT_FSIZE, limits)
    assert code == 2 and capsys.readouterr().err.endswith("free space. The same command then resumes.\n")
    assert_resumes(tmp_path, expected, capsys)


def test_the_table_and_the_file_agree(tmp_path, capsys):
    words = "sweep --aps 3 --ues 2:3 --power 0.1,1 --environment b1 --algorithm OPT --algorithm random --drops 3"
    assert main([*words.split(), "--workers", "1", "-o", str(tmp_path)]) == 0
    with (tmp_path / "results.csv").open() as file:
        rows = list(csv.DictReader(file))
    assert list(rows[0])[:6] == ["drop", "budget", "algorithm", "status", "sinr", "rate_bps"]
    assert [(row["ues"], row["power_w"], row["budget"]) for row in rows[:8:2]] == [
        ("2", "0.1", "4"), ("2", "1", "4"), ("3", "0.1", "6"), ("3", "1", "6"),
    ]  # fmt: skip
    assert dmimo.load_sweep(tmp_path).experiment.radio.environment == "B1"
    opt, random = (sum(float(row["rate_bps"]) for row in rows[start::8]) for start in (0, 1))
    lines = capsys.readouterr().out.splitlines()
    assert len(lines) == 9 and lines[1].startswith("2 UEs, 0.1 W") and lines[2].endswith(f"{random / opt:.1%}")


def test_failed_drops_are_named_and_change_the_exit_code(tmp_path, capsys):
    deaf = "sweep --aps 1 --ues 9 --side 100000 --power 1e-6 --carrier 100G --noise-figure 50 --drops 2 --workers 1"
    assert main([*deaf.split(), "-o", str(tmp_path)]) == 1
    printed = capsys.readouterr()
    assert "2 failed" in printed.out and "2 drops failed (0, 1)" in printed.err and "hears no AP" in printed.err


@pytest.mark.parametrize(
    ("words", "message"),
    [
        ("--budgets 5", "below K = 6"),
        ("--budgets 6,x", "a list such as"),
        ("--workers 0", "number of workers"),
        ("--workers 2 --scheduler unused", "not both"),
        ("--drops 99999999", "number of drops"),
    ],
)
def test_bad_input_gets_one_line_and_makes_no_folder(words, message, tmp_path, capsys):
    assert main(["sweep", *words.split(), "-o", str(tmp_path / "out")]) == 2
    (line,) = capsys.readouterr().err.splitlines()
    assert message in line and not (tmp_path / "out").exists()


@pytest.mark.parametrize(
    "settings",
    [
        {},
        {"ues": [2, 3], "links_per_ue": [1, 2], "power": [1e-5, 1 / 3], "algorithms": "random", "time_limit": None},
        {"radio": dmimo.Radio("A1", "mixed", 3.5e9, 1e6, 2, 3, 1.2, 7, False, False, "shannon", 2), "time_limit": 0.5},
    ],
)
def test_the_command_that_the_page_shows_runs_the_same_experiment(settings, tmp_path):
    experiment = dmimo.Experiment(**{"aps": 2, "ues": 2, "drops": 1, "seed": 7} | settings)
    assert main([*command_line(experiment).split()[1:], "-o", str(tmp_path)]) == 0
    assert dmimo.load_sweep(tmp_path).experiment == experiment
