"""Whether a column tells APs from UEs."""

import itertools
import re
from collections.abc import Iterable, Iterator

from ...base.errors import InputError, shown
from ..imported import option

_KIND_WORDS = {
    "AP": "ap accesspoint bs basestation bts site cell enb enodeb gnb gnodeb rru rrh trp tx transmitter antenna tower",
    "UE": "ue user userequipment enduser terminal client device mobile ms sta rx receiver subscriber",
}
_KIND_OF_WORD = {word: kind for kind, words in _KIND_WORDS.items() for word in words.split()}
# The other words, such as "tower" and "mobile", may also describe the sites of a file that has one kind.
_PLAIN = re.compile(r"(ap|accesspoint|bs|basestation|ue|user|userequipment|enduser)s?")
_PROBED_ROWS = 20

Column = Iterator[tuple[str, str]]  # each value, with its place in the file


def kind_named(text: str) -> str | None:
    word = _word(text)
    return _KIND_OF_WORD.get(word) or _KIND_OF_WORD.get(word.removesuffix("s"))


def kinds_given(column: Iterable[tuple[str, str]]) -> list[str]:
    """The kinds in a column that is known to hold them."""
    kinds = []
    for value, place in column:
        if (kind := kind_named(_unnumbered(value))) is None:
            raise InputError(
                f"{place}: the type is {shown(value) if value else 'missing'}. "
                f"Write AP or UE there, or pick no type column {option('columns')}."
            )
        kinds.append(kind)
    return kinds


def kinds_in(column: Column, is_titled: bool) -> list[str] | None:
    """None if the column is about other things. Less is asked of one that `is_titled` as a type."""
    values = list(column if is_titled else itertools.islice(column, _PROBED_ROWS))
    if not any(kind_named(_unnumbered(value)) for value, _ in values):
        return None
    values += column
    words = [_word(_unnumbered(value)) for value, _ in values]
    kinds = {word: kind_named(word) for word in set(words)}
    plain = {kind for word, kind in kinds.items() if _PLAIN.fullmatch(word)}
    has_both = {"AP", "UE"} <= set(kinds.values())
    is_mostly_kinds = 2 * sum(kinds[word] is not None for word in words) > len(words)
    if is_titled:
        is_all_kinds = has_both and None not in kinds.values() and "mobile" not in kinds
        tells = is_all_kinds or "UE" in plain or (bool(plain) and (has_both or is_mostly_kinds))
    else:
        tells = has_both and "AP" in plain and is_mostly_kinds
    return kinds_given(values) if tells else None


def _word(text: str) -> str:
    return re.sub(r"[\W_]+", "", text.casefold())


def _unnumbered(text: str) -> str:
    return text.rstrip("0123456789 -_#")
