"""`dmimo fading`."""

import argparse

import numpy as np

from ..planning import FadingStudy, fading_study
from ..units import format_rate
from .console import StatusLine, cancel_on_interrupt, print_json, print_table
from .network_flags import add_modelled_network_flags, network_from
from .solver_flags import (
    add_budget_flag,
    add_json_flag,
    add_scheme_flag,
    add_time_limit_flag,
    announce_compiling,
    budget_from,
    time_limit_from,
)

_PERCENTILES = (5, 25, 50, 75, 95)


def add_arguments(parser: argparse.ArgumentParser) -> None:
    add_budget_flag(parser)
    add_scheme_flag(parser, "opt up to 7×7, then priced")
    parser.add_argument("--draws", type=int, default=200, metavar="N", help="fading draws (default: %(default)s)")
    add_time_limit_flag(parser, "each solve")
    add_json_flag(parser)
    add_modelled_network_flags(parser)


def run(args: argparse.Namespace) -> None:
    scenario = network_from(args)
    budget = budget_from(args, scenario)
    announce_compiling()
    with cancel_on_interrupt() as cancel:
        with StatusLine() as status:
            study = fading_study(
                scenario,
                budget,
                args.algorithm,
                draws=args.draws,
                time_limit=time_limit_from(args),
                cancel=cancel,
                progress=lambda so_far: status.show(
                    f"Draw {so_far.draws} of {args.draws}. Ctrl-C stops and keeps them."
                ),
            )
        if args.json:
            print_json(_record(study, budget))
        else:
            print(f"{study}\n")
            rows = [
                [label, *map(format_rate, np.percentile(rates.rates_bps, _PERCENTILES))]
                for label, rates in study.cases.items()
            ]
            print_table([["Percentile", *map(str, _PERCENTILES)], *rows], "<" + ">" * len(_PERCENTILES))


def _record(study: FadingStudy, budget: int) -> dict[str, object]:
    cases = {
        name: {
            "mean_bps": rates.mean_bps,
            "percentile_5_bps": rates.percentile_5_bps,
            "missed": rates.missed,
            "rates_bps": rates.rates_bps.tolist(),
        }
        for name, rates in (("kept", study.kept), ("anew", study.anew))
    }
    summary = {"algorithm": study.algorithm, "budget": budget, "draws": study.draws, "stopped": study.stopped}
    return {**summary, "design_bps": study.design_bps, **cases}
