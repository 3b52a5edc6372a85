"""`dmimo fading`."""

import argparse

import numpy as np

from ..base.units import format_rate
from ..planning import FadingStudy, fading_study
from .console import StatusLine, cancel_on_interrupt, print_table
from .draw_flags import add_draw_flags, draw_options
from .json_output import print_json
from .network_flags import network_from
from .solver_flags import budget_from

_PERCENTILES = (5, 25, 50, 75, 95)


def add_arguments(parser: argparse.ArgumentParser) -> None:
    add_draw_flags(parser, "opt up to 7×7, then priced", draws=200)


def run(args: argparse.Namespace) -> None:
    scenario = network_from(args)
    budget = budget_from(args, scenario)
    with cancel_on_interrupt() as cancel:
        with StatusLine() as status:

            def show(so_far: FadingStudy) -> None:
                status.show(f"{so_far.draws} of {so_far.counted(args.draws)} done. Ctrl-C stops and keeps them.")

            study = fading_study(scenario, budget, cancel=cancel, progress=show, **draw_options(args))
        if args.json:
            print_json(_record(study))
        else:
            _print_study(study)


def _print_study(study: FadingStudy) -> None:
    print(f"{study}\n")
    rows = [["Percentile", *map(str, _PERCENTILES)]]
    for label, rates in study.cases.items():
        rows.append([label, *map(format_rate, np.percentile(rates.rates_bps, _PERCENTILES))])
    print_table(rows, "<" + ">" * len(_PERCENTILES))


def _record(study: FadingStudy) -> dict[str, object]:
    cases = {
        name: {
            "mean_bps": rates.mean_bps,
            "percentile_5_bps": rates.percentile_5_bps,
            "missed": rates.missed,
            "rates_bps": rates.rates_bps.tolist(),
        }
        for name, rates in (("kept", study.kept), ("anew", study.anew))
    }
    summary = {"algorithm": study.algorithm, "budget": study.budget, "draws": study.draws, "stopped": study.stopped}
    summary |= {"hold": study.hold} if study.hold > 1 else {}
    return {**summary, "design_bps": study.design_bps, **cases}
