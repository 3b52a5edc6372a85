"""`dmimo paper`."""

import argparse
from pathlib import Path

from .. import figures
from ..experiments.document import to_document
from ..experiments.folder import refuse_to_overwrite
from ..experiments.paper import PAIRING_BUDGETS, SPARSE_SIDE, claim_tables, claims_legend, markdown, paper_experiment
from ..experiments.plots import experiment_plot
from ..experiments.results import Results
from ..figures.lines import experiment_figure
from ..figures.page import Sheet
from ..files.disk import write_atomically
from .console import print_table, say
from .sweep_run import EXIT_FAILED_DROPS, add_run_flags, run_experiment

_CLAIMS = "claims.md"
_FIGURES = ("pairings", "rate", "share")
_FORMATS = ("pdf", "png")


def add_arguments(parser: argparse.ArgumentParser) -> None:
    add_run_flags(parser)


def run(args: argparse.Namespace) -> int:
    folder = Path(args.output)
    refuse_to_overwrite(folder, _CLAIMS, *(f"{name}.{suffix}" for name in _FIGURES for suffix in _FORMATS))
    results = run_experiment(paper_experiment(args.drops, args.seed), args)

    tables, legend = claim_tables(results), claims_legend(results)
    write_atomically(folder / _CLAIMS, "\n".join([*map(markdown, tables), f"{legend}\n"]).encode())
    for name in _FIGURES:
        figure = _figure(results, name)
        for suffix in _FORMATS:
            figures.save(figure, folder / f"{name}.{suffix}")

    for table in tables:
        print_table(table, "<" * len(table[0]))
        print()
    print(legend)
    say(f"The tables are in {folder / _CLAIMS}, beside the figures ({', '.join(_FIGURES)}) as PDF and PNG.")
    return EXIT_FAILED_DROPS if results.failures else 0


def _figure(results: Results, name: str) -> Sheet:
    experiment = results.experiment
    if name == "pairings":
        first_drop = experiment.scenario(0, side=SPARSE_SIDE)
        return figures.draw(first_drop, "map", budget=list(PAIRING_BUDGETS), algorithm="opt", size="wide")
    highest = max((row.rate_bps for row in results.summary() if row.drops), default=0)
    plots = [experiment_plot(results, name, at={"side": side}, reach_bps=highest) for side in reversed(experiment.side)]
    return experiment_figure(plots, to_document(experiment), size="wide")
