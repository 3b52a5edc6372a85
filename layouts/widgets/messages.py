"""Events that a callback sends through a store."""

import uuid

from dash import set_props


def send(store: str, **message: object) -> None:
    """Dash tells of a store only when it changes, so a stamp lets the same message arrive twice."""
    set_props(store, {"data": message | {"stamp": uuid.uuid4().hex}})
