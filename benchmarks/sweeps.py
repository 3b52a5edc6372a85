"""Sweeps: the time of the paper's experiment, the gain from workers, memory against drops, and the shares of OPT.

python benchmarks/sweeps.py [--quick] [SECTION ...]

Times are of whole commands, start-up included, with the solver already compiled. It takes about five minutes.
"""

import argparse
import contextlib
import dataclasses
import math
import sys
import tempfile
import time
from functools import cache
from pathlib import Path
from typing import NamedTuple

import numpy as np
import psutil

import dmimo
from dmimo.cli.sweep import command_line
from dmimo.experiments.paper import DENSE_SIDES, SPARSE_SIDE, Shares, markdown, paper_experiment
from dmimo.experiments.statistics import Estimate, bootstrap, mean, ratio_of_means
from dmimo.pairing import SCHEMES
from dmimo.solving.warmup import warm_up

SIDES = (SPARSE_SIDE, *DENSE_SIDES)
# What a prototype, in separate code, gave on drops of its own, with independent shadowing.
PROTOTYPE_DROPS = 200
PROTOTYPE_SHARES = {  # percent, at each of SIDES
    ("opt-per-ue", "worst"): (71, 57, 48),
    ("approx", "mean"): (84, 78, 74),
    ("approx", "worst"): (66, 57, 54),
    ("clust-1", "mean"): (57, 48, 43),
    ("clust-2", "mean"): (46, 38, 34),
    ("random", "mean"): (26, 21, 17),
}
PROTOTYPE_OPT = {1000.0: (0.75, 1.94, 2.85, 3.45, 3.81), 500.0: (0.76, 2.25, 3.80, 4.95, 5.83)}  # bit/s/Hz
SHADOWING_DB = 8  # of C2 without line of sight


class Run(NamedTuple):
    folder: Path
    seconds: float
    main_mb: float
    worker_mb: float  # the largest


class Benchmark:
    def __init__(self, scratch: Path, quick: bool) -> None:
        self.scratch, self.quick = scratch, quick
        self.run = cache(self._run)
        self.paper_drops = 8 if quick else 200

    def paper(self) -> None:
        rows = [["Command, on two workers", "Solves", "Time", "Target"]]
        for drops, target in ((2 if self.quick else 20, 20), (self.paper_drops, 90)):
            seconds, solves = self._paper_run(drops).seconds, paper_experiment(drops).solves
            rows.append([f"`dmimo paper --drops {drops}`", f"{solves:,}", f"{seconds:.1f} s", f"{target} s"])
        print(markdown(rows))

    def workers(self) -> None:
        from distributed import LocalCluster

        began = time.perf_counter()
        dmimo.sweep(paper_experiment(10), workers=1)
        drops = 4 if self.quick else round(60 * 10 / (time.perf_counter() - began))
        words = command_line(paper_experiment(drops)).removeprefix("dmimo ")
        runs = {"1 worker": self.run(f"{words} --workers 1"), "2 workers": self.run(f"{words} --workers 2")}
        with LocalCluster(n_workers=2, threads_per_worker=1, host="127.0.0.1", dashboard_address="127.0.0.1:0") as dask:
            runs["2 Dask workers on loopback"] = self.run(f"{words} --scheduler {dask.scheduler_address}")
        rows, alone = [[f"The paper's experiment, {drops} drops", "Time", "Speed-up", "results.csv"]], runs["1 worker"]
        for name, run in runs.items():
            same = (run.folder / "results.csv").read_bytes() == (alone.folder / "results.csv").read_bytes()
            speed_up = alone.seconds / run.seconds
            rows.append([name, f"{run.seconds:.1f} s", f"{speed_up:.2f}", "the same" if same else "DIFFERENT"])
        print(markdown(rows))

    def memory(self) -> None:
        words = "sweep --budgets 6,12 --algorithm opt --algorithm clust-1 --algorithm random --workers 2"
        rows = [["Drops of 6×6, six solves each", "Time", "Peak of the main process", "Peak of a worker"]]
        for drops in (20, 200) if self.quick else (1000, 10_000):
            run = self.run(f"{words} --drops {drops}")
            rows.append([f"{drops:,}", f"{run.seconds:.1f} s", f"{run.main_mb:.0f} MB", f"{run.worker_mb:.0f} MB"])
        print(markdown(rows))

    def shares(self) -> None:
        results = dmimo.load_sweep(self._paper_run(self.paper_drops).folder)
        shares, gaps = [Shares(results, side) for side in SIDES], []

        def cell(ours: Estimate, theirs: float, digits: int) -> str:
            # Both are samples, so the prototype's own error counts too, and so does its rounding.
            error = (ours.high - ours.low) / 2 / 1.96 * math.sqrt(1 + results.finished / PROTOTYPE_DROPS)
            gaps.append((ours.value - theirs) / math.hypot(error, 10**-digits / math.sqrt(12)))
            return f"{ours.value:.{digits + (not digits)}f} / {theirs:.{digits}f} ({gaps[-1]:+.1f})"

        rows = [["Share of OPT (%): ours / the prototype's (gap in standard errors)", *(f"{s:g} m" for s in SIDES)]]
        for (name, which), published in PROTOTYPE_SHARES.items():
            over_budgets = np.min if which == "worst" else np.mean
            ours = [bootstrap(100 * over_budgets(found.of[name], axis=-1)) for found in shares]
            rows.append([f"{SCHEMES[name].label}, {which}", *map(cell, ours, published, [0] * len(SIDES))])
        print(markdown(rows))

        budgets, hertz = results.experiment.axes["budget"], results.experiment.radio.bandwidth_hz
        rows = [["OPT's mean (bit/s/Hz), likewise", *(f"{budget} links" for budget in budgets)]]
        for side, published in PROTOTYPE_OPT.items():
            ours = [mean(results.rates("opt", side=side, budget=budget) / hertz) for budget in budgets]
            rows.append([f"{side:g} m", *map(cell, ours, published, [2] * len(budgets))])
        print(markdown(rows))
        within = sum(abs(gap) <= 1.96 for gap in gaps)
        print(f"Over {results.finished} drops, {within} of {len(gaps)} agree within 95% sampling error.\n")

    def shadowing(self) -> None:
        """Where the gap to the prototype is widest: how much of it is chance, and how much the shadowing model?"""
        experiment = dmimo.Experiment(side=500, budgets=12, drops=10 if self.quick else 2000, seed=2)
        unshadowed = dataclasses.replace(experiment, radio=dmimo.Radio(shadowing=False))
        generator, radio = np.random.default_rng(0), experiment.radio

        def independent(drop: int) -> np.ndarray:
            return unshadowed.scenario(drop).channel() * 10 ** (generator.normal(0, SHADOWING_DB, (6, 6)) / 20)

        rows = [[f"500 m, 12 links, {experiment.drops} other drops", "OPT's mean (bit/s/Hz)", "APPROX's share (%)"]]
        for name, network_of in (("Our smooth shadowing", experiment.scenario), ("Independent shadowing", independent)):
            opt, approx = np.transpose([
                [radio.rate_bps(dmimo.solve(network, 12, scheme, threads=1).sinr) for scheme in ("opt", "approx")]
                for network in map(network_of, range(experiment.drops))
            ])  # fmt: skip
            rate, share = mean(opt / radio.bandwidth_hz), ratio_of_means(100 * approx, opt)
            rows.append([name, "{:.2f} ({:.2f}–{:.2f})".format(*rate), "{:.1f} ({:.1f}–{:.1f})".format(*share)])
        print(markdown(rows))

    def _paper_run(self, drops: int) -> Run:
        return self.run(f"paper --drops {drops} --workers 2")

    def _run(self, words: str) -> Run:
        folder, began, main, worker = Path(tempfile.mkdtemp(dir=self.scratch)), time.perf_counter(), 0, 0
        command = [sys.executable, "-m", "dmimo", *words.split(), "-o", str(folder)]
        with tempfile.TemporaryFile() as log, psutil.Popen(command, stdout=log, stderr=log) as process:
            while process.poll() is None:
                with contextlib.suppress(psutil.Error):
                    main = max(main, process.memory_info().rss)
                    worker = max([worker, *(child.memory_info().rss for child in process.children(recursive=True))])
                time.sleep(0.1)
            if process.returncode:
                log.seek(0)
                sys.exit(f"dmimo {words} failed:\n{log.read().decode()}")
        return Run(folder, time.perf_counter() - began, main / 2**20, worker / 2**20)


def main() -> None:
    sections = ["paper", "workers", "memory", "shares", "shadowing"]
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("sections", nargs="*", metavar="SECTION", help=f"any of {', '.join(sections)} (default: all)")
    parser.add_argument("--quick", action="store_true", help="a few drops, to see that it runs")
    args = parser.parse_args()
    if unknown := set(args.sections) - set(sections):
        parser.error(f"unknown section: {', '.join(unknown)}")
    warm_up()
    with tempfile.TemporaryDirectory() as scratch:
        benchmark = Benchmark(Path(scratch), args.quick)
        for section in args.sections or sections:
            getattr(benchmark, section)()


if __name__ == "__main__":
    main()
