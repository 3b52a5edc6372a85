"""Drawing a figure, saving it, and getting its scenario back."""

from collections.abc import Iterable, Mapping
from pathlib import PurePath
from typing import TYPE_CHECKING

from ..base.errors import InputError, shown
from ..files.design_code import embedded_design
from ..files.disk import FilePath, read_bytes, write_atomically
from ..files.exports import NUMBER_FORMATS
from ..network.scenario import Scenario
from .recipe import Look, Recipe
from .sizes import FORMATS
from .snapshot import Snapshot

if TYPE_CHECKING:
    from ..experiments.results import Results
    from .page import Sheet


def draw(
    scenario: Scenario,
    kind: str = "map",
    *,
    budget: int | Iterable[int] | None = None,
    algorithm: str | Iterable[str] | None = None,
    size: str = "column",
    labels: str = "auto",
    titles: bool = True,
    time_limit: float | None = None,
) -> "Sheet":
    """Solve a scenario with every scheme at every budget, and draw the results as a Matplotlib figure.

    Args:
        kind: "map" for pairings side by side, "bars" for the schemes at one budget, "curves" for rate against budget.
        budget: One or several. If left out, the scenario's own, or for curves a range up to full sharing.
        algorithm: One or several. If left out, the scenario's own for a map, and otherwise all that answer promptly.
        size: "column" (3.5 in), "wide" (7.16 in) or "slide".
        labels: Of the nodes on a map: "auto" drops them in a crowd, "all" sets those that fit, "none" sets none.
        titles: False leaves them to your caption.
        time_limit: Seconds for each solve.
    """
    recipe = Recipe.of(scenario, kind, budget, algorithm, Look(size, labels, titles))
    return Snapshot.of(recipe, time_limit=time_limit).sheet()


def draw_sweep(
    results: "Results",
    kind: str = "rate",
    *,
    along: str | None = None,
    at: Mapping[str, float] | None = None,
    size: str = "column",
    titles: bool = True,
) -> "Sheet":
    """Draw the results of `sweep` or `load_sweep` as a Matplotlib figure.

    Args:
        kind: "rate", "share" (of OPT), "cdf" or "time".
        along: The x axis: "budget", "side", "aps", "ues" or "power". The budget if left out and it varies.
        at: Values of the other quantities that vary, as in {"side": 500}. Their first values if left out.
    """
    from ..experiments.document import to_document
    from ..experiments.plots import experiment_plot
    from ..experiments.results import Results
    from .lines import experiment_figure

    if not isinstance(results, Results):
        raise InputError(f"Give the results of dmimo.sweep or dmimo.load_sweep, not {shown(results)}.")
    if not results.finished:
        raise InputError("No drop of this sweep has finished. Run it first.")
    plot = experiment_plot(results, kind, along, at)
    return experiment_figure([plot], to_document(results.experiment), size=size, titles=titles)


def save(figure: "Sheet", path: FilePath, *, embed: bool = True) -> None:
    """Write a figure as .pdf, .svg or .png, or the numbers behind it as .csv, .graphml, .npz or .mat.

    The same figure gives the same bytes. It carries its scenario and settings, unless `embed` is false.
    """
    from .page import Sheet

    if not isinstance(figure, Sheet):
        raise InputError(f"Give a figure from dmimo.figures.draw or draw_sweep, not {shown(figure)}.")
    write_atomically(path, figure.file(format_of(path), embed=embed))


def load(path: FilePath) -> Scenario:
    """The scenario inside an exported figure, with the budget and the scheme that it shows."""
    return Recipe.from_document(embedded_design(read_bytes(path))).scenario


def format_of(path: FilePath) -> str:
    suffix, known = PurePath(str(path)).suffix.lower()[1:], (*FORMATS, *NUMBER_FORMATS)
    if suffix not in known:
        raise InputError(f"The name {shown(PurePath(str(path)).name)} must end in one of .{', .'.join(known)}.")
    return suffix
