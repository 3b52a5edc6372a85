"""The words of the design page: what is known about a result, what is running, and what to do next."""

from typing import Any

from dmimo.base.limits import MAX_DRAWN_LINKS
from dmimo.base.units import counted, format_db, format_rate
from dmimo.figures.colours import HAND, scheme_label
from dmimo.figures.rate_data import rate_title, verdict
from dmimo.formulation.graph import subnetworks
from dmimo.pairing import SCHEMES, STANDARD
from dmimo.pairing.user_scheme import is_users
from dmimo.planning.guarantees import missed_guarantees
from dmimo.solving.warmup import compiling_notice

from ..runtime import readiness
from . import live_design as kinds
from .live_design import LiveDesign
from .picking import unknown_note
from .solves import Results

Words = dict[str, Any]

# The conic solver's own accuracy, at the SINRs of most networks.
_AGREEMENT = 1e-3


def summary(live: LiveDesign, beside: bool = False) -> Words:
    """The headline of the first or the second map."""
    design, solution, draft = live.design, live.drawn(beside), live.draft(beside)
    name = (design.beside if beside else design.shown) or ""
    if solution is None:
        is_coming = live.is_coming(live.kind_behind(beside))
        state = {"pending": is_coming, "verdict": "solving…" if is_coming else "no result"}
        detail = f"{len(design.hand or ())} of {counted(design.budget, 'link')} chosen" if name == HAND else ""
        if live.problem is None:
            detail = "The rates appear once the network can be solved."
        return state | {"scheme": scheme_label(name), "detail": detail}
    stand_in = draft.verdict if draft and not solution.shortfall_db else ""
    is_doubtful = solution.status == "stopped" or solution.shortfall_db > 0 or stand_in
    is_proved = solution.status == "optimal" and name != HAND
    sinr = [] if solution.shortfall_db else [f"SINR {format_db(solution.sinr)}"]
    parts = counted(len(subnetworks(solution.pairing)), "subnetwork")
    return {
        "scheme": scheme_label(name),
        "fresh": "" if beside else _fresh_words(live),
        "rate": format_rate(design.scenario.radio.rate_bps(solution.sinr)),
        "of": rate_title(design.scenario).removeprefix("Rate ").replace("Common", "common"),
        "verdict": stand_in or verdict(design.scenario, name, solution),
        "tone": "caution" if is_doubtful else "good" if is_proved else "plain",
        "detail": " · ".join([*sinr, counted(int(solution.pairing.sum()), "link"), parts]),
    }


def _fresh_words(live: LiveDesign) -> str:
    """A pairing is fitted to the draws that it was chosen on, so it gives less on others."""
    if live.problem is None or live.problem.draws == 1:
        return ""
    job, fresh = live.job(kinds.FRESH), live.fresh()
    if fresh and not live.draft():
        return f"This pairing: {fresh.brief}"
    return (job.error if job else "") or f"Held through {live.problem.draws:,} sampled draws"


def map_message(live: LiveDesign, beside: bool = False) -> str:
    """Why a map has no result, and what to do about it."""
    aps, ues = live.design.size
    if not aps and not ues:
        return "The map is empty. Choose AP or UE above and click to place some, or press New drop."
    if not aps or not ues:
        kind = "UE" if aps else "AP"
        helped = "" if aps else ", or open the Place tab"
        return f"There is no {kind} yet. Choose {kind} above and click on the map to place one{helped}."
    if live.fault:
        return live.fault
    if readiness.is_compiling(live.problem):
        is_wide = live.problem and not live.problem.is_plain
        return (
            f"Arrays, pilots and held pairings need more of the solver. {compiling_notice()}"
            if is_wide
            else compiling_notice()
        )
    if not readiness.is_loaded(live.problem):
        return ""
    kind = live.kind_behind(beside)
    if kind == kinds.BY_HAND and live.hand_fault:
        return live.hand_fault
    job, name = live.job(kind), live.design.beside if beside else live.design.shown
    return (job.error if job else "") or live.results(kind).errors.get(name or "", "")


def missing_bars(live: LiveDesign) -> dict[str, str]:
    """A few words for each bar that has no result."""
    results, solved, is_running = live.results(), live.solutions(), live.is_running(kinds.SCHEMES)

    def why(name: str) -> str:
        if name == HAND:
            return "not valid" if live.hand_fault else "solving…"
        if name not in live.design.schemes:
            return "click to run"
        if name in results.errors:
            return "failed" if is_users(SCHEMES[name]) else "conflicts"
        if not is_running:
            return "after the move" if live.is_coming(kinds.SCHEMES) else "cancelled"
        if name not in results.waiting[:1]:
            return "waiting"
        return "solving…" if results.fraction is None else f"solving, {results.fraction:.0%}"

    names = [*{*STANDARD} - live.design.hidden, *live.design.schemes, *([] if live.design.hand is None else [HAND])]
    return {name: why(name) for name in names if name not in solved}


def activity(live: LiveDesign) -> Words:
    """What is running, and which of the buttons under the headline apply."""
    running = next((kind for kind in (kinds.SCHEMES, kinds.BESIDE, kinds.BY_HAND) if live.is_running(kind)), None)
    if running and not readiness.is_loaded(live.problem):
        return {"text": "Compiling the solver…" if readiness.is_compiling(live.problem) else "Loading the solver…"}
    if running:
        return _progress(live, live.results(running)) | {"cancel": True}
    if live.is_running(kinds.VERIFY):
        return {"text": "Verifying with the conic solver…", "cancel": True}
    if live.is_following:
        return {}
    can_resume = bool(live.unfinished(kinds.SCHEMES) or live.unfinished(kinds.BESIDE))
    return {"resume": can_resume, "verify": live.solution() is not None}


def _progress(live: LiveDesign, results: Results) -> Words:
    if not results.waiting:
        return {"text": "Solving…"}
    name = results.waiting[0]
    if name == live.design.shown and name in results.solutions:  # the headline says how far it has come
        return {"text": f"Searching for {scheme_label(name)}…"}
    if best := results.solutions.get(name):
        so_far = verdict(live.design.scenario, name, best)
        return {"text": f"Searching for {scheme_label(name)}: {so_far}"}
    share = "…" if results.fraction is None else f": {results.fraction:.1%}"
    return {"text": f"Running {scheme_label(name)}{share}", "fraction": results.fraction}


def notes(live: LiveDesign) -> list[Words]:
    """Each has `text` and `tone`, and may have `offers`: schemes that a button runs."""
    design, solution = live.design, live.solution()
    found = [_verification(live), unknown_note(design.unknown_schemes)]
    if solution and (missed := missed_guarantees(design.scenario, solution)):
        found.append({"text": missed, "tone": "caution"})
    if solution and solution.note and solution.status != "optimal":
        found.append({"text": solution.note, "tone": "caution"})
    if solution and (links := int(solution.pairing.sum())) > MAX_DRAWN_LINKS:
        found.append({"text": f"The map shows the {MAX_DRAWN_LINKS} strongest of the {links} links."})
    if design.shown != HAND and live.hand_fault:
        found.append({"text": f"By hand: {live.hand_fault}", "tone": "caution"})
    conflicts = {text for name, text in live.results().errors.items() if name in {*design.schemes} - {design.shown}}
    found += [{"text": text, "tone": "caution"} for text in sorted(conflicts)]
    if live.problem and (left_out := [name for name in STANDARD if name not in (*design.schemes, *design.hidden)]):
        offers = [{"scheme": name, "label": f"Run {scheme_label(name)}"} for name in left_out]
        labels = ", ".join(map(scheme_label, left_out))
        found.append({"text": f"Left out, as too slow at this size: {labels}.", "offers": offers})
    return [note for note in found if note]


def _verification(live: LiveDesign) -> Words:
    job, shown = live.job(kinds.VERIFY), live.solution()
    if job is None or shown is None or not job.done:
        return {}
    if job.value is None:
        return {"text": job.error or "The conic solver was stopped before it had an answer.", "tone": "caution"}
    difference = job.value.sinr / shown.sinr - 1
    values = f"SINR {shown.sinr:.7g} from the dual solver, {job.value.sinr:.7g} from the conic one"
    if abs(difference) <= _AGREEMENT:
        return {"text": f"Verified: {values}.", "tone": "good"}
    remark = "The conic solver fell short, as it can at a high SINR." if difference < 0 else "The conic one is better."
    return {"text": f"They differ by {abs(difference):.2%}: {values}. {remark}", "tone": "caution"}


def budget_note(live: LiveDesign) -> str:
    (aps, ues), budget = live.design.size, live.design.budget
    if not aps or not ues:
        return "The number of AP-UE links that the backhaul can carry."
    if live.problem and live.problem.rules.caps and (most := live.problem.rules.max_budget) < budget:
        return f"The caps on APs leave room for at most {counted(most, 'link')}."
    each = counted(budget // ues, "link")
    if budget % ues:
        return f"Per-UE schemes round it down to {budget - budget % ues}: {each} for each UE."
    return "Full sharing: every AP can serve every UE." if budget == aps * ues else f"That is {each} for each UE."
