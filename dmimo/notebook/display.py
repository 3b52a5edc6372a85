"""A scenario and a solution as HTML. It has no script and no style sheet, which an untrusted notebook would lose."""

import base64
from collections.abc import Sequence
from html import escape
from typing import TYPE_CHECKING

import numpy as np

from ..base.units import counted, format_db, format_power, format_rate
from ..formulation.solution import Solution
from ..network.nodes import User
from ..network.scenario import Scenario

if TYPE_CHECKING:
    from ..figures.page import Sheet

_MOST_ROWS = 12
_CELL = "padding: 0.2em 0.6em; text-align: right"
_MOST_APS_IN_A_ROW = 10
_STATUSES = {
    "optimal": "Proved the best for the problem that was asked",
    "stopped": "Stopped before a proof",
    "heuristic": "From a rule, with no proof",
}


def scenario_html(scenario: Scenario) -> str:
    """The map of the nodes, and a row for each."""
    from ..figures.maps import nodes_figure

    facts = [f"{counted(len(scenario.aps), 'AP')} and {counted(len(scenario.ues), 'UE')}"]
    facts.append(f"seed {scenario.seed}" if scenario.measured is None else "with an imported channel")
    if scenario.budget is not None:
        facts.append(f"a budget of {counted(scenario.budget, 'link')}")
    for links, kind in ((scenario.forced_links, "forced"), (scenario.forbidden_links, "forbidden")):
        if links:
            facts.append(counted(len(links), f"{kind} link"))
    tables = []
    for kind, nodes, heading, values in (
        ("AP", scenario.aps, "Power limit", map(format_power, scenario.powers)),
        ("UE", scenario.ues, "Rate", map(_demand, scenario.ues)),
    ):
        axes = "xy" if scenario.has_positions else ""
        rows = [
            [str(node.id), node.label, *(f"{getattr(node, axis):.1f}" for axis in axes), value]
            for node, value in zip(nodes, values, strict=True)
        ]
        tables.append(_table(["Id", kind, *(f"{axis} (m)" for axis in axes), heading], rows, kind))
    return _page(f"Scenario: {', '.join(facts)}.", _picture(nodes_figure(scenario)), *tables)


def solution_html(solution: Solution) -> str:
    """The pairing, and a row for each UE. A solution knows no names, so its nodes are counted from 1."""
    from ..figures.pairing_grid import pairing_figure

    sentences = [
        f"Solution: a common SINR of {format_db(solution.sinr)} on {counted(int(solution.pairing.sum()), 'link')}.",
        f"{_STATUSES[solution.status]}.",
    ]
    if solution.status == "stopped" and solution.upper_bound is not None:
        sentences.append(f"At most {format_db(solution.upper_bound)} is possible.")
    if solution.shortfall_db:
        sentences.append(f"A guaranteed rate is missed, by {solution.shortfall_db:.3g} dB of SINR.")
    rows = [
        [str(ue), format_db(sinr), _listed(np.flatnonzero(links) + 1)]
        for ue, (sinr, links) in enumerate(zip(solution.ue_sinrs, solution.pairing.T, strict=True), 1)
    ]
    table = _table(["UE", "SINR", "Served by APs"], rows, "UE")
    return _page(" ".join([*sentences, solution.note]).strip(), _picture(pairing_figure(solution.pairing)), table)


def _demand(ue: User) -> str:
    if ue.guaranteed_bps is not None:
        return format_rate(ue.guaranteed_bps)
    return "common" if ue.weight == 1 else f"{ue.weight:g} × common"


def _listed(aps: np.ndarray) -> str:
    rest = len(aps) - _MOST_APS_IN_A_ROW
    return ", ".join(map(str, aps[:_MOST_APS_IN_A_ROW])) + (f" and {rest} more" if rest > 0 else "")


def _table(headings: Sequence[str], rows: Sequence[Sequence[str]], noun: str) -> str:
    def line(cells: Sequence[str], tag: str) -> str:
        inside = "".join(f'<{tag} style="{_CELL}">{_text(cell)}</{tag}>' for cell in cells)
        return f"<tr>{inside}</tr>"

    body = "".join(line(row, "td") for row in rows[:_MOST_ROWS])
    if (rest := len(rows) - _MOST_ROWS) > 0:
        body += f'<tr><td colspan="{len(headings)}">and {counted(rest, f"more {noun}")}</td></tr>'
    return f"<div><table><thead>{line(headings, 'th')}</thead><tbody>{body}</tbody></table></div>" if rows else ""


def _text(text: str) -> str:
    """Jupyter would typeset what stands between two dollar signs, unless they are in different elements."""
    return escape(text).replace("$", "<span>$</span>")


def _picture(sheet: "Sheet") -> str:
    source = f"data:image/png;base64,{base64.b64encode(sheet.preview(pixels=720)).decode()}"
    return f'<img src="{source}" alt="{escape(sheet.title)}" width="360">'


def _page(summary: str, *parts: str) -> str:
    style = "display: flex; flex-wrap: wrap; align-items: flex-start; gap: 1em"
    return f'<p>{_text(summary)}</p><div style="{style}">{"".join(parts)}</div>'
