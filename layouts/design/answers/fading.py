"""The design's rate over many fading draws."""

from functools import partial

import numpy as np
from dash import html

from dmimo.base.arrays import Bools
from dmimo.base.errors import checked_choice
from dmimo.base.units import format_rate, rate_unit
from dmimo.figures.colours import LINK, scheme_colour
from dmimo.network.scenario import Scenario
from dmimo.pairing import SCHEMES
from dmimo.planning import FadingStudy, fading_study

from ...charts.frame import Figure, axis, base_layout, chart
from ...widgets.markup import note, select
from .question import NO_RESULT, Asking, Question, Report, Task, View

_DRAWS = ("50", "200", "1000")
_EXACT_SECONDS = 1.0  # for each draw


def _heading() -> html.Div:
    choice = select("fading-draws", {count: f"{count} draws" for count in _DRAWS}, "200")
    label = html.Label("Number of fading draws", htmlFor="fading-draws", className="visually-hidden")
    return html.Div([html.H2("Does it hold up?"), label, choice], className="question-heading")


def _task(asking: Asking) -> Task | str:
    if asking.solution is None:
        return NO_RESULT
    draws = int(checked_choice("The number of draws", asking.values[0], _DRAWS))
    question, pairing = (asking.network, asking.design.budget, asking.design.scheme, draws), asking.solution.pairing
    return Task((question, pairing.tobytes()), partial(_study, *question, pairing))


def _study(scenario: Scenario, budget: int, algorithm: str, draws: int, pairing: Bools, report: Report) -> None:
    def show(so_far: FadingStudy) -> None:
        report.show(partial(_view, so_far))
        report.doing(f"{'Draw' if so_far.hold == 1 else 'Set'} {so_far.draws} of {draws}", so_far.draws / draws)

    fading_study(
        scenario,
        budget,
        algorithm,
        pairing=pairing,
        draws=draws,
        time_limit=_EXACT_SECONDS if SCHEMES[algorithm].exact else None,
        threads=report.threads,
        cancel=report.cancel,
        progress=show,
    )


def _view(study: FadingStudy) -> View:
    lines = [{"color": LINK, "dash": "dash"}, {"color": scheme_colour(study.algorithm), "dash": "solid"}]
    titles = [f"Over {study.counted(study.draws, 'other ')}", "Mean", "5th percentile"]
    rows = [
        html.Tr(
            [
                html.Th(
                    [html.Span(className=f"line-{line['dash']}", style={"color": line["color"]}), label], scope="row"
                ),
                *(html.Td(format_rate(rate)) for rate in (rates.mean_bps, rates.percentile_5_bps)),
            ]
        )
        for (label, rates), line in zip(study.cases.items(), lines, strict=True)
    ]
    header = html.Thead(html.Tr([html.Th(title, scope="col") for title in titles]))
    return View(
        [
            html.Table([header, html.Tbody(rows)], className="fading-table"),
            chart("fading-chart", "Distribution of the rate over the draws", _figure(study, lines), height=None),
            *(note(caveat, "caution") for caveat in study.caveats),
        ]
    )


def _figure(study: FadingStudy, lines: list[dict[str, str]]) -> Figure:
    scale, unit = rate_unit(max(study.design_bps, study.anew.rates_bps.max()))
    traces = [
        {
            "name": label,
            "mode": "lines",
            "x": (np.sort(rates.rates_bps) / scale).tolist(),
            "y": (np.arange(1, study.draws + 1) / study.draws).tolist(),
            "line": line | {"width": 2.2},
            "hovertemplate": f"{label}: at most %{{x:.3~r}} {unit} in %{{y:.0%}} of draws<extra></extra>",
        }
        for (label, rates), line in zip(study.cases.items(), lines, strict=True)
    ]
    own = {"x": study.design_bps / scale, "yref": "paper", "y": 1}
    layout = base_layout(
        margin={"l": 56, "r": 12, "t": 18, "b": 38},
        showlegend=False,
        xaxis=axis(f"Rate ({unit})", rangemode="tozero"),
        yaxis=axis("Draws below", tickformat=".0%", range=[0, 1.02]),
        shapes=[
            {"type": "line", "x0": own["x"], "x1": own["x"], "yref": "paper", "y0": 0, "y1": 1}
            | {"line": {"color": LINK, "width": 1, "dash": "dot"}}
        ],
        annotations=[own | {"text": "On the map", "showarrow": False, "yanchor": "bottom", "font": {"size": 11}}],
    )
    return {"data": traces, "layout": layout}


FADING = Question("fading-study", _heading, _task, inputs=["fading-draws"]).connect()
