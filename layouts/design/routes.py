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
from .export.share import linked_design
from .given import first_design
from .live_design import LiveDesign, live_design_of, make_live
from .solves import is_small_problem
from .state import Design
from .view import view

routes = Blueprint("design", __name__, url_prefix="/api/design")

# An answer waits this long for its solves. A draft, or all of a small network, is worth it even on a busy server.
_PATIENCE_S, _WHOLE_PATIENCE_S = 0.08, 0.7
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
            design = edits.apply(live.design, edit := checked_object("An edit", request["edit"]), live.links)
        except InputError as error:
            return jsonify(error=str(error))  # a mistyped value is an everyday answer, not a failed request
        live = make_live(tab, design, is_move=edit["action"] == "move" and (dragging or not _is_small(live)))
    is_new = "edit" in request or "revision" not in request
    is_small = _is_small(live)
    if "command" in request:
        _COMMANDS[checked_choice("The command", request["command"], _COMMANDS)](live)
    with edit_turn() if is_new and is_small else nullcontext():
        refusal = _started(live, is_new, dragging, wants_curve)
        if is_new and is_loaded(live.problem):
            _wait(live, is_small and not live.job(kinds.DRAFTS))
        shown = view(live, stamps, dragging, wants_curve)
    if refusal:
        shown |= {"activity": {"text": refusal}, "busy": True, "solving": True}
    return jsonify(shown | ({"design": live.design.to_json()} if is_new and not dragging else {}))


def _is_small(live: LiveDesign) -> bool:
    return live.problem is None or is_small_problem(live.problem)


def _wait(live: LiveDesign, for_all: bool) -> None:
    live.wait(_WHOLE_PATIENCE_S, kinds.DRAFTS, *([kinds.BY_HAND] if live.is_following else []))
    if not live.is_following:
        live.wait(_WHOLE_PATIENCE_S if for_all else _PATIENCE_S, kinds.SCHEMES, kinds.BY_HAND, kinds.BESIDE)


def _started(live: LiveDesign, is_new: bool, dragging: bool, wants_curve: bool) -> str:
    """Start what is due, or say why not. The edit stands either way, and the page's next poll tries again."""
    try:
        live.start(is_moving=is_new and dragging)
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
    if "link" in request:
        return make_live(tab, linked_design(request["link"]))
    if "revision" not in request:
        sent = request.get("design")
        return make_live(tab, first_design() if sent is None else Design.from_json(sent))
    live = live_design_of(tab)
    if live is None or live.revision != request["revision"]:
        abort(409)
    return live
