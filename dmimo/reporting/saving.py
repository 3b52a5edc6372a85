"""From a scenario to the file of its report."""

import threading
from collections.abc import Callable
from pathlib import PurePath

from ..base.errors import InputError, shown
from ..base.limits import MAX_NAME_LENGTH
from ..files.disk import FilePath, checked_path, write_atomically
from ..network.scenario import Scenario, checked_scenario
from ..solving.solve import check_controls
from .findings import Controls, find_out
from .words import verdict_of

DEFAULT_TITLE = "Radio network design"


def save_report(
    scenario: Scenario,
    path: FilePath,
    *,
    title: str = DEFAULT_TITLE,
    trials: int | None = None,
    time_limit: float | None = None,
    threads: int | None = None,
    cancel: threading.Event | None = None,
    progress: Callable[[str], None] | None = None,
) -> str:
    """Write a PDF of two pages: the verdict, the plan, coverage, the rate's spread, the APs and every assumption.

    The report is for the scenario's `budget`, `algorithm` and `wanted_bps`. Without a budget it takes the one that
    `reliable_budget` finds, or two links for each UE if there is no wanted rate either.

    Args:
        scenario: The network.
        path: The file to write, ending in .pdf. `dmimo.figures.load` reads the scenario back from it.
        title: What stands at the top.
        trials: As for `reliable_budget`.
        time_limit: Seconds for each stage: the pairing, the trials, and the search for a budget that holds. The report
            says what was cut short. An exact scheme gets at most 10 s for the pairing.
        threads: As for `solve`.
        cancel: An event that ends the work. Nothing is written then.
        progress: Called with a few words on what is being done.

    Returns:
        The verdict, in the report's own words.

    Raises:
        InputError: If an argument has the wrong type or is outside its range, if `solve` refuses the scenario, or if
            the file cannot be written.
        concurrent.futures.CancelledError: After a cancel.

    Example:
        >>> import dmimo
        >>> site = dmimo.Scenario.random(aps=4, ues=3, seed=1).replace(budget=6, wanted_bps=200e3)
        >>> verdict = dmimo.save_report(site, "report.pdf", trials=20)
        >>> verdict.splitlines()[0], dmimo.figures.load("report.pdf").budget
        ('The design meets 200 kbit/s.', 6)
    """
    from .document import Document  # loads Matplotlib

    checked_scenario(scenario)
    if PurePath(checked_path(path)).suffix.lower() != ".pdf":
        raise InputError(f"A report is a PDF, so the name {shown(PurePath(str(path)).name)} must end in .pdf.")
    if not isinstance(title, str) or not 0 < len(title.strip()) <= MAX_NAME_LENGTH:
        raise InputError(f"The title must be a text of 1 to {MAX_NAME_LENGTH} characters, not {shown(title)}.")
    check_controls(cancel, progress)
    controls = Controls(time_limit, threads, cancel, lambda activity, _: progress and progress(activity))
    found = find_out(scenario, controls, trials)
    write_atomically(path, Document(found, title).pdf())
    return str(verdict_of(found))
