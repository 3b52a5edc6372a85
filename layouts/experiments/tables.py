"""An experiment's results in words and numbers."""

import math

from dash import html
from dash.development.base_component import Component

from dmimo.base.units import format_rate
from dmimo.experiments.axes import AXES
from dmimo.experiments.document import as_typed
from dmimo.experiments.drop import Status
from dmimo.experiments.paper import Table, claim_tables, claims_legend
from dmimo.experiments.plots import fixed_values
from dmimo.experiments.ranking import RankedDrop
from dmimo.experiments.results import Results, Summary, summary_texts
from dmimo.figures.colours import scheme_label

from ..widgets.markup import attributes
from .view import View


def drop_caption(found: RankedDrop) -> str:
    if found.status == Status.FAILED:
        return "failed"
    if found.status == Status.INFEASIBLE:
        return "the caps leave no pairing"
    facts = [format_rate(found.rate_bps)]
    if found.share_of_opt < 1:
        facts.append(f"{found.share_of_opt:.1%} of OPT")
    if not math.isnan(found.seconds):
        facts.append(f"{found.seconds:.1f} s" if found.seconds >= 1 else f"{1000 * found.seconds:.1f} ms")
    return ", ".join(facts + ["stopped"] * (found.status == Status.STOPPED))


def numbers(results: Results, view: View) -> list[Component]:
    """What the first two plots show."""
    experiment = results.experiment
    rows = [[AXES[view.along].label, *map(scheme_label, experiment.algorithms)]]
    for value in experiment.axes[view.along]:
        summaries = results.summary_at(experiment.point_index({**view.at, view.along: value}))
        rows.append([as_typed(value), *map(_cell, summaries)])
    fresh = " The last rate is on fresh draws, which the pairings were not chosen for." * experiment.has_fresh_rates
    hint = html.P(f"The mean rate per UE with its 95% margin, and the share of OPT's.{fresh}", className="hint")
    where = html.Span(fixed_values(experiment, view.at, view.along), className="hint")
    return [html.H2(["The numbers ", where]), _table(rows, "Mean rates"), hint]


def claims(results: Results) -> list[Component]:
    shares, order = claim_tables(results)
    return [
        html.H2("The paper's claims beside ours"),
        _table(shares, "Claims"),
        _table(order, "Order of the schemes"),
        html.P(claims_legend(results), className="hint"),
    ]


def _cell(summary: Summary) -> str:
    *figures, fresh, faults = summary_texts(summary)
    return "\n".join(filter(None, [*figures, fresh and f"fresh: {fresh}", faults]))


def _table(rows: Table, label: str) -> html.Div:
    """It scrolls sideways on a phone, so the keyboard must be able to reach it."""
    heading, *body = rows
    table = html.Table(
        [
            html.Thead(html.Tr([html.Th(text, scope="col") for text in heading])),
            html.Tbody([html.Tr([html.Th(first, scope="row"), *map(html.Td, rest)]) for first, *rest in body]),
        ],
        className="table table-sm",
    )
    return html.Div(table, className="experiment-table", tabIndex=0, role="region", **attributes(aria_label=label))
