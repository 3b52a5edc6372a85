"""`dmimo figure`."""

import argparse
import dataclasses
import os
from collections.abc import Iterable
from pathlib import Path
from typing import TYPE_CHECKING

from ..base.errors import InputError
from ..experiments import load_sweep
from ..experiments.axes import AXES
from ..experiments.document import SETTINGS
from ..experiments.plots import PLOT_KINDS, default_axis
from ..experiments.tables import RESULTS, SUMMARY, TIMINGS
from ..figures.colours import HAND, scheme_label
from ..figures.drawing import draw_sweep, format_of
from ..figures.recipe import KINDS, LABELS, Look, Recipe
from ..figures.sizes import FORMATS, SIZES
from ..figures.snapshot import Snapshot
from ..files.design_code import embedded_design
from ..files.disk import read_bytes, write_atomically
from ..files.exports import check_count
from ..formulation.problem import Problem
from ..pairing import RIVALS, SCHEMES, STANDARD
from .console import StatusLine, say, say_notes
from .design_flags import with_design_flags
from .network_flags import add_network_flags, network_from
from .output_paths import check_output
from .solver_flags import add_schemes_flag, add_solver_flags, announce_compiling, schemes_from, solver_options
from .sweep_run import add_at_flag, fixed_values_from, refuse_other_flags

if TYPE_CHECKING:
    from ..figures.page import Sheet

_FOR_SWEEPS = ("file", "output", "kind", "size", "titles", "no_embed", "along", "at", "algorithm")


def add_arguments(parser: argparse.ArgumentParser) -> None:
    parser.epilog = "FILE may also be the folder of a sweep. An exported figure is drawn again with its settings."
    add = parser.add_argument
    text = "a figure as .pdf, .svg or .png, or its numbers as .csv, .graphml, .npz or .mat; may repeat"
    add("-o", "--output", action="append", required=True, metavar="FILE", help=text)
    text = f"{', '.join(KINDS)} (default: map), or of a sweep {', '.join(PLOT_KINDS)} (default: rate)"
    add("--kind", type=str.lower, choices=[*KINDS, *PLOT_KINDS], metavar="KIND", help=text)
    text = "one, a list such as 12,24 or a range such as 6:36:6 (default: the file's, or for curves a range)"
    add("--budget", action="append", metavar="LINKS", help=text)
    add_schemes_flag(parser, "the file's for a map, else all that answer promptly")

    add = parser.add_argument_group("look").add_argument
    add("--size", type=str.lower, choices=SIZES, help="3.5 in, 7.16 in or 16:9 (default: column)")
    add("--labels", type=str.lower, choices=LABELS, help="of the nodes; auto drops them in a crowd (default: auto)")
    add("--titles", action=argparse.BooleanOptionalAction, help="above each panel (default: with)")
    add("--no-embed", action="store_true", help="keep the scenario out of the figure's metadata")

    add = parser.add_argument_group("plots of a sweep").add_argument
    add(
        "--along",
        type=lambda typed: typed.replace("-", "_"),
        choices=AXES,
        help="the x axis (default: the budget, if it varies)",
    )
    add_at_flag(add)
    add_network_flags(parser)
    add_solver_flags(parser, "each solve")


def run(args: argparse.Namespace) -> None:
    outputs = {path: format_of(path) for path in args.output}
    for path, suffix in outputs.items():
        check_output(path, None if _is_picture(args.file) and suffix in FORMATS else args.file)
    is_sweep = os.path.isdir(args.file)  # noqa: PTH112 (Path.is_dir raises on an overlong name)
    sheet = _sweep_sheet(args) if is_sweep else _network_sheet(args, outputs.values())
    say_notes(sheet.notes)
    files = {path: sheet.file(suffix, embed=not args.no_embed) for path, suffix in outputs.items()}
    for path, content in files.items():
        write_atomically(path, content)
    say(f"Wrote {', '.join(files)}.")


def _is_picture(path: str) -> bool:
    return Path(path).suffix.lower()[1:] in FORMATS


def _network_sheet(args: argparse.Namespace, suffixes: Iterable[str]) -> "Sheet":
    try:
        recipe = _recipe(args)
    except InputError as error:
        raise InputError(f"{error} {_sweep_hint(args.file)}".strip()) from None
    for suffix in suffixes:
        check_count(len(recipe.cases), suffix)
    left_out = [SCHEMES[name].label for name in STANDARD if name not in dict(recipe.cases)]
    if left_out and recipe.kind != "map" and not args.algorithm:
        say(f"Left out: {', '.join(left_out)}. Ask for them with --algorithm all.")
    announce_compiling(args.engine, [name for name, _ in recipe.cases if name in SCHEMES], Problem.of(recipe.scenario))
    with StatusLine() as status:

        def show(name: str, _: object) -> None:
            status.show(f"Solving {scheme_label(name)}.")

        return Snapshot.of(recipe, progress=show, **solver_options(args)).sheet()


def _sweep_hint(file: str) -> str:
    """A sweep's files, and the zip that the dashboard makes of them, are easily taken for its input."""
    path = Path(file)
    if path.name in (SETTINGS, RESULTS, TIMINGS, SUMMARY):
        return "If this file is from a sweep, give its folder instead."
    return "If this is a sweep, unpack it and give the folder." if path.suffix.lower() == ".zip" else ""


def _recipe(args: argparse.Namespace) -> Recipe:
    if args.kind in PLOT_KINDS or args.along or args.at:
        raise InputError(f"--along, --at and the kinds {', '.join(PLOT_KINDS)} are for the folder of a sweep.")
    budgets = args.budget and [links for text in args.budget for links in _budgets(text)]
    names = schemes_from(args)
    chosen = {name: value for name in ("size", "labels", "titles") if (value := getattr(args, name)) is not None}
    if not _is_picture(args.file):
        return Recipe.of(network_from(args), args.kind or "map", budgets, names, Look(**chosen))
    stored = Recipe.from_document(embedded_design(read_bytes(args.file)))
    scenario, look = with_design_flags(stored.scenario, args), dataclasses.replace(stored.look, **chosen)
    if args.kind not in (None, stored.kind):
        return Recipe.of(scenario, args.kind, budgets, names, look)
    if not budgets and not names:
        return dataclasses.replace(stored, scenario=scenario, look=look)
    budgets = budgets or [links for _, links in stored.cases]
    schemes = names or SCHEMES.stored(name for name in dict(stored.cases) if name != HAND) or None
    return Recipe.of(scenario, stored.kind, budgets, schemes, look)


def _budgets(text: str) -> list[int]:
    """In the order typed, which is that of the maps."""
    parts = [part for part in text.split(",") if part.strip()] or [text]
    return [links for part in parts for links in AXES["budget"].parsed(part)]


def _sweep_sheet(args: argparse.Namespace) -> "Sheet":
    if args.budget:
        raise InputError(
            "A sweep is drawn with the budgets that it ran. "
            "To fix the budget, use --at budget=12, with --kind cdf or with --along another quantity."
        )
    refuse_other_flags(args, _FOR_SWEEPS)
    at = fixed_values_from(args)
    results = load_sweep(args.file)
    say_notes(results.warnings())
    along = args.along or default_axis(results.experiment)
    if along in at and args.kind != "cdf":
        say_notes([f"--at {along} has no effect, since that is the x axis. Choose another with --along."])
    size, titles = args.size or "column", args.titles is not False
    names = args.algorithm and [
        name for typed in args.algorithm for name in _named(typed, results.experiment.algorithms)
    ]
    return draw_sweep(results, args.kind or "rate", along=args.along, at=at, size=size, titles=titles, algorithm=names)


def _named(typed: str, ran: tuple[str, ...]) -> list[str]:
    """Which of a sweep's schemes a word means. Of mine.py:choose only the name counts, and nothing is loaded."""
    word = typed.rpartition(":")[2]
    if word in ran:
        return [word]
    return [name for name in ran if word.lower() in ("all", name) or (word.lower() == "rivals" and name in RIVALS)] or [
        word
    ]
