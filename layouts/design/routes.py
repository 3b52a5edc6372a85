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
from ..runtime.readiness import is_loaded
from ..widgets.map_edits import checked_object
from . import edits
from . import live_design as kinds
from .given import first_design
from .live_design import LiveDesign, live_design_of, make_live
from .solves import SMALL_NETWORK
from .state import Design
from .view import view

routes = Blueprint("design", __name__, url_prefix="/api/design")

# An answer waits this long for its solves. A small network is worth waiting for whole, even on a busy server.
_PATIENCE_S, _SMALL_PATIENCE_S = 0.08, 0.7
_COMMANDS = {
    "cancel": LiveDesign.cancel,
    "keep-searching": LiveDesign.keep_searching,
    "verify": LiveDesign.verify,
    "stop-curve": lambda live: JOBS.cancel(live.tab, kinds.CURVE),
    "curve": LiveDesign.start_curve,
}


@routes.post("/view")
def answer() -> Response:
    request, tab = body(), body().get("tab")
    dragging = checked_switch("dragging", request.get("dragging", False))
    wants_curve = checked_switch("curve", request.get("curve", False))
    stamps = checked_object("The stamps", request.get("stamps", {}))
    live = _live_of_request()
    if "edit" in request:
        try:
            design = edits.apply(live.design, checked_object("An edit", request["edit"]), live.links)
        except InputError as error:
            return jsonify(error=str(error))  # a mistyped value is an everyday answer, not a failed request
        live = make_live(tab, design)
    is_new = "edit" in request or "revision" not in request
    aps, ues = live.design.size
    is_small = aps * ues <= SMALL_NETWORK
    if "command" in request:
        _COMMANDS[checked_choice("The command", request["command"], _COMMANDS)](live)
    with edit_turn() if is_new and is_small else nullcontext():
        refusal = _started(live, is_new, wants_curve)
        if is_new and is_loaded(live.problem):
            live.wait(_SMALL_PATIENCE_S if is_small else _PATIENCE_S, kinds.SCHEMES, kinds.BY_HAND, kinds.BESIDE)
        shown = view(live, stamps, dragging, wants_curve)
    if refusal:
        shown |= {"activity": {"text": refusal}, "busy": True, "solving": True}
    return jsonify(shown | ({"design": live.design.to_json()} if is_new and not dragging else {}))


def _started(live: LiveDesign, is_new: bool, wants_curve: bool) -> str:
    """Start what is due, or say why not. The edit stands either way, and the page's next poll tries again."""
    try:
        live.start()
        if not is_new:
            live.start_fresh()
        if wants_curve and not is_new and live.curve_state == "due" and not live.is_running(kinds.SCHEMES):
            live.start_curve()
    except ServerBusy as error:
        return str(error)
    return ""


@routes.post("/file")
def scenario_file() -> Response:
    return Response(dumps(Design.from_json(body().get("design")).as_shown), mimetype="application/json")


def _live_of_request() -> LiveDesign:
    request, tab = body(), body().get("tab")
    if "revision" not in request:
        sent = request.get("design")
        return make_live(tab, first_design() if sent is None else Design.from_json(sent))
    live = live_design_of(tab)
    if live is None or live.revision != request["revision"]:
        abort(409)
    return live
