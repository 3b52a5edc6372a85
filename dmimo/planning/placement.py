"""Where should the next AP go? The rate that one more AP gains at each spot of a grid."""

import itertools
import math
import threading
from collections import deque
from collections.abc import Callable, Iterable, Iterator
from concurrent.futures import Future, ThreadPoolExecutor
from dataclasses import dataclass, field

import numpy as np

from ..base.arrays import Floats
from ..base.errors import checked_integer
from ..base.limits import MAX_DRAWS, MAX_PLACEMENT_GRID
from ..base.units import counted, format_gain, format_rate
from ..network.geography import source_text
from ..network.ground import Origin
from ..network.scenario import Scenario, checked_scenario
from ..pairing import SCHEMES
from ..pairing.sizes import Size
from ..solving.solve import check_controls, checked_threads, solve
from .layout import check_model, competition
from .shared import EitherEvent, chosen_scheme, common_rate, problem_of, problem_of_draw
from .spots import grid_lines

_COARSEST_GRID = 4
_PRICED_SIZE = 400


@dataclass(frozen=True, eq=False)
class PlacementMap:
    """The answer of `placement_map`. It prints in plain words.

    Attributes:
        x_m, y_m: The coordinates of the grid's columns and rows.
        gain_bps: `gain_bps[j, i]` is the mean gain in common rate from an AP at (`x_m[i]`, `y_m[j]`).
        best: The (x, y) of the largest gain.
        best_gain_bps: That gain.
        best_error_bps: Its standard error, or None if there was only one draw, or one set of held draws.
        base_bps: The mean common rate without the new AP.
        draws: The number of fading draws. Every spot is averaged over the same ones.
        algorithm: The scheme that chose the pairings.
    """

    x_m: Floats = field(repr=False)
    y_m: Floats = field(repr=False)
    gain_bps: Floats = field(repr=False)
    best: tuple[float, float]
    best_gain_bps: float
    best_error_bps: float | None
    base_bps: float
    draws: int
    algorithm: str
    origin: Origin | None = field(repr=False)
    caveat: str = field(default="", repr=False)

    @property
    def gains_anything(self) -> bool:
        return self.best_gain_bps >= max(1.0, 1e-3 * self.base_bps)

    def __str__(self) -> str:
        return f"{self._finding} {self.caveat}".rstrip()

    @property
    def _finding(self) -> str:
        basis = f"{SCHEMES[self.algorithm].label}, {len(self.x_m)}×{len(self.y_m)} spots, {counted(self.draws, 'draw')}"
        if not self.gains_anything and not self.base_bps:
            return f"The rate stays zero, or a guarantee stays missed, wherever one more AP goes ({basis})."
        if not self.gains_anything:
            return f"One more AP gains nothing at this budget, wherever it goes ({basis})."
        spot = f"x = {self.best[0]:.0f} m, y = {self.best[1]:.0f} m"
        if source := source_text(self.origin, *self.best):
            spot += f" ({source} in the imported file)"
        share = format_gain(self.base_bps + self.best_gain_bps, self.base_bps)
        error = "" if self.best_error_bps is None else f", standard error {format_rate(self.best_error_bps)}"
        return (
            f"The best spot is {spot}. It gains {format_rate(self.best_gain_bps)} on a mean of "
            f"{format_rate(self.base_bps)}: {share} ({basis}{error})."
        )


def placement_map(
    scenario: Scenario,
    budget: int,
    algorithm: str | None = None,
    *,
    grid: int = 17,
    draws: int = 16,
    time_limit: float | None = None,
    threads: int | None = None,
    cancel: threading.Event | None = None,
    progress: Callable[[PlacementMap | None, float], None] | None = None,
) -> PlacementMap | None:
    """Find what one more AP would gain, at the same budget, at each spot of a grid.

    The map starts with few spots and draws, and is refined in stages.

    Args:
        scenario: The network.
        budget: The backhaul budget, with and without the new AP.
        algorithm: A scheme's name. If left out, it is "priced" while M·K is at most 400, and "clust-1" beyond.
            Antennas, pilots and held draws lower that size.
        grid: The number of spots along each edge of the area.
        draws: Each spot is averaged over the fading draws from 1 to this number. Without fading, there is only one.
            With a `hold`, it is averaged over as many sets of held draws as make up this number.
        time_limit: Seconds for each solve.
        threads: How many spots are solved at once. One for each core if left out.
        cancel: An event that ends the work early.
        progress: Called with the newest whole map, or None before the first, and the share of the work that is done.

    Returns:
        A map whose `gain_bps[j, i]` is the mean gain over `base_bps` at (`x_m[i]`, `y_m[j]`). `best` is the (x, y) of
        the largest gain, `best_gain_bps`, whose standard error is `best_error_bps`. After a cancel it is the newest
        whole map, or None if there is none yet.

    Raises:
        InputError: If the channel is measured, if `grid` or `draws` is outside its range, or if `solve` refuses an
            argument or the network as it is. For one that has no AP yet, use `place_aps`.

    Example:
        >>> import dmimo
        >>> scenario = dmimo.Scenario.random(aps=4, ues=3, seed=1)
        >>> spots = dmimo.placement_map(scenario, budget=6, algorithm="clust-1", grid=3, draws=2)
        >>> spots.best
        (500.0, 833.33)
        >>> larger = scenario.add_ap(*spots.best)
    """
    check_model(checked_scenario(scenario))
    grid = checked_integer("The grid", grid, 2, MAX_PLACEMENT_GRID)
    draws = checked_integer("The number of draws", draws, 1, MAX_DRAWS)
    sets = math.ceil(draws / scenario.hold) if scenario.radio.fading or scenario.hold > 1 else 1
    x, y = grid_lines(scenario, grid)
    caveat = competition(scenario.add_ap(x[0], y[0]))
    problem = problem_of(scenario)
    problem.rules.checked_budget(budget)
    algorithm = chosen_scheme(algorithm, problem, opt_size=0, priced_size=_PRICED_SIZE / Size.of(problem).work)
    workers = checked_threads(threads)
    check_controls(cancel, progress)
    base, rates = np.full(sets, np.nan), np.full((grid, grid, sets), np.nan)
    ended = EitherEvent(cancel)

    def fill(network: Scenario, known: Floats) -> int:
        """Solve the draws that `known` lacks, and count them."""
        missing = np.flatnonzero(np.isnan(known)).tolist()
        for draw in itertools.takewhile(lambda _: not ended.is_set(), missing):
            faded = problem_of_draw(network, draw + 1)
            solution = solve(faded, budget, algorithm, time_limit=time_limit, threads=1, cancel=ended)
            known[draw] = common_rate(scenario, solution)
        return len(missing)

    def fill_spot(drawn: int, spot: tuple[int, int]) -> int:
        return fill(scenario.add_ap(x[spot[1]], y[spot[0]]), rates[spot][:drawn])

    newest, done, report = None, 0, progress or (lambda *_: None)
    with ThreadPoolExecutor(workers) as pool, ended:
        for lines, drawn in _stages(grid, sets):
            fill(scenario, base[:drawn])
            spots = (pool.submit(fill_spot, drawn, spot) for spot in itertools.product(lines, lines))
            for solved in _results(spots, ahead=2 * workers - 1):
                if ended.is_set():
                    return newest
                done += solved
                report(newest, done / rates.size)
            gains = rates[np.ix_(lines, lines)][:, :, :drawn] - base[:drawn]
            newest = _summary(x[lines], y[lines], gains, float(base[:drawn].mean()), algorithm, scenario, caveat)
            report(newest, done / rates.size)
    return newest


def _results(futures: Iterable[Future[int]], ahead: int) -> Iterator[int]:
    """Only a few are started ahead, so that the work waits for a `progress` function that pauses."""
    started: deque[Future[int]] = deque()
    for future in futures:
        started.append(future)
        if len(started) > ahead:
            yield started.popleft().result()
    yield from (future.result() for future in started)


def _stages(grid: int, draws: int) -> list[tuple[list[int], int]]:
    """The grid lines and the number of draws of each map. A stage holds the one before, so no solve is wasted."""
    stages = [(list(range(grid)), draws), (list(range(grid)), math.ceil(draws / 2))]
    while len(stages[-1][0]) >= 2 * _COARSEST_GRID:
        lines, stage_draws = stages[-1]
        stages.append((lines[::2], max(math.ceil(stage_draws / 2), min(stage_draws, 4))))
    return stages[::-1]


def _summary(
    x: Floats, y: Floats, gains: Floats, base_bps: float, algorithm: str, scenario: Scenario, caveat: str
) -> PlacementMap:
    mean, draws = gains.mean(axis=2), gains.shape[2]
    row, column = np.unravel_index(mean.argmax(), mean.shape)
    return PlacementMap(
        x_m=x,
        y_m=y,
        gain_bps=mean,
        best=(float(x[column]), float(y[row])),
        best_gain_bps=float(mean[row, column]),
        best_error_bps=float(gains[row, column].std(ddof=1) / math.sqrt(draws)) if draws > 1 else None,
        base_bps=base_bps,
        draws=draws * scenario.hold,
        algorithm=algorithm,
        origin=scenario.origin,
        caveat=caveat,
    )
