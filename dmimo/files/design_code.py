"""A design as one word of text, which a figure carries in its metadata and a shared link in its fragment."""

import base64
import binascii
import io
import json
import re
import zlib
from typing import Any

from ..base.errors import InputError
from ..base.limits import MAX_FILE_BYTES
from .archives import damage_reported
from .disk import check_size
from .text import parse_json

_VERSION = 1
_CODE = re.compile(r"dmimo-design-(\d{1,6})\.([A-Za-z0-9_-]*)")
_PNG = b"\x89PNG\r\n\x1a\n"


def encode(document: dict[str, Any]) -> str:
    packed = zlib.compress(json.dumps(document, separators=(",", ":"), allow_nan=False).encode(), 9)
    return f"dmimo-design-{_VERSION}.{base64.urlsafe_b64encode(packed).decode().rstrip('=')}"


def decode(text: str) -> dict[str, Any] | None:
    """The first design in the text, or None if there is none."""
    check_size(len(text))
    found = _CODE.search(text)
    if found is None:
        return None
    if int(found[1]) > _VERSION:
        raise InputError("This design was written by a newer dmimo. Please upgrade dmimo.")
    damaged = InputError("The design is cut short or damaged. Get the whole link or file again.")
    stream = zlib.decompressobj()
    try:
        content = stream.decompress(base64.urlsafe_b64decode(found[2] + "=="), MAX_FILE_BYTES + 1)
    except (binascii.Error, zlib.error):
        raise damaged from None
    check_size(len(content), "The design")
    if not stream.eof or not isinstance(document := parse_json(content), dict):  # the checksum comes last
        raise damaged
    return document


def is_figure(data: bytes) -> bool:
    head = data[:4096].replace(b"\0", b"")
    return data.startswith((_PNG, b"%PDF-")) or re.match(rb"\W*<(?:.*<)?svg\b", head, re.S) is not None


def embedded_design(data: bytes) -> dict[str, Any]:
    """The design in a PDF, SVG or PNG. No format is parsed, so a file that an editor has saved again still opens."""
    check_size(len(data))
    # Some programs write the metadata of a PDF in UTF-16, or its punctuation as octal escapes.
    plain = data.replace(b"\0", b"").replace(b"\\000", b"")
    for mark in b"-._":
        plain = plain.replace(b"\\%03o" % mark, bytes([mark]))
    document = decode(plain.decode("latin-1"))
    if document is None and data.startswith(_PNG):
        document = decode(_compressed_png_text(data))
    if document is None:
        raise InputError(
            "This figure carries no design. Open a figure as dmimo exported it: screenshots have none, "
            "and some programs remove it."
        )
    return document


def _compressed_png_text(data: bytes) -> str:
    from PIL import PngImagePlugin

    with damage_reported("a PNG picture"):
        return str(PngImagePlugin.PngImageFile(io.BytesIO(data)).info.get("Comment", ""))
