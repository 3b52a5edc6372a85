"""Sweeps: the time of the paper's experiment, the gain from workers, memory against drops, and a study of shadowing.

python benchmarks/sweeps.py [--quick] [SECTION ...]

Times are of whole commands, start-up included, with the solver already compiled. It takes about five minutes.
"""

import argparse
import contextlib
import dataclasses
import sys
import tempfile
import time
from pathlib import Path
from typing import NamedTuple

import numpy as np
import psutil

import dmimo
from dmimo.cli.sweep import command_line
from dmimo.experiments.paper import markdown, paper_experiment
from dmimo.experiments.statistics import mean, ratio_of_means
from dmimo.solving.warmup import warm_up

SHADOWING_DB = 8  # of C2 without line of sight


class Run(NamedTuple):
    folder: Path
    seconds: float
    main_mb: float
    worker_mb: float  # the largest


class Benchmark:
    def __init__(self, scratch: Path, quick: bool) -> None:
        self.scratch, self.quick = scratch, quick

    def paper(self) -> None:
        rows = [["Command, on two workers", "Solves", "Time"]]
        for drops in (2, 8) if self.quick else (20, 200):
            seconds, solves = self._run(f"paper --drops {drops} --workers 2").seconds, paper_experiment(drops).solves
            rows.append([f"`dmimo paper --drops {drops}`", f"{solves:,}", f"{seconds:.1f} s"])
        print(markdown(rows))

    def workers(self) -> None:
        from distributed import LocalCluster

        began = time.perf_counter()
        dmimo.sweep(paper_experiment(10), workers=1)
        drops = 4 if self.quick else round(60 * 10 / (time.perf_counter() - began))
        words = command_line(paper_experiment(drops)).removeprefix("dmimo ")
        runs = {"1 worker": self._run(f"{words} --workers 1"), "2 workers": self._run(f"{words} --workers 2")}
        with LocalCluster(n_workers=2, threads_per_worker=1, host="127.0.0.1", dashboard_address="127.0.0.1:0") as dask:
            runs["2 Dask workers on loopback"] = self._run(f"{words} --scheduler {dask.scheduler_address}")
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
            run = self._run(f"{words} --drops {drops}")
            rows.append([f"{drops:,}", f"{run.seconds:.1f} s", f"{run.main_mb:.0f} MB", f"{run.worker_mb:.0f} MB"])
        print(markdown(rows))

    def shadowing(self) -> None:
        """What it changes that shadowing is correlated in space, and not drawn for each link on its own."""
        experiment = dmimo.Experiment(side=500, budgets=12, drops=10 if self.quick else 2000, seed=2)
        unshadowed = dataclasses.replace(experiment, radio=dmimo.Radio(shadowing=False))
        generator, radio = np.random.default_rng(0), experiment.radio

        def independent(drop: int) -> np.ndarray:
            return unshadowed.scenario(drop).channel() * 10 ** (generator.normal(0, SHADOWING_DB, (6, 6)) / 20)

        rows = [[f"500 m, 12 links, {experiment.drops:,} drops", "OPT's mean (bit/s/Hz)", "APPROX's share (%)"]]
        for name, network_of in (("Correlated shadowing", experiment.scenario), ("Independent shadowing", independent)):
            opt, approx = np.transpose([
                [radio.rate_bps(dmimo.solve(network, 12, scheme, threads=1).sinr) for scheme in ("opt", "approx")]
                for network in map(network_of, range(experiment.drops))
            ])  # fmt: skip
            rate, share = mean(opt / radio.bandwidth_hz), ratio_of_means(100 * approx, opt)
            rows.append([name, "{:.2f} ({:.2f}–{:.2f})".format(*rate), "{:.1f} ({:.1f}–{:.1f})".format(*share)])
        print(markdown(rows))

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
    sections = ["paper", "workers", "memory", "shadowing"]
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
