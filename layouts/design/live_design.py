"""One tab's design on the server, and the jobs that solve it.

A job is keyed by the question that it answers, so an edit that leaves the question as it was, such as a new name or
another scheme on the map, neither stops nor repeats it.
"""

import math
import secrets
import time
from collections.abc import Callable
from functools import partial
from typing import Any

from dmimo.base.arrays import Bools
from dmimo.base.errors import InputError
from dmimo.base.limits import MAX_VERIFIED_LINKS
from dmimo.figures.colours import HAND
from dmimo.figures.rate_data import curve_end
from dmimo.formulation.problem import Problem
from dmimo.formulation.solution import Solution
from dmimo.network.constraints import Link
from dmimo.pairing.sizes import Size
from dmimo.planning.fresh import FreshRate, has_fresh_draws
from dmimo.solving.comparison import Outcome

from ..runtime.jobs import JOBS, Job
from ..widgets.map_edits import links_of, pairing_of
from . import solves
from .drafts import FRAME_SECONDS, Draft, Drafts, first_draft, solve_drafts
from .picking import curve_schemes, is_slow
from .solves import Results
from .state import Design

# The kinds of job.
KINDS = ("schemes", "beside", "hand", "drafts", "curve", "verify", "fresh")
SCHEMES, BESIDE, BY_HAND, DRAFTS, CURVE, VERIFY, FRESH = KINDS
# Past this many AP-UE pairs, even the prompt schemes count among the server's long jobs.
_LIGHT_NETWORK = 10_000


class LiveDesign:
    def __init__(self, tab: object, design: Design, earlier: "LiveDesign | None" = None, is_move: bool = False) -> None:
        """`is_move` says that it differs from the earlier design only in the place of a node."""
        self.tab, self.design = tab, design
        self.revision = secrets.token_hex(8)
        self.problem: Problem | None = None
        self.fault = ""  # why nothing can be solved
        # What the page shows, dimmed, until this design has results of its own.
        self.earlier_links: dict[bool, frozenset[Link]] = {}
        self.earlier_bps: dict[str, float] = {}
        if earlier and math.dist(design.size, earlier.design.size) <= 1:
            self.earlier_links = {beside: earlier.links(beside) for beside in (False, True)}
            self.earlier_bps = earlier.rates_bps()
        self._is_drafted = earlier is not None and is_move and not earlier._fits_a_frame
        self._last_drafts = earlier._starts_of_drafts() if earlier and self._is_drafted else {}
        self.is_following = False  # while it is set, only the maps are solved
        try:
            problem = Problem.of(design.scenario)
            problem.rules.checked_budget(design.budget)
        except InputError as error:
            self.fault, self._network = str(error), b""
        else:
            self.problem, self._network = problem, problem.key

    def _key(self, kind: str) -> tuple[Any, ...] | None:
        """The question for the job of this kind, or None if the design asks none."""
        design = self.design
        if self.problem is None:
            return None
        if kind == SCHEMES:
            return self._network, design.budget, tuple(design.schemes)
        if kind == BESIDE:
            return (self._network, design.second_budget, (design.beside,)) if self._beside_has_own_solve else None
        if kind == BY_HAND:
            return None if design.hand is None or self.hand_fault else (self._network, self._hand_pairing().tobytes())
        if kind == DRAFTS:
            asked = tuple((beside, last.scheme, last.budget) for beside, last in self._last_drafts.items())
            return (self._network, asked) if asked else None
        if kind == CURVE:
            names = curve_schemes(Size.of(self.problem), design.schemes)
            return self._network, curve_end(self.problem, design.budget), tuple(names)
        if kind == FRESH and (design.scenario.hold == 1 or not has_fresh_draws(design.scenario)):
            return None
        shown = self.solution()
        return (self._network, shown.pairing.tobytes()) if shown else None

    def job(self, kind: str) -> Job | None:
        """The tab's job of this kind, if it is about this design."""
        job = JOBS.find(self.tab, kind)
        return job if job and job.key == self._key(kind) else None

    def is_running(self, *kinds: str) -> bool:
        return any(job and not job.done for job in map(self.job, kinds))

    def start(self, is_moving: bool = False) -> None:
        """Cancel the work on earlier designs, and begin what the maps and the bars lack.

        While a node moves, the schemes wait for it to rest, unless they all fit in a frame.
        """
        for kind in KINDS:
            job = JOBS.find(self.tab, kind)
            if job and not job.done and job.key != self._key(kind):
                job.cancel.set()
                # Should the question come back, this job has not answered it.
                job.key = (*job.key[:2], None, None)
        self.is_following = is_moving and self._is_drafted
        if self.problem and self._key(DRAFTS) and not self.job(DRAFTS) and not self.job(SCHEMES):
            work = partial(solve_drafts, self.problem, self._last_drafts)
            JOBS.start(self.tab, DRAFTS, work, value={}, brief=self._is_light, key=self._key(DRAFTS))
        for kind in (BY_HAND,) if self.is_following else (BY_HAND, SCHEMES, BESIDE):
            if self._key(kind) and not self.job(kind):
                self._start(kind, solves.SEARCH_SECONDS)

    def start_fresh(self) -> None:
        """Try a held pairing on other draws, once the search has settled on it."""
        solution = self.solution()
        if solution and self.is_fresh_due:
            work = partial(solves.solve_fresh, self.design.scenario, solution)
            JOBS.start(self.tab, FRESH, work, brief=self._is_light, key=self._key(FRESH))

    @property
    def is_fresh_due(self) -> bool:
        is_searching = self.design.shown in self.results(self.kind_behind()).waiting and self.is_running(SCHEMES)
        return self._key(FRESH) is not None and not self.job(FRESH) and not is_searching

    def fresh(self) -> FreshRate | None:
        job = self.job(FRESH)
        return job.value if job else None

    def keep_searching(self) -> None:
        for kind in (SCHEMES, BESIDE):
            if self.unfinished(kind) and not self.is_running(kind):
                self._start(kind, None)

    @property
    def curve_state(self) -> str:
        """One of "none", "due", "running", "stopped" and "done". A Cancel before its start stops it too."""
        job, bars = self.job(CURVE), self.job(SCHEMES)
        if job is None:
            return "none" if self.problem is None else "stopped" if bars and bars.cancel.is_set() else "due"
        return "running" if not job.done else "stopped" if job.error or job.cancel.is_set() else "done"

    def start_curve(self) -> None:
        if self.problem and (key := self._key(CURVE)):
            work = partial(solves.solve_curve, self.problem, *key[1:])
            JOBS.start(self.tab, CURVE, work, value=(), brief=self._is_light, key=key)

    def verify(self) -> None:
        solution = self.solution()
        if self.problem is None or solution is None:
            raise InputError("There is no pairing on the map to verify yet.")
        if max(solution.pairing.sum(), solution.pairing.size / 10) > MAX_VERIFIED_LINKS:
            raise InputError(
                f"Verify takes at most {MAX_VERIFIED_LINKS} links, and {10 * MAX_VERIFIED_LINKS} AP-UE pairs. "
                "For more, save the scenario and run dmimo solve with --engine conic."
            )
        JOBS.start(self.tab, VERIFY, partial(solves.verify, self.problem, solution.pairing), key=self._key(VERIFY))

    def cancel(self) -> None:
        for kind in filter(self.is_running, KINDS):
            JOBS.cancel(self.tab, kind)

    def wait(self, seconds: float, *kinds: str) -> None:
        deadline = time.monotonic() + seconds
        for job in filter(None, map(self.job, kinds)):
            job.wait(max(0.0, deadline - time.monotonic()))

    def results(self, kind: str = SCHEMES) -> Results:
        job = self.job(kind)
        return job.value if job else Results()

    def unfinished(self, kind: str) -> list[str]:
        key = self._key(kind)
        return self.results(kind).unfinished(key[2]) if key else []

    def solutions(self) -> dict[str, Solution]:
        """One for each bar."""
        found = self.results().solutions
        return {name: found[name] for name in self.design.schemes if name in found} | {
            **self.results(BY_HAND).solutions
        }

    def kind_behind(self, beside: bool = False) -> str:
        """The kind of job that solves the first or the second map."""
        if (self.design.beside if beside else self.design.shown) == HAND:
            return BY_HAND
        return BESIDE if beside and self._beside_has_own_solve else SCHEMES

    def solution(self, beside: bool = False) -> Solution | None:
        name = self.design.beside if beside else self.design.shown
        return self.results(self.kind_behind(beside)).solutions.get(name or "")

    def is_coming(self, kind: str) -> bool:
        """Whether the job of this kind is running, or will once the node rests."""
        return self.is_running(kind) or (self.is_following and self._key(kind) is not None and not self.job(kind))

    def draft(self, beside: bool = False) -> Draft | None:
        """What the map shows until its scheme has finished, or has found something as good."""
        job, own = self.job(DRAFTS), self.solution(beside)
        draft = job.value.get(beside) if job and self.is_coming(self.kind_behind(beside)) else None
        is_ahead = draft and (own is None or (own.status == "stopped" and own.sinr < draft.solution.sinr))
        return draft if is_ahead else None

    def drawn(self, beside: bool = False) -> Solution | None:
        draft = self.draft(beside)
        return draft.solution if draft else self.solution(beside)

    @property
    def _fits_a_frame(self) -> bool:
        asked = [(self.results(kind).seconds, key[2]) for kind in (SCHEMES, BESIDE) if (key := self._key(kind))]
        return sum(seconds.get(name, math.inf) for seconds, names in asked for name in names) <= FRAME_SECONDS

    def _starts_of_drafts(self) -> Drafts:
        """The newest pairing of each map."""
        design, starts = self.design, dict(self._last_drafts)
        for beside, name, budget in ((False, design.shown, design.budget), (True, design.beside, design.second_budget)):
            if draft := self.draft(beside):
                starts[beside] = draft
            elif name and name != HAND and (own := self.solution(beside)):
                seconds = self.results(self.kind_behind(beside)).seconds.get(name, math.inf)
                starts[beside] = Draft(name, budget, own, seconds)
            elif name and name != HAND and self.problem and beside not in starts:
                starts |= {beside: first} if (first := first_draft(self.problem, name, budget)) else {}
        return starts

    def links(self, beside: bool = False) -> frozenset[Link]:
        """Those on the first or the second map, solved or not."""
        if self.kind_behind(beside) == BY_HAND:
            return self.design.hand or frozenset()
        if solution := self.drawn(beside):
            return links_of(self.design.scenario, solution.pairing)
        return self.earlier_links.get(beside, frozenset())

    def rates_bps(self) -> dict[str, float]:
        rate = self.design.scenario.radio.rate_bps
        drafted = {draft.scheme: draft.solution} if (draft := self.draft()) else {}
        return self.earlier_bps | {name: rate(found.sinr) for name, found in (drafted | self.solutions()).items()}

    def curve(self) -> list[Outcome]:
        """It passes through the bars."""
        job = self.job(CURVE)
        drawn: tuple[Outcome, ...] = job.value if job else ()
        names = {outcome.algorithm for outcome in drawn}
        bars = self.results().solutions
        return [*drawn, *(Outcome(name, self.design.budget, bars[name]) for name in bars if name in names)]

    @property
    def hand_fault(self) -> str:
        """Why the hand-made pairing has no precoder."""
        if self.problem is None or self.design.hand is None:
            return ""
        try:
            self.problem.rules.within(self.design.budget).checked_pairing(self._hand_pairing())
        except InputError as error:
            return str(error)
        return ""

    @property
    def _is_light(self) -> bool:
        aps, ues = self.design.size
        return aps * ues <= _LIGHT_NETWORK

    @property
    def _beside_has_own_solve(self) -> bool:
        return self.design.beside not in (None, HAND) and self.design.second_budget != self.design.budget

    def _hand_pairing(self) -> Bools:
        return pairing_of(self.design.scenario, self.design.hand or ())

    def _start(self, kind: str, seconds: float | None) -> None:
        key, earlier = self._key(kind), JOBS.find(self.tab, kind)
        assert self.problem is not None and key is not None
        work: Callable[[Job], None]
        if kind == BY_HAND:
            known, work = Results(), partial(solves.solve_hand, self.problem, self._hand_pairing())
        else:
            known = earlier.value if earlier and earlier.key[:2] == key[:2] else Results()
            shown = self.design.shown if kind == SCHEMES else None
            work = partial(solves.solve_schemes, self.problem, key[1], known.unfinished(key[2]), shown, seconds)
        is_brief = self._is_light and seconds is not None and not any(map(is_slow, self.design.asked))
        JOBS.start(self.tab, kind, work, value=known, brief=is_brief, key=key)


def live_design_of(tab: object) -> LiveDesign | None:
    return JOBS.cache(tab).get("design")


def make_live(tab: object, design: Design, is_move: bool = False) -> LiveDesign:
    live = JOBS.cache(tab)["design"] = LiveDesign(tab, design, live_design_of(tab), is_move)
    return live
