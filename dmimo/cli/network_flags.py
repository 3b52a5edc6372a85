"""The FILE argument: a scenario, an exported figure or a channel matrix, and the flags that adjust it."""

import argparse
import dataclasses

from ..base.errors import InputError
from ..figures.recipe import Recipe
from ..files.channels import GAINS, LAYOUTS, ChannelOptions, read_channel
from ..files.design_code import embedded_design, is_figure
from ..files.matrix_files import source_at
from ..files.scenario_file import is_scenario_file, loads
from ..network.scenario import Scenario
from .console import say_notes
from .design_flags import add_design_flags, with_design_flags
from .radio_flags import radio_from, stated_settings


def add_matrix_flags(parser: argparse.ArgumentParser) -> None:
    about = "By default it has a row per UE and is divided by the noise amplitude."
    add = parser.add_argument_group("channel matrix", about).add_argument
    add("--transpose", action="store_true", help="it has a row per AP")
    add("--raw", action="store_true", help="it holds raw amplitude gains")
    add("--variable", metavar="NAME", help="its name in a .npz or .mat file, such as runs{2}.H, or its sheet")
    add("--axes", metavar="LABEL,...", help="what each axis holds, such as ap,antenna,ue,draw=0:50, or 0,ue,ap*4")
    add("--layout", type=str.lower, choices=LAYOUTS, help="the tool whose axes, units and positions it has")
    add("--gains", type=str.lower, choices=GAINS, help="it holds mean gains of this kind, and the fading is drawn")
    add("--subcarriers", type=int, metavar="N", help="how many DeepMIMO divided the power by")


def matrix_options(args: argparse.Namespace) -> ChannelOptions:
    return ChannelOptions(**{field.name: getattr(args, field.name) for field in dataclasses.fields(ChannelOptions)})


def refuse_matrix_flags(args: argparse.Namespace, remedy: str) -> None:
    options = dataclasses.asdict(matrix_options(args))
    if given := [f"--{name}" for name, value in options.items() if value is not None and value is not False]:
        raise InputError(f"{', '.join(given)} can apply only to a channel matrix. {remedy}")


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
    data = source_at(args.file)
    is_scenario = isinstance(data, bytes) and is_scenario_file(data, args.file)
    if not isinstance(data, bytes) or not (is_scenario or is_figure(data)):
        imported = read_channel(data, matrix_options(args), radio_from(args), stated_settings(args)).network()
        say_notes(imported.notes)
        return with_design_flags(imported.scenario, args)
    refuse_matrix_flags(args, "Leave such flags out for a scenario.")
    scenario = loads(data) if is_scenario else Recipe.from_document(embedded_design(data)).scenario
    return with_design_flags(scenario, args)
