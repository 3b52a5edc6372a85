"""The design page's Export dialog. It takes the results on the screen, and solves only what the screen lacks."""

from dataclasses import replace
from functools import partial
from typing import TYPE_CHECKING, Any

import dash_bootstrap_components as dbc
from dash import Input, Output, State, callback, clientside_callback, ctx, dcc, html, set_props

from dmimo.base.errors import InputError, checked_choice
from dmimo.figures.colours import HAND, scheme_label
from dmimo.figures.recipe import KINDS, LABELS, Case, Look, Recipe
from dmimo.figures.snapshot import Snapshot
from dmimo.files.exports import NUMBER_FORMATS
from dmimo.formulation.problem import Problem
from dmimo.formulation.solution import Solution
from dmimo.pairing import SCHEMES

from ...runtime.jobs import JOBS, TAB, Job
from ...runtime.readiness import solver_is_ready
from ...widgets.fields import typed_number
from ...widgets.figure_export import FigureExport, StillWorking, button_group
from ...widgets.markup import button, field, select
from .. import panel_api
from ..solves import SEARCH_SECONDS
from ..state import Design
from .recipes import bars_recipe, curves_recipe, map_recipe, second_map

if TYPE_CHECKING:
    from dmimo.figures.page import Sheet

ID = "export"
_FIGURE = FigureExport(ID)
_KINDS = {"map": KINDS["map"], "pair": "Two maps, side by side"} | KINDS
_PATIENCE_S = 1.0
_CURVE_POINT_SECONDS = 2.0
_CHOICES = ("kind", "second", "second-budget")


def layout() -> html.Div:
    budget = dbc.Input(id="export-second-budget", inputmode="numeric", size="sm", placeholder="The same", debounce=True)
    second = [
        field("Second scheme", select("export-second", _scheme_labels(), "clust-1"), message=False),
        field("Its backhaul budget", budget, message=False),
    ]
    labels = field("Labels of the nodes", select("export-labels", LABELS, "auto"), message=False)
    what = [
        field("Figure", select("export-kind", _KINDS, "map"), message=False),
        html.Div(html.Div(second, className="field-row"), id="export-pair-only", hidden=True),
        html.Div(labels, id="export-maps-only"),
    ]
    numbers = [
        button_group(
            "Download the numbers", [button(text, f"export-{suffix}") for suffix, text in NUMBER_FORMATS.items()]
        ),
        html.P(
            "CSV has every result in the figure. The others are of the first map: its graph, or H, W and α.",
            className="hint",
        ),
        dcc.Download("export-numbers"),
        dcc.Store("export-shown"),
    ]
    return _FIGURE.layout(what, numbers)


def show_settings(recipe: Recipe) -> None:
    """From inside a callback, set the dialog to make this figure again."""
    set_props("export-kind", {"value": "pair" if recipe.kind == "map" and len(recipe.cases) > 1 else recipe.kind})
    set_props("export-labels", {"value": recipe.look.labels})
    _FIGURE.show_look(recipe.look)


def _scheme_labels(with_hand: bool = False) -> dict[str, str]:
    return {name: scheme_label(name) for name in (*SCHEMES, *[HAND] * with_hand)}


panel_api.connect_while_open(ID, "export-shown")
clientside_callback(
    'kind => [kind !== "pair", kind !== "pair" && kind !== "map"]',
    Output("export-pair-only", "hidden"),
    Output("export-maps-only", "hidden"),
    Input("export-kind", "value"),
)


@callback(
    [Output(f"export-{name}", "value") for name in _CHOICES],
    Output("export-second", "options"),
    Input("export-shown", "data"),
    State(panel_api.DESIGN, "data"),
    [State(f"export-{name}", "value") for name in _CHOICES],
    prevent_initial_call=True,
)
def follow_the_page(shown: object, data: object, kind: object, second: object, budget: object) -> tuple[object, ...]:
    """If the page shows two maps, the dialog offers those two."""
    design = panel_api.design_of(data)
    labels = _scheme_labels(design.hand is not None)
    if shown and design.beside:
        kind, second, budget = "pair" if kind == "map" else kind, design.beside, str(design.beside_budget or "")
    return kind, second if second in list(labels) else "clust-1", budget, labels


def _recipe(design: Design, kind: object, second: object, typed: object) -> Recipe:
    problem = Problem.of(design.scenario)
    problem.rules.checked_budget(design.budget)
    kind = checked_choice("The figure", kind, _KINDS)
    if kind == "curves":
        return curves_recipe(design)
    if kind != "pair":
        return bars_recipe(design) if kind == "bars" else map_recipe(design)
    budget = problem.rules.checked_budget(typed_number(typed)) if str(typed or "").strip() else design.budget
    name = checked_choice("The second scheme", second, _scheme_labels(design.hand is not None))
    return map_recipe(design, (name, min(budget, design.budget_range[1])))


def _snapshot(tab: object, design: Design, recipe: Recipe) -> Snapshot:
    known = {(name, design.budget): solution for name, solution in panel_api.solutions_of(tab, design).items()}
    if (second := second_map(design)) and (solution := panel_api.beside_solution_of(tab, design)):
        known[second] = solution
    if recipe.kind == "curves":
        known = {
            (one.algorithm, one.budget): one.solution for one in panel_api.curve_of(tab, design) if one.solution
        } | known
    if all(case in known for case in recipe.cases):
        return Snapshot.of(recipe, known)
    job = JOBS.find(tab, ID)
    if job is None or job.key != recipe or (job.cancel.is_set() and job.value is None):
        job = JOBS.start(tab, ID, partial(_solve, recipe, known), key=recipe)
    if not job.wait(_PATIENCE_S):
        raise StillWorking("Solving what the page does not show yet… Close this dialog to stop.")
    if job.value is None:
        raise InputError(job.error or "The solves were stopped. Open this dialog again.")
    return job.value


def _solve(recipe: Recipe, known: dict[Case, Solution], job: Job) -> None:
    if not solver_is_ready(job.cancel):
        return
    has_search = any(name != HAND and SCHEMES[name].exact for name, _ in recipe.cases)
    seconds = (_CURVE_POINT_SECONDS if recipe.kind == "curves" else SEARCH_SECONDS) if has_search else None
    snapshot = Snapshot.of(recipe, known, time_limit=seconds, threads=job.threads, cancel=job.cancel)
    if not job.cancel.is_set():
        job.publish(snapshot)


def _sheet(look: Look, shown: object, labels: Any, choices: list[Any], tab: object, data: object) -> "Sheet | None":
    if not shown or data is None:
        JOBS.cancel(tab, ID)
        return None
    design = panel_api.design_of(data)
    snapshot = _snapshot(tab, design, _recipe(design, *choices))
    return replace(snapshot, recipe=replace(snapshot.recipe, look=replace(look, labels=labels))).sheet()


_FIGURE.connect(
    _sheet,
    Input("export-shown", "data"),
    Input("export-labels", "value"),
    [Input(f"export-{name}", "value") for name in _CHOICES],
    State(TAB, "data"),
    State(panel_api.DESIGN, "data"),
)


@callback(
    output=Output("export-numbers", "data"),
    inputs={"_clicks": [Input(f"export-{suffix}", "n_clicks") for suffix in NUMBER_FORMATS]},
    state={
        "choices": [State(f"export-{name}", "value") for name in _CHOICES],
        "tab": State(TAB, "data"),
        "data": State(panel_api.DESIGN, "data"),
    },
    prevent_initial_call=True,
)
def download_numbers(_clicks: object, choices: list[Any], tab: object, data: object) -> object:
    design = panel_api.design_of(data)
    suffix = checked_choice("The format", str(ctx.triggered_id).removeprefix("export-"), NUMBER_FORMATS)
    recipe = _recipe(design, *choices) if suffix == "csv" else map_recipe(design)
    name = "results" if suffix == "csv" else f"{design.shown}-{design.budget}-links"
    return dcc.send_bytes(_snapshot(tab, design, recipe).numbers(suffix), f"{name}.{suffix}")
