"""The layout of the page."""

import secrets
from typing import Any

import dash_bootstrap_components as dbc
from dash import dcc, html
from dash.development.base_component import Component

from dmimo.experiments.axes import AXES
from dmimo.experiments.plots import PLOT_KINDS
from dmimo.experiments.ranking import ORDERS
from dmimo.pairing import SCHEMES

from ..charts.frame import chart
from ..widgets.markup import attributes, button, field, folded, select, text_input
from ..widgets.uploads import upload
from .form import ALL_PRESETS, BUDGET_KINDS, LABELS, PRESETS, RADIO, REAL_LABELS, Form, form_of
from .outputs import EXPORT
from .view import choice_id
from .wiring import DRAWN, LISTED_DROPS, OWNER, POLL, SETTLED, SHOWN, STARTED, part

_OPENED_FILES = ".zip,.json,.csv,.pdf,.svg,.png"
_CHOICE_LABELS = {"along": "Horizontal axis", **{name: axis.label for name, axis in AXES.items()}}


def layout() -> html.Div:
    unseen = [
        html.H1("Experiments", className="visually-hidden"),
        dcc.Store(OWNER, data=secrets.token_hex(16), storage_type="local"),
        dcc.Store(SHOWN, storage_type="session"),
        *map(dcc.Store, (STARTED, DRAWN, SETTLED)),
        *POLL.layout(),
        dcc.Download(part("zip")),
        _export_dialog(),
    ]
    main = html.Div([_run_bar(), _welcome(), _results()], className="experiment-main")
    return html.Div([*unseen, _settings(form_of(next(iter(PRESETS.values())))), main], className="experiments")


def _settings(form: Form) -> html.Section:
    def typed(name: str, label: str) -> html.Div:
        return field(label, dbc.Input(id=part(name), value=form[name], size="sm", debounce=True, autocomplete="off"))

    def radio(name: str) -> Component:
        if isinstance(form[name], bool):
            return dbc.Switch(id=part(name), label=RADIO[name].label, value=form[name])
        if options := RADIO[name].options:
            return field(RADIO[name].label, select(part(name), options, form[name]))
        return typed(name, RADIO[name].label)

    presets = [button(name, part(f"preset-{index}")) for index, name in enumerate(ALL_PRESETS)]
    fields = [typed(name, label) for name, label in LABELS.items()]
    kind = field("Links counted", select(part("budget_kind"), BUDGET_KINDS, form["budget_kind"]), message=False)
    schemes: list[Any] = [
        {"value": name, "label": html.Span(scheme.label, title=scheme.summary)} for name, scheme in SCHEMES.items()
    ]
    real = [
        _group("Presets", presets[len(PRESETS) :], "button-row"),
        html.Div([typed(name, label) for name, label in REAL_LABELS.items()], className="field-row"),
        html.P(
            "With none, the channel is known, or there is no cap. Without a depth, the area is a square.",
            className="hint",
        ),
    ]
    command = [
        html.P("The same experiment, for a larger run or a cluster:", className="hint"),
        html.Code(id=part("command")),
    ]
    return html.Section(
        [
            _group("Presets: what to vary", presets[: len(PRESETS)], "button-row"),
            html.Div([*fields[:5], kind], className="field-row"),
            html.P(
                "Give one value, a list (6,12,18) or a range (6:30:6, or 0:30:10 dBm). Every combination runs.",
                className="hint",
            ),
            _group("Schemes", dbc.Checklist(id=part("algorithms"), options=schemes, value=form["algorithms"])),
            html.Div(fields[5:], className="field-row"),
            html.Div(
                [
                    folded("Antennas, draws and caps", real, id=part("real")),
                    folded("Radio settings", list(map(radio, RADIO))),
                    folded("Command line", command),
                ]
            ),
        ],
        className="surface experiment-settings",
        **attributes(aria_label="Settings"),
    )


def _group(title: str, children: Any, class_name: str = "") -> html.Fieldset:
    return html.Fieldset([html.Legend(title, className="hint"), html.Div(children, className=class_name)])


def _run_bar() -> html.Section:
    progress = [
        html.Div(id=part("status"), role="status"),
        html.Progress(id=part("progress"), value="0", max=1, **attributes(aria_label="Drops finished")),
    ]
    files = [
        upload(part("open"), "Open…", _OPENED_FILES, multiple=True),
        button("Download results", part("download"), disabled=True),
        button("Export a figure…", part("show-export"), disabled=True),
    ]
    return html.Section(
        [
            html.Div(
                [button("Run", part("run"), primary=True), button("Cancel", part("cancel"), disabled=True)],
                className="button-row",
            ),
            html.Div(progress, className="experiment-progress"),
            html.Div(files, className="button-row"),
            html.Div(id=part("run-message"), className="field-message", role="alert"),
            html.Div(id=part("plan"), className="hint"),
            html.Div(id=part("warnings"), className="experiment-warnings", role="status"),
        ],
        className="surface experiment-bar",
        **attributes(aria_label="Run"),
    )


def _welcome() -> html.Section:
    text = [
        html.H2("Compare the schemes over many random networks"),
        html.P(
            "A drop is one random placement of the APs and UEs, with its own shadowing and fading. Every scheme meets "
            "the same drops. Choose a preset or type your own values, and press Run. Curves fill in as drops finish."
        ),
        html.P("Open shows a sweep from the command line. Choose the files in its folder, or a zip of it."),
    ]
    return html.Section(text, id=part("welcome"), className="surface experiment-welcome")


def _results() -> html.Div:
    plots = [
        html.Div(
            [
                html.H2([title, " ", html.Span(id=part(f"{kind}-title"), className="hint")]),
                chart(part(kind), title, height=None),
                html.P(id=part(f"{kind}-note"), className="hint"),
            ],
            id=part(f"{kind}-plot"),
            className="experiment-plot",
        )
        for kind, title in PLOT_KINDS.items()
    ]
    legend = html.Fieldset(
        [
            html.Legend("Schemes to show", className="visually-hidden"),
            dbc.Checklist(id=choice_id("shown"), inline=True),
        ],
        id=part("legend"),
    )
    return html.Div(
        [
            html.Section([legend, *plots], className="surface experiment-plots", **attributes(aria_label="Plots")),
            _view(),
            html.Section(id=part("claims"), className="surface experiment-wide"),
            html.Section(id=part("numbers"), className="surface experiment-wide"),
        ],
        id=part("results"),
        className="experiment-results",
        hidden=True,
    )


def _view() -> html.Section:
    def choice(name: str, label: str) -> html.Div:
        return html.Div(field(label, select(choice_id(name), {}), message=False), id=f"{choice_id(name)}-field")

    drops = [button("", part(f"drop-{place}"), hidden=True) for place in range(LISTED_DROPS)]
    number = text_input(part("drop-number"), "numeric")
    return html.Section(
        [
            *(choice(name, label) for name, label in _CHOICE_LABELS.items()),
            html.P("The CDF and the drops are at these values.", className="hint"),
            html.H2("Open a drop as a design"),
            choice("scheme", "Scheme"),
            field("Order", select(choice_id("order"), ORDERS, "worst"), message=False),
            html.Div([*drops, html.P(id=part("no-drops"), className="hint")], className="experiment-drops"),
            html.Div(
                [field("Or by its number", number, message=False), button("Open drop", part("open-drop"))],
                className="experiment-any-drop",
            ),
        ],
        className="surface experiment-view",
        **attributes(aria_label="View and drops"),
    )


def _export_dialog() -> dbc.Modal:
    kind = field("Plot", select(part("export-kind"), PLOT_KINDS, "rate"), message=False)
    hint = html.P("It shows the schemes that are ticked above the plots.", className="hint")
    title = dbc.ModalTitle("Export a figure", id=part("export-title"), tag="h2")
    return dbc.Modal(
        [dbc.ModalHeader(title), dbc.ModalBody(EXPORT.layout(before=[kind, hint]))],
        id=part("export-dialog"),
        size="xl",
        labelledby=part("export-title"),
    )
