"""`dmimo score` on the folder of a sweep."""

import argparse
import dataclasses
import math
from collections.abc import Callable

import numpy as np

from ..base.arrays import Bools
from ..base.errors import InputError
from ..base.units import counted
from ..experiments.folder import load_sweep, save_sweep
from ..experiments.results import checked_results
from ..experiments.scoring import narrowed, score_sweep
from .console import StatusLine, cancel_on_interrupt, say, say_notes
from .json_output import print_json
from .sweep import print_summary
from .sweep_run import add_at_flag, fixed_values_from, refuse_other_flags

SWEEP_FLAGS = ("at", "name", "output")


def add_sweep_flags(parser: argparse.ArgumentParser) -> None:
    about = (
        "FILE may be its folder. --pairing is then a stack with a pairing for each drop, and repeats for each budget."
    )
    add = parser.add_argument_group("the drops of a sweep", about).add_argument
    add_at_flag(add)
    add("--name", help="what to call the pairings in tables and figures (default: mine)")
    add("-o", "--output", metavar="DIR", help="write the results as a folder, for dmimo figure")


def score_folder(args: argparse.Namespace, read_stack: Callable[[str, int, int], Bools]) -> None:
    """`read_stack` takes a path, M and K."""
    refuse_other_flags(args, ("file", "json", "pairing", "pairing_variable", "pairing_transpose", *SWEEP_FLAGS))
    results, at = checked_results(load_sweep(args.file)), fixed_values_from(args)
    part = narrowed(results.experiment, at)
    stacks = [read_stack(path, part.aps[0], part.ues[0]) for path in args.pairing]
    for path, stack in zip(args.pairing, stacks, strict=True):
        if len(stack) != results.finished:
            raise InputError(
                f"{path} holds {counted(len(stack), 'pairing')}, and the sweep has "
                f"{counted(results.finished, 'finished drop')}. Give one for each, in their order."
            )
    with cancel_on_interrupt() as cancel:
        with StatusLine() as status:

            def show(done: int) -> None:
                status.show(f"{done} of {counted(results.finished, 'drop')}. Ctrl-C stops and keeps them.")

            scored = score_sweep(results, np.array(stacks), args.name or "mine", cancel=cancel, progress=show, **at)
        if args.json:
            print_json([_known(dataclasses.asdict(row)) for row in scored.summary()])
        else:
            print_summary(scored)
        say_notes(scored.warnings())
        if args.output is not None:
            save_sweep(scored, args.output)
            say(f"Every score is in {args.output}. To draw them: dmimo figure {args.output} -o scores.pdf")


def _known(row: dict[str, object]) -> dict[str, object]:
    return {key: None if isinstance(value, float) and math.isnan(value) else value for key, value in row.items()}
