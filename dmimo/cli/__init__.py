"""The command line. A command is a module with `add_arguments(parser)` and `run(args)`, and a row in `COMMANDS`."""

import argparse
import importlib
import re
import sys
from collections.abc import Sequence
from contextlib import nullcontext
from typing import NoReturn

from ..base.errors import InputError
from ..base.version import VERSION
from ..solving.warmup import notices_to
from .console import allow_any_text, discard_unwritable_output, is_closed_pipe, say
from .json_output import only_json_on_stdout

# name: (module, summary). Only the module of the command that runs is imported.
COMMANDS = {
    "serve": ("serve", "Serve the dashboard and open it (the default)"),
    "drop": ("drop", "Write a random scenario"),
    "solve": ("solve", "Compare the schemes on a scenario or a channel matrix"),
    "score": ("score", "Compare your own pairing with the optimum"),
    "import": ("importing", "Make a scenario from position files or a channel matrix"),
    "edit": ("edit", "Store radio settings, constraints or rate targets in a scenario"),
    "plan": ("plan", "Find the smallest backhaul budget that gives every UE a rate"),
    "explain": ("explain", "Say which APs and UEs limit a network"),
    "fading": ("fading", "Show how a design's rate holds up over many fading draws"),
    "place": ("place", "Find where one more AP gains most, or place several"),
    "sites": ("sites", "Find the fewest of the APs that give every UE a rate"),
    "coverage": ("coverage", "Map the best AP's SNR, or the common rate with one more UE"),
    "report": ("report", "Write a design's report, as a PDF to send"),
    "sweep": ("sweep", "Run a Monte-Carlo experiment, or resume it"),
    "paper": ("paper", "Reproduce the figures and numbers of the paper"),
    "figure": ("figure", "Draw a figure for print, or export the numbers behind it"),
}

EXIT_BAD_INPUT = 2
EXIT_INTERRUPTED = 130
EXIT_BROKEN_PIPE = 141


class _Parser(argparse.ArgumentParser):
    def error(self, message: str) -> NoReturn:
        raise InputError(f"{message.rstrip('.')}. See '{self.prog} --help'.")


def main(argv: Sequence[str] | None = None) -> int:
    allow_any_text()
    try:
        code = _run(list(sys.argv[1:] if argv is None else argv))
        sys.stdout.flush()
    except InputError as error:
        say(f"dmimo: {' '.join(str(error).split())}")
        return EXIT_BAD_INPUT
    except KeyboardInterrupt:
        say("dmimo: interrupted.")
        return EXIT_INTERRUPTED
    except OSError as error:
        discard_unwritable_output()
        if is_closed_pipe(error):
            return EXIT_BROKEN_PIPE
        say(f"dmimo: {error}")
        return EXIT_BAD_INPUT
    return code or 0


def _run(words: list[str]) -> int | None:
    if not words or (words[0].startswith("-") and words[0] not in ("-h", "--help", "--version")):
        words = ["serve", *words]
    # A flag that is added later must not change what an abbreviation means, so there are none.
    parser = _Parser(prog="dmimo", description="Design distributed MIMO networks.", allow_abbrev=False)
    parser.add_argument("--version", action="version", version=f"dmimo {VERSION}")
    commands = parser.add_subparsers(title="commands", metavar="COMMAND", required=True)
    for name, (module_name, summary) in COMMANDS.items():
        command = commands.add_parser(name, help=summary, description=f"{summary}.", allow_abbrev=False)
        if name == words[0]:
            module = importlib.import_module(f"{__name__}.{module_name}")
            module.add_arguments(command)
            command.set_defaults(run=module.run, command_parser=command)
    args, unknown = parser.parse_known_args(_with_negative_lists_attached(words))
    if unknown:
        args.command_parser.error(f"unrecognized arguments: {' '.join(unknown)}")
    with notices_to(say), only_json_on_stdout() if getattr(args, "json", False) else nullcontext():
        return args.run(args)


def _with_negative_lists_attached(words: list[str]) -> list[str]:
    """argparse would take the value in `--window -3.7,40.4,-3.6,40.5` for a flag."""
    joined: list[str] = []
    for word in words:
        if joined and re.fullmatch(r"--[a-z-]+", joined[-1]) and re.match(r"-[\d.]", word):
            joined[-1] += f"={word}"
        else:
            joined.append(word)
    return joined
