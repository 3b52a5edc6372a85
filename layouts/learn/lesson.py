"""What all lessons share: their frame, and a small network whose nodes the reader can drag."""

from collections.abc import Callable, Sequence
from dataclasses import dataclass
from functools import lru_cache
from typing import Any

from dash import ClientsideFunction, Input, Output, State, callback, clientside_callback, dcc, html
from dash.development.base_component import Component

from dmimo.base.arrays import Bools
from dmimo.base.errors import InputError, checked_integer
from dmimo.base.limits import MAX_SEED
from dmimo.base.units import format_rate
from dmimo.channel.radio import Radio
from dmimo.figures.rate_data import percent
from dmimo.formulation.solution import Solution
from dmimo.network.scenario import Scenario
from dmimo.solving.solve import solve

from ..charts.network_map import live_map, map_legend, scene_output
from ..design.panel_api import propose
from ..design.state import Design
from ..runtime.readiness import READY
from ..widgets.fields import typed_number
from ..widgets.map_edits import checked_object, edited, links_of
from ..widgets.markup import button
from ..widgets.pacing import pace

# Without shadowing, what is near on the map is strong on average.
RADIO = Radio(shadowing=False)
TIME_LIMIT_S = 10.0
LEGEND_ABOVE = {"orientation": "h", "x": 0, "y": 1, "yanchor": "bottom", "itemclick": False, "itemdoubleclick": False}


@dataclass(frozen=True)
class Lesson:
    name: str
    title: str
    text: str  # Markdown with TeX
    task: str  # the one thing to try
    network: Callable[[int], Scenario]  # from a seed
    seed: int  # of a network that shows the point well
    budget: int  # at the start
    own_pairing: Callable[[object], Bools] | None = None  # from the value of the control "links", if it has one
    hold: int = 1  # with which it opens in Design

    def id(self, part: str) -> str:
        return f"learn-{self.name}-{part}"

    @property
    def network_input(self) -> Input:
        """Its value is for `scenario`."""
        return Input(self.id("network"), "data")

    def scenario(self, state: object) -> Scenario:
        """The browser keeps only how often it asked for another network, and which nodes it has moved."""
        state = checked_object("The lesson's network", state)
        scenario = self.network(self.seed + checked_integer("The draw", state.get("draw"), 0, MAX_SEED - self.seed))
        moves = checked_object("The moves", state.get("moves"))
        if len(moves) > len(scenario.aps) + len(scenario.ues):
            raise InputError("The lesson's network is damaged. Reload the page.")
        for move in moves.values():
            scenario = edited(scenario, checked_object("A move", move) | {"action": "move"})
        READY.wait()
        return scenario

    def map(self, part: str = "map", tool: str = "move", hidden: bool = False) -> html.Div:
        """A live map under a caption, whose id is that of the map with "-caption"."""
        live = live_map(self.id(part), "Map of the network" + " to compare" * (part != "map"), tool, self.id("edit"))
        return html.Div([html.H2(id=self.id(f"{part}-caption")), live], id=self.id(f"{part}-panel"), hidden=hidden)

    def outputs(self, *maps: str) -> list[Output]:
        """The scene and the caption of each map, then the chart and the finding."""
        others = [Output(self.id("chart"), "figure"), Output(self.id("finding"), "children")]
        return [*(output for name in maps for output in self.map_outputs(name)), *others]

    def map_outputs(self, name: str = "map") -> list[Output]:
        return [scene_output(self.id(name)), Output(self.id(f"{name}-caption"), "children")]

    def frame(self, controls: Sequence[Component], stage: Sequence[Component]) -> html.Div:
        """The text and the controls, beside the maps and charts of the stage."""
        actions = [
            button("Another network", self.id("another")),
            button("Reset the network", self.id("reset")),
            button("Open it in Design", self.id("open")),
        ]
        words = [
            html.H1(self.title),
            # Without an id of its own, it would be reused for the next lesson and keep this one's equations.
            dcc.Markdown(self.text, id=self.id("text"), mathjax=True),
            html.Div([html.P([html.Strong("Try it. "), self.task]), *controls], className="lesson-task"),
        ]
        shown = [
            html.P(id=self.id("finding"), className="lesson-finding", role="status"),
            html.Div(stage, className="lesson-stage"),
            html.Div([map_legend(), html.Div(actions, className="button-row")], className="lesson-foot"),
        ]
        return html.Div(
            [
                html.Article(words, className="surface lesson-words"),
                html.Div(shown, className="surface lesson-shown"),
                # The network as the reader has left it, and as the server was last told of it.
                *(dcc.Store(self.id(part), data={"draw": 0, "moves": {}}) for part in ("newest", "network")),
                dcc.Store(self.id("edit")),
                dcc.Store(self.id("link")),  # the edits that name a link
            ],
            className=f"lesson lesson-{self.name}",
        )

    def connect(self) -> None:
        clientside_callback(
            ClientsideFunction("learn", "network"),
            Output(self.id("newest"), "data"),
            Input(self.id("edit"), "data"),
            Input(self.id("another"), "n_clicks"),
            Input(self.id("reset"), "n_clicks"),
            State(self.id("newest"), "data"),
            prevent_initial_call=True,
        )
        answers = (Input(self.id(part), "children") for part in ("map-caption", "finding"))
        pace(Input(self.id("newest"), "data"), self.id("network"), *answers)

        @callback(
            Input(self.id("open"), "n_clicks"),
            State(self.id("newest"), "data"),
            State(self.id("budget"), "value", allow_optional=True),
            State(self.id("links"), "value", allow_optional=True),
            prevent_initial_call=True,
        )
        def open_in_design(_: object, state: object, chosen: object, ticked: object) -> None:
            budget = self.budget if chosen is None else typed_number(chosen)
            scenario = self.scenario(state).replace(budget=budget, algorithm="opt", hold=self.hold)
            hand = links_of(scenario, self.own_pairing(ticked)) if self.own_pairing else None
            propose(Design(scenario, hand, shows_hand=hand is not None))


def random_network(aps: int, ues: int) -> Callable[[int], Scenario]:
    return lambda seed: Scenario.random(aps, ues, seed=seed, radio=RADIO)


def is_dragging(state: dict[str, Any]) -> bool:
    """Slow parts of a lesson wait until the node is let go."""
    return state.get("dragging") is True


@lru_cache(maxsize=2048)
def solved(scenario: Scenario, budget: int, algorithm: str = "opt") -> Solution:
    """A class mostly looks at the same few networks. The lessons call OPT the best, so it must have its proof."""
    solution = solve(scenario, budget, algorithm, time_limit=TIME_LIMIT_S, threads=1)
    if solution.status == "stopped":
        raise InputError("This network was not solved in time. Try again, or take another network.")
    return solution


def rate_of(scenario: Scenario, solution: Solution) -> str:
    return format_rate(scenario.radio.rate_bps(solution.sinr))


def share_of(scenario: Scenario, solution: Solution, whole: Solution) -> str:
    """As in "87%"."""
    return f"{percent(scenario.radio.rate_bps(solution.sinr) / scenario.radio.rate_bps(whole.sinr))}%"
