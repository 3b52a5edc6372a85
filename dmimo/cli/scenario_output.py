"""How a command hands over the scenario that it made."""

import argparse
import os
import sys

from ..base.errors import InputError
from ..base.units import counted
from ..files.channels import imported_text
from ..files.matrix_files import source_at
from ..files.scenario_file import dumps, is_scenario_file, save
from ..formulation.problem import Problem
from ..network.ground import area_text
from ..network.link_quality import range_warnings, reference_snr_db
from ..network.scenario import Scenario
from ..network.wording import array_facts, cap_facts, held_text
from .console import say, say_notes
from .output_paths import check_output


def add_output_flag(parser: argparse.ArgumentParser) -> None:
    parser.add_argument("-o", "--output", metavar="FILE", help="the scenario file to write (default: stdout)")


def check_scenario_output(args: argparse.Namespace, *other_inputs: str | None) -> None:
    """For a command with a FILE. Only a scenario may be replaced by its own new version."""
    if args.output is None:
        return
    # A pipe can be read only once, and Path.is_file raises on an overlong name.
    source = source_at(args.file) if os.path.isfile(args.file) else None  # noqa: PTH113
    is_scenario = isinstance(source, bytes) and is_scenario_file(source, args.file)
    check_output(args.output, None if is_scenario else args.file, *other_inputs)


def write_scenario(scenario: Scenario, args: argparse.Namespace) -> None:
    if args.output is None:
        sys.stdout.buffer.write(dumps(scenario).encode())
    else:
        save(scenario, args.output)
    describe(scenario)
    if scenario.aps and scenario.ues:
        _warn_if_unsolvable(scenario)


def _warn_if_unsolvable(scenario: Scenario) -> None:
    """It is stored all the same, since it may be one edit of several."""
    try:
        problem = Problem.of(scenario)
        if scenario.budget is not None:
            problem.rules.checked_budget(scenario.budget)
    except InputError as error:
        say_notes([f"This scenario cannot be solved as it is. {error}"])


def describe(scenario: Scenario) -> None:
    parts = [f"{counted(len(scenario.aps), 'AP')} and {counted(len(scenario.ues), 'UE')}"]
    if scenario.measured is None:
        parts += [
            area_text(scenario.side, scenario.depth),
            f"{scenario.radio.environment} {scenario.radio.propagation.upper()}",
        ]
    else:
        parts.append(imported_text(scenario, has_details=False))
    parts += [*array_facts(scenario), *[held_text(scenario.hold)] * (scenario.hold > 1), *cap_facts(scenario)]
    if (snr_db := reference_snr_db(scenario)) is not None:
        parts.append(f"reference SNR {snr_db:.1f} dB")
    say(", ".join(parts) + ".")
    say_notes(range_warnings(scenario))
