"""The FILE argument: a scenario, an exported figure or a channel matrix, and the flags that adjust it."""

import argparse

from ..base.errors import InputError
from ..figures.recipe import Recipe
from ..files.design_code import embedded_design, is_figure
from ..files.disk import read_bytes
from ..files.matrices import MatrixOptions, network_from_matrix
from ..files.scenario_file import is_scenario_file, loads
from ..network.scenario import Scenario
from .console import say_notes
from .design_flags import add_design_flags, with_design_flags
from .radio_flags import radio_from


def add_matrix_flags(parser: argparse.ArgumentParser) -> None:
    about = "By default it has a row per UE and is divided by the noise amplitude."
    add = parser.add_argument_group("channel matrix", about).add_argument
    add("--transpose", action="store_true", help="it has a row per AP")
    add("--raw", action="store_true", help="it holds raw amplitude gains")
    add("--variable", metavar="NAME", help="its name in a .npz or .mat file, or its sheet")


def matrix_options(args: argparse.Namespace) -> MatrixOptions:
    return MatrixOptions(args.transpose, args.raw, args.variable)


def add_network_flags(parser: argparse.ArgumentParser) -> None:
    text = "a scenario, an exported figure, or a channel matrix as .npy, .npz, .mat or CSV"
    parser.add_argument("file", metavar="FILE", help=text)
    add_matrix_flags(parser)
    add_design_flags(parser)


def network_in(path: str) -> Scenario:
    """For a command that has none of the flags."""
    parser = argparse.ArgumentParser()
    add_network_flags(parser)
    return network_from(parser.parse_args(["--", path]))


def network_from(args: argparse.Namespace) -> Scenario:
    data = read_bytes(args.file)
    is_scenario = is_scenario_file(data, args.file)
    if not is_scenario and not is_figure(data):
        imported = network_from_matrix(data, matrix_options(args), radio_from(args))
        say_notes(imported.notes)
        return with_design_flags(imported.scenario, args)
    if matrix_options(args) != MatrixOptions():
        raise InputError("--transpose, --raw and --variable are for a channel matrix. Leave them out for a scenario.")
    scenario = loads(data) if is_scenario else Recipe.from_document(embedded_design(data)).scenario
    return with_design_flags(scenario, args)
