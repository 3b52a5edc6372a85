"""One request at a time, for a callback whose input changes faster than the server may answer: a drag, or a clock.

Dash drops an answer that a newer request has overtaken, so such a callback would show nothing until its input rests.
But Dash also holds a callback back while any of its inputs is the output of a running one. So the changes pass through
a callback in the browser that has the slow one's output as an input. It runs once that request has ended, in success
or failure, and passes on only the newest value.
"""

import json
from dataclasses import dataclass

from dash import Input, Output, State, clientside_callback, dcc
from dash.development.base_component import Component


def pace(source: Input, store: str, *answers: Input, rests: bool = False) -> None:
    """Copy `source` to the store, but never while a callback that writes one of `answers` is running.

    With `rests`, a change that had to wait is left out, and the next one is passed on instead.
    """
    # It sets the store without naming it as an output, which would close a circle of callbacks.
    script = f"""(value, ...others) => {{
        const causes = dash_clientside.callback_context.triggered.map(cause => cause.prop_id);
        if ({json.dumps(rests)} && causes.some(cause => cause !== {json.dumps(str(source))})) return;
        if (JSON.stringify(value) !== JSON.stringify(others.at(-1)))
            dash_clientside.set_props({json.dumps(store)}, {{data: value}});
    }}"""
    clientside_callback(script, source, *answers, State(store, "data"), prevent_initial_call=True)


@dataclass(frozen=True)
class Poll:
    """Calls a callback again and again while it has work to watch.

    The callback takes `tick` as an input, and gives the output `stop` False for as long as it wants another call.
    """

    id: str
    milliseconds: int = 300

    def layout(self) -> list[Component]:
        return [dcc.Interval(self.id, self.milliseconds, disabled=True), dcc.Store(f"{self.id}-tick")]

    @property
    def tick(self) -> Input:
        return Input(f"{self.id}-tick", "data")

    @property
    def stop(self) -> Output:
        return Output(self.id, "disabled")

    def connect(self) -> None:
        # A server that is slower than the clock gets a rest between its answers.
        pace(Input(self.id, "n_intervals"), f"{self.id}-tick", Input(self.id, "disabled"), rests=True)
