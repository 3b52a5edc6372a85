"""`dmimo solve`."""

import argparse
import threading

from ..base.errors import InputError
from ..base.stopping import Stop
from ..base.units import counted, format_db, format_rate
from ..figures.rate_data import format_bound, proof_words
from ..formulation.problem import Problem
from ..formulation.solution import Progress, Solution
from ..network.scenario import Scenario
from ..pairing import SCHEMES, STANDARD
from ..pairing.sizes import Size
from ..planning.fresh import FreshRate, fresh_rate
from ..planning.guarantees import missed_guarantees
from ..solving.comparison import Outcome, compare, prompt_schemes
from .console import StatusLine, cancel_on_interrupt, print_table, say, say_notes
from .json_output import print_json
from .network_flags import add_network_flags, network_from
from .results import print_pairing, solution_record
from .scenario_output import describe
from .solver_flags import (
    add_budget_flag,
    add_json_flag,
    add_schemes_flag,
    add_solver_flags,
    announce_compiling,
    budget_from,
    schemes_from,
    solver_options,
)


def add_arguments(parser: argparse.ArgumentParser) -> None:
    add_budget_flag(parser)
    add_schemes_flag(parser)
    parser.add_argument("--seed", type=int, help="seeds RANDOM (default: the scenario's seed)")
    add_json_flag(parser)
    add_network_flags(parser)
    add_solver_flags(parser)


def run(args: argparse.Namespace) -> None:
    scenario = network_from(args)
    problem = Problem.of(scenario)
    budget = budget_from(args, scenario)
    options = solver_options(args)
    names = schemes_from(args) or prompt_schemes(Size.of(problem))
    announce_compiling(args.engine, names, problem)

    with cancel_on_interrupt() as cancel:
        with StatusLine() as status:

            def show(name: str, progress: Progress) -> None:
                status.show(_progress_text(scenario, name, progress))

            found = compare(problem, budget, names, seed=args.seed, cancel=cancel, progress=show, **options)
            outcomes = sorted(found, key=lambda outcome: names.index(outcome.algorithm))
            solutions = {outcome.algorithm: outcome.solution for outcome in outcomes if outcome.solution is not None}
            fresh = _fresh_rates(scenario, solutions, cancel)
        if not solutions:
            raise InputError(outcomes[0].error)
        describe(scenario)
        if args.json:
            records = {name: solution_record(scenario, name, budget, solution) for name, solution in solutions.items()}
            for name, other in fresh.items():
                records[name] |= {"fresh_draws": other.draws, "fresh_rate_bps": other.rate_bps}
            print_json(list(records.values()))
        else:
            _print_comparison(scenario, solutions, fresh)
        say_notes(_notes(problem, budget, outcomes, cancel.is_set(), args.time_limit))
        left_out = [name for name in STANDARD if name not in names]
        if left_out and not args.algorithm:
            labels = ", ".join(SCHEMES[name].label for name in left_out)
            say(f"Left out as slow at this size: {labels}. Ask with --algorithm {left_out[0]}, or --algorithm all.")


def _fresh_rates(scenario: Scenario, solutions: dict[str, Solution], cancel: threading.Event) -> dict[str, FreshRate]:
    """Of held pairings only. After Ctrl-C there are none."""
    if scenario.hold == 1 or cancel.is_set():
        return {}
    with Stop(cancel=cancel) as stop:
        found = {name: fresh_rate(scenario, solution, stop) for name, solution in solutions.items()}
    return {name: rate for name, rate in found.items() if rate is not None}


def _progress_text(scenario: Scenario, name: str, progress: Progress) -> str:
    if progress.best is None:
        return f"{SCHEMES[name].label}: {progress.fraction or 0:.0%} done"
    rate = format_rate(scenario.radio.rate_bps(progress.best.sinr))
    return f"{SCHEMES[name].label}: {rate} so far{_bound_text(scenario, progress.best)}. Ctrl-C stops and keeps it."


def _bound_text(scenario: Scenario, solution: Solution) -> str:
    if solution.upper_bound is None:
        return ""
    return f", at most {format_bound(scenario.radio.rate_bps(solution.upper_bound))} possible"


def _print_comparison(scenario: Scenario, solutions: dict[str, Solution], fresh: dict[str, FreshRate]) -> None:
    best = max(solutions, key=lambda name: (name == "opt", solutions[name].sinr))
    best_rate = scenario.radio.rate_bps(solutions[best].sinr)
    rows = [["Scheme", "Rate per UE", "SINR", f"Of {SCHEMES[best].label}", "Links", "Status"]]
    for name, solution in solutions.items():
        rate = scenario.radio.rate_bps(solution.sinr)
        share = f"{rate / best_rate:.0%}" if best_rate >= 1 else "-"
        figures = ["-", "-", "-"] if solution.shortfall_db else [format_rate(rate), format_db(solution.sinr), share]
        rows.append(
            [SCHEMES[name].label, *figures, str(solution.pairing.sum()), _status_text(scenario, name, solution)]
        )
    if fresh:
        rates = (
            format_rate(fresh[name].rate_bps) if name in fresh and fresh[name].rate_bps else "-" for name in solutions
        )
        for row, cell in zip(rows, ["On fresh draws", *rates], strict=True):
            row.insert(4, cell)
    print_table(rows, f"<{'>' * (len(rows[0]) - 2)}<")
    if fresh:
        draws = next(iter(fresh.values())).draws
        print(f"\nEach pairing was chosen for {scenario.hold:,} fading draws, then held through {draws:,} fresh ones.")
    print(f"\nThe pairing of {SCHEMES[best].label}:")
    print_pairing(scenario, solutions[best])
    if missed := missed_guarantees(scenario, solutions[best]):
        print(f"\n{missed}")


def _status_text(scenario: Scenario, name: str, solution: Solution) -> str:
    status = {"optimal": proof_words(name, solution), "stopped": f"stopped{_bound_text(scenario, solution)}"}
    missed = f"; misses the guarantees by {solution.shortfall_db:.1f} dB" if solution.shortfall_db else ""
    return status.get(solution.status, solution.status) + missed


def _notes(problem: Problem, budget: int, outcomes: list[Outcome], interrupted: bool, time_limit: float) -> list[str]:
    notes = []
    share = budget // problem.ues
    ran_per_ue = any(SCHEMES[one.algorithm].per_ue and one.solution is not None for one in outcomes)
    if ran_per_ue and budget % problem.ues and share < problem.aps:
        notes.append(f"Per-UE schemes round the budget down to {share * problem.ues}: {counted(share, 'link')} a UE.")
    for error in dict.fromkeys(one.error for one in outcomes if one.solution is None):
        labels = ", ".join(SCHEMES[one.algorithm].label for one in outcomes if one.error == error)
        notes.append(f"{labels} cannot run. {error}")
    for outcome in outcomes:
        label, solution = SCHEMES[outcome.algorithm].label, outcome.solution
        if solution is None:
            continue
        if solution.status == "stopped" and interrupted:
            notes.append(f"Ctrl-C stopped {label}. Its best so far is shown.")
        elif solution.status == "stopped" and outcome.seconds >= 0.9 * time_limit:
            notes.append(f"{label} stopped at the time limit of {time_limit:g} s. Give it longer with --time-limit.")
        if solution.note:
            is_whole = solution.note.startswith(label) or solution.status == "optimal"
            notes.append(solution.note if is_whole else f"{label}: {solution.note}")
    return list(dict.fromkeys(notes))
