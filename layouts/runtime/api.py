"""The JSON routes that the page's scripts call, and the checks that every request passes. They are not public."""

from typing import Any

from flask import Blueprint, Response, abort, g, jsonify, request
from werkzeug.exceptions import RequestEntityTooLarge

from dmimo.base.errors import InputError, checked_switch
from dmimo.base.limits import MAX_REQUEST_BYTES
from dmimo.files.text import check_structure

from .jobs import JOBS, ServerBusy

api = Blueprint("api", __name__, url_prefix="/api")


@api.before_app_request
def read_body() -> None:
    """Check the body of every POST, Dash's own included, before anything parses it."""
    if request.method != "POST":
        return
    # Another site's page cannot send this type without asking first, which keeps it out.
    if not request.is_json:
        abort(415)
    check_structure(request.get_data(as_text=True))
    g.body = request.get_json(silent=True)
    if not isinstance(g.body, dict):
        raise InputError("The request must be a JSON object.")


def body() -> dict[str, Any]:
    return g.body


@api.after_app_request
def confine(response: Response) -> Response:
    """The browser itself then refuses any request to another server. Dash and Plotly need inline code."""
    response.headers["Content-Security-Policy"] = "default-src 'self' data: blob: 'unsafe-inline' 'unsafe-eval'"
    response.headers["X-Content-Type-Options"] = "nosniff"
    return response


@api.app_errorhandler(InputError)
def refuse(error: InputError) -> tuple[Response, int]:
    return jsonify(error=str(error)), 503 if isinstance(error, ServerBusy) else 422


@api.app_errorhandler(RequestEntityTooLarge)
def refuse_size(_: RequestEntityTooLarge) -> tuple[Response, int]:
    return jsonify(error=f"The request is over the limit of {MAX_REQUEST_BYTES >> 20} MiB. Use a smaller file."), 413


@api.post("/heartbeat")
def heartbeat() -> Response:
    JOBS.hear_from(body().get("tab"), leaving=checked_switch("leaving", body().get("leaving", False)))
    return jsonify({})
