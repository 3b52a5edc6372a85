"""Files that the browser sends. Only their bytes and the suffix of their name are used."""

import base64
from typing import Any

from dash import dcc, html

from dmimo.base.errors import InputError
from dmimo.base.limits import MAX_FILE_BYTES
from dmimo.files.disk import check_size

from .markup import attributes


def upload(id: str, label: Any, accept: str, multiple: bool = False) -> html.Label:
    """A button that asks for a file. `accept` lists suffixes, as in ".csv,.tsv".

    The same file chosen twice counts as no change, unless the callback sets `contents` back to None.
    """
    # The unseen file input lies over the words and takes the clicks and the keys. The label gives it its name.
    return html.Label(
        dcc.Upload(label, id=id, accept=accept, max_size=MAX_FILE_BYTES, multiple=multiple, disable_click=True),
        className="upload btn btn-sm btn-quiet",
        **attributes(data_accept=accept, data_max_bytes=MAX_FILE_BYTES),
    )


def uploaded_bytes(contents: object) -> bytes:
    """The file behind the `contents` of an upload, which is a base64 data URL."""
    if isinstance(contents, str) and contents.startswith("data:"):
        encoded = contents.partition(",")[2]
        check_size(len(encoded.rstrip("=")) * 3 // 4)
        try:
            return base64.b64decode(encoded, validate=True)
        except ValueError:
            pass
    raise InputError("The file did not arrive whole. Choose it again.")
