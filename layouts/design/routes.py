"""The requests of assets/design.js.

A request carries the whole design, or only the revision of the one that the server last saw. If the server has since
forgotten that one, it answers 409 and is sent the design again.
"""

from contextlib import nullcontext

from flask import Blueprint, Response, abort, jsonify

from dmimo.base.errors import InputError, checked_choice, checked_switch
from dmimo.files.scenario_file import dumps

from ..runtime.api import body
from ..runtime.jobs import JOBS, ServerBusy
from ..runtime.priority import edit_turn
from ..runtime.readiness import READY
from ..widgets.map_edits import checked_object
from . import bench as kinds
from . import edits
from .bench import Bench, current_bench, put_on_bench
from .solves import SMALL_NETWORK
from .state import Design
from .view import view

routes = Blueprint("design", __name__, url_prefix="/api/design")

# An answer waits this long for its solves. A small network is worth waiting for whole, even on a busy server.
_PATIENCE_S, _SMALL_PATIENCE_S = 0.08, 0.7
_COMMANDS = {
    "cancel": Bench.cancel,
    "keep-searching": Bench.keep_searching,
    "verify": Bench.verify,
    "stop-curve": lambda bench: JOBS.cancel(bench.tab, kinds.CURVE),
    "curve": Bench.start_curve,
}


@routes.post("/view")
def answer() -> Response:
    request, tab = body(), body().get("tab")
    dragging = checked_switch("dragging", request.get("dragging", False))
    wants_curve = checked_switch("curve", request.get("curve", False))
    stamps = checked_object("The stamps", request.get("stamps", {}))
    bench = _bench_of_request()
    if "edit" in request:
        try:
            design = edits.apply(bench.design, checked_object("An edit", request["edit"]), bench.links)
        except InputError as error:
            return jsonify(error=str(error))  # a mistyped value is an everyday answer, not a failed request
        bench = put_on_bench(tab, design)
    is_new = "edit" in request or "revision" not in request
    aps, ues = bench.design.size
    is_small = aps * ues <= SMALL_NETWORK
    if "command" in request:
        _COMMANDS[checked_choice("The command", request["command"], _COMMANDS)](bench)
    with edit_turn() if is_new and is_small else nullcontext():
        refusal = _started(bench, with_curve=wants_curve and not is_new)
        if is_new and READY.is_set():
            bench.wait(_SMALL_PATIENCE_S if is_small else _PATIENCE_S, kinds.SCHEMES, kinds.BY_HAND, kinds.BESIDE)
        shown = view(bench, stamps, dragging, wants_curve)
    if refusal:
        shown |= {"activity": {"text": refusal}, "busy": True, "solving": True}
    return jsonify(shown | ({"design": bench.design.to_json()} if is_new and not dragging else {}))


def _started(bench: Bench, with_curve: bool) -> str:
    """Start what is due, or say why not. The edit stands either way, and the page's next poll tries again."""
    try:
        bench.start()
        if with_curve and bench.curve_state == "due" and not bench.is_running(kinds.SCHEMES):
            bench.start_curve()
    except ServerBusy as error:
        return str(error)
    return ""


@routes.post("/file")
def scenario_file() -> Response:
    return Response(dumps(Design.from_json(body().get("design")).as_shown), mimetype="application/json")


def _bench_of_request() -> Bench:
    request, tab = body(), body().get("tab")
    if "revision" not in request:
        sent = request.get("design")
        return put_on_bench(tab, Design.example() if sent is None else Design.from_json(sent))
    bench = current_bench(tab)
    if bench is None or bench.revision != request["revision"]:
        abort(409)
    return bench
