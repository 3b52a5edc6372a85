"""From a file's bytes to text, and to JSON."""

import codecs
import json
import re
from collections import Counter
from collections.abc import Collection
from typing import Any

import numpy as np

from ..base.errors import InputError, shown
from ..base.limits import MAX_FILE_VALUES, MAX_JSON_CONTAINERS, MAX_JSON_DEPTH
from .disk import check_size

# UTF-32 comes first: its little-endian mark begins with that of UTF-16.
_MARKS = (
    (codecs.BOM_UTF32_LE, "utf-32"),
    (codecs.BOM_UTF32_BE, "utf-32"),
    (codecs.BOM_UTF16_LE, "utf-16"),
    (codecs.BOM_UTF16_BE, "utf-16"),
    (codecs.BOM_UTF8, "utf-8"),
)
FALLBACK_ENCODING = "cp1252"


def detect_encoding(data: bytes) -> str:
    """Unicode where the bytes show it, and otherwise the Western Windows code page."""
    for mark, encoding in _MARKS:
        if data.startswith(mark):
            return encoding
    head = data[:2000]
    for start, encoding in ((1, "utf-16-le"), (0, "utf-16-be")):
        if head[start::2].count(0) > len(head) / 4:
            return encoding
    try:
        data.decode("utf-8")
    except UnicodeDecodeError:
        # Mostly valid sequences mean UTF-8 with a stray byte, which is better reported than read as something else.
        text = data[:100_000].decode("utf-8", errors="replace")
        foreign = len(text) - len(text.encode("ascii", errors="ignore"))
        return "utf-8" if foreign > 3 * text.count("\ufffd") else FALLBACK_ENCODING
    return "utf-8"


def decode(data: bytes, encoding: str | None = None) -> str:
    check_size(len(data))
    encoding = encoding or detect_encoding(data)
    try:
        text = data.decode(encoding)
    except UnicodeError as error:
        line = data.count(b"\n", 0, getattr(error, "start", 0)) + 1
        raise InputError(f"Line {line} is not {encoding} text. Save the file as UTF-8.") from None
    except (LookupError, TypeError, ValueError):
        raise InputError(f"{shown(encoding)} is not a known encoding. Use a name such as utf-8 or cp1250.") from None
    if "\0" in text:
        raise InputError("The file is not text, or it is damaged. Save it again as UTF-8.")
    return text.lstrip("\ufeff").rstrip("\x1a")


def encoding_notes(data: bytes, encoding: str | None) -> list[str]:
    """A code page cannot be told from the bytes, so the guess is reported."""
    if encoding is None and detect_encoding(data) == FALLBACK_ENCODING:
        return ["The file is not Unicode, so it was read as Windows-1252. If names look wrong, give its encoding."]
    return []


def looks_like_json(data: bytes) -> bool:
    return re.match(r"[\s\ufeff]*\{\s*[\"}]", data[:4096].decode(detect_encoding(data), errors="ignore")) is not None


def parse_json(data: bytes | str) -> Any:
    check_size(len(data))
    if isinstance(data, bytes):  # JSON is always Unicode, and a guessed code page would garble names unseen
        data = decode(data, detect_encoding(data).replace(FALLBACK_ENCODING, "utf-8"))
    text = data.lstrip("\ufeff")
    check_structure(text)
    try:
        return json.loads(text, object_pairs_hook=_without_repeats)
    except json.JSONDecodeError as error:
        place = f"line {error.lineno}, column {error.colno}"
        raise InputError(f"The file is not valid JSON at {place} ({error.msg}). Correct it there.") from None
    except InputError:
        raise
    except ValueError:
        raise InputError("The JSON holds a number with thousands of digits. Shorten it.") from None


def check_keys(entry: object, where: str, required: Collection[str], optional: Collection[str]) -> None:
    if not isinstance(entry, dict):
        raise InputError(f"{where} must be a JSON object, not {shown(entry)}.")
    for key in entry:
        if key not in required and key not in optional:
            known = ", ".join(dict.fromkeys([*required, *optional]))
            raise InputError(f"{where} has the unknown key {shown(key)}. The known keys are {known}.")
    for key in required:
        if key not in entry:
            raise InputError(f'{where} lacks "{key}". Add it.')


def check_structure(text: str) -> None:
    """Refuse JSON whose parsing would take much memory or stack."""
    if text.count(",") > MAX_FILE_VALUES or text.count("[") + text.count("{") > MAX_JSON_CONTAINERS:
        raise InputError(
            f"The JSON is past the limit of {MAX_FILE_VALUES} values or {MAX_JSON_CONTAINERS} lists and objects. "
            "Use a part of it."
        )
    if _depth(text) > MAX_JSON_DEPTH:
        raise InputError(f"The JSON is nested more than {MAX_JSON_DEPTH} levels deep. Check that it is the right file.")


def _depth(text: str) -> int:
    """The deepest nesting, found without recursion."""
    unescaped = text.encode(errors="replace").replace(b"\\\\", b"").replace(b'\\"', b"")
    marks = np.frombuffer(unescaped.translate(None, bytes(set(range(256)) - set(b'"[]{}'))), dtype=np.uint8)
    depth, in_string, deepest = 0, False, 0
    for chunk in np.split(marks, range(2**20, len(marks), 2**20)):
        if chunk.size and deepest <= MAX_JSON_DEPTH:
            quoted = np.logical_xor.accumulate(chunk == ord('"')) ^ in_string
            steps = np.isin(chunk, list(b"[{")).astype(np.int8) - np.isin(chunk, list(b"]}"))
            depths = depth + np.cumsum(steps * ~quoted)
            depth, in_string, deepest = int(depths[-1]), bool(quoted[-1]), max(deepest, int(depths.max()))
    return deepest


def _without_repeats(pairs: list[tuple[str, Any]]) -> dict[str, Any]:
    result = dict(pairs)
    if len(result) < len(pairs):
        ((key, _),) = Counter(key for key, _ in pairs).most_common(1)
        raise InputError(f"The key {shown(key)} appears twice in one JSON object. Keep one of them.")
    return result
