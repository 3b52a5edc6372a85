"""How a command hands over the scenario that it made."""

import argparse
import sys

from ..files.scenario_file import dumps, save
from ..link_quality import range_warnings, reference_snr_db
from ..scenario import Scenario
from ..units import counted
from .console import say, say_notes


def add_output_flag(parser: argparse.ArgumentParser) -> None:
    parser.add_argument("-o", "--output", metavar="FILE", help="the scenario file to write (default: stdout)")


def write_scenario(scenario: Scenario, args: argparse.Namespace) -> None:
    if args.output is None:
        sys.stdout.buffer.write(dumps(scenario).encode())
    else:
        save(scenario, args.output)
    describe(scenario)


def describe(scenario: Scenario) -> None:
    parts = [f"{counted(len(scenario.aps), 'AP')} and {counted(len(scenario.ues), 'UE')}"]
    if scenario.measured is None:
        parts += [f"{scenario.side:g} m square", f"{scenario.radio.environment} {scenario.radio.propagation.upper()}"]
    else:
        parts.append("imported channel")
    if (snr_db := reference_snr_db(scenario)) is not None:
        parts.append(f"reference SNR {snr_db:.1f} dB")
    say(", ".join(parts) + ".")
    say_notes(range_warnings(scenario))
