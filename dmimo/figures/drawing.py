"""Drawing a figure, saving it, and getting its scenario back."""

from collections.abc import Iterable, Mapping
from pathlib import PurePath
from typing import TYPE_CHECKING

from ..base.errors import InputError, shown
from ..files.design_code import embedded_design
from ..files.disk import FilePath, read_bytes, write_atomically
from ..files.exports import NUMBER_FORMATS
from ..network.scenario import Scenario
from ..pairing.registry import Algorithm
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
    algorithm: Algorithm | Iterable[Algorithm] | None = None,
    size: str = "column",
    labels: str = "auto",
    titles: bool = True,
    time_limit: float | None = None,
) -> "Sheet":
    """Solve a scenario with every given scheme at every given budget, and draw the results.

    Args:
        scenario: The network.
        kind: "map" for pairings side by side, "bars" for the schemes at one budget, "curves" for rate against budget.
        budget: One or several. If left out, the scenario's own, or for curves a range of multiples of K.
        algorithm: One or several, as names or as your own functions. If left out, bars and curves show all that answer
            promptly at this size. A map shows the scenario's own, or else the best of those.
        size: "column" (3.5 in), "wide" (7.16 in) or "slide".
        labels: Of the nodes on a map: "auto" drops them in a crowd, "all" sets those that fit, "none" sets none.
        titles: False leaves them and the footnote to your caption.
        time_limit: Seconds for each solve.

    Returns:
        A Matplotlib figure, which you can change further and write with `dmimo.figures.save`.

    Raises:
        InputError: If a choice is unknown, no budget is given or stored, the figure would hold too many results, or
            `solve` refuses the scenario. Bars and curves leave out a scheme that cannot run, and a map raises.

    Example:
        >>> import dmimo
        >>> scenario = dmimo.Scenario.random(aps=4, ues=3, seed=1)
        >>> figure = dmimo.figures.draw(scenario, "map", budget=6, algorithm=["opt", "clust-1"], size="wide")
        >>> len(figure.axes), float(figure.get_figwidth())
        (2, 7.16)
    """
    recipe = Recipe.of(scenario, kind, budget, algorithm, Look(size, labels, titles))
    return Snapshot.of(recipe, time_limit=time_limit).sheet()


def draw_sweep(
    results: "Results",
    kind: str = "rate",
    *,
    along: str | None = None,
    at: Mapping[str, float | None] | None = None,
    size: str = "column",
    titles: bool = True,
    algorithm: Algorithm | Iterable[Algorithm] | None = None,
) -> "Sheet":
    """Plot the results of an experiment.

    Args:
        results: What `sweep` or `load_sweep` returned.
        kind: "rate", "share" (of OPT), "cdf", "time", or for held pairings "fresh" (the rate on fresh draws).
        along: The x axis: a quantity such as "budget", "side" or "antennas". If left out, it is the budget if that
            varies, and else the first quantity that does.
        at: Values of the other quantities that vary, as in {"side": 500}. Their first values if left out.
        size, titles: As for `draw`.
        algorithm: The schemes to show, one or several. All of the sweep's if left out.

    Returns:
        A Matplotlib figure, which you can change further and write with `dmimo.figures.save`.

    Raises:
        InputError: If no drop has finished, a choice is unknown or is not in the experiment, or "share" is asked of a
            sweep without OPT.

    Example:
        >>> import dmimo
        >>> results = dmimo.sweep(dmimo.Experiment(aps=3, ues=2, drops=3), workers=1)
        >>> dmimo.figures.draw_sweep(results, "share").axes[0].get_ylabel()
        "Share of OPT's rate (%)"
    """
    from ..experiments.document import to_document
    from ..experiments.plots import experiment_plot
    from ..experiments.results import checked_results
    from .lines import experiment_figure

    checked_results(results)
    chosen = [algorithm] if isinstance(algorithm, str) or not isinstance(algorithm, Iterable) else algorithm
    names = None if algorithm is None else [getattr(one, "__name__", one) for one in chosen]
    plot = experiment_plot(results, kind, along, at, shown=names)  # type: ignore[arg-type]
    return experiment_figure([plot], to_document(results.experiment), size=size, titles=titles)


def save(figure: "Sheet", path: FilePath, *, embed: bool = True) -> None:
    """Write a figure, or the numbers behind it. The same figure gives the same bytes.

    Args:
        figure: What `draw` or `draw_sweep` returned.
        path: The file to write. Its suffix is .pdf, .svg or .png for the picture, and .csv, .graphml, .npz or .mat for
            the numbers.
        embed: Whether a picture carries its scenario and settings, so that it can be opened again.

    Raises:
        InputError: If the figure is not one of dmimo's, the suffix is unknown, or the file cannot be written. Also if
            numbers are asked of a sweep's plot, or .graphml, .npz or .mat of a figure with several results.

    Example:
        >>> import numpy as np
        >>> import dmimo
        >>> figure = dmimo.figures.draw(dmimo.Scenario.random(aps=4, ues=3), budget=6)
        >>> dmimo.figures.save(figure, "map.pdf")
        >>> dmimo.figures.save(figure, "map.npz")
        >>> with np.load("map.npz") as numbers:
        ...     print(numbers["W"].shape)
        (4, 3)
    """
    from .page import Sheet

    if not isinstance(figure, Sheet):
        raise InputError(f"Give a figure from dmimo.figures.draw or draw_sweep, not {shown(figure)}.")
    write_atomically(path, figure.file(format_of(path), embed=embed))


def load(path: FilePath) -> Scenario:
    """Read the scenario that an exported figure carries.

    Args:
        path: A PDF, SVG or PNG file that dmimo wrote.

    Returns:
        The scenario, with the budget of the figure's bars, or the budget and the scheme of its first map.

    Raises:
        InputError: If the file cannot be read, carries no design, or is the plot of an experiment.

    Example:
        >>> import dmimo
        >>> figure = dmimo.figures.draw(dmimo.Scenario.random(aps=4, ues=3), budget=6, algorithm="approx")
        >>> dmimo.figures.save(figure, "map.svg")
        >>> scenario = dmimo.figures.load("map.svg")
        >>> scenario.budget, scenario.algorithm
        (6, 'approx')
    """
    return Recipe.from_document(embedded_design(read_bytes(path))).scenario


def format_of(path: FilePath) -> str:
    suffix, known = PurePath(str(path)).suffix.lower()[1:], (*FORMATS, *NUMBER_FORMATS)
    if suffix not in known:
        raise InputError(f"The name {shown(PurePath(str(path)).name)} must end in one of .{', .'.join(known)}.")
    return suffix
