"""The schemes by name: the built-in ones, those of installed packages, and those that the user has added.

A text is only ever looked up. So a name that comes from a page or a file cannot make any code load.
"""

import re
from collections.abc import Iterable, Iterator, MutableMapping
from functools import cached_property

from ..base.errors import InputError, shown
from .scheme import Scheme
from .user_code import Choose, Code, LiveCode, ModuleCode
from .user_scheme import is_users, user_scheme

ENTRY_POINTS = "dmimo.schemes"
Algorithm = str | Choose | Code | Scheme
_LONGEST_NAME = 40
_NAME = re.compile(rf"[\w-]{{1,{_LONGEST_NAME}}}")
_RESERVED = ("all", "rivals", "hand")


class Registry(MutableMapping[str, Scheme]):
    """In the order of tables and figures."""

    def __init__(self, built_in: Iterable[Scheme]) -> None:
        self.built_in = {scheme.name: scheme for scheme in built_in}
        self._added: dict[str, Scheme] = {}

    def __getitem__(self, name: str) -> Scheme:
        return self.built_in.get(name) or self._added.get(name) or self._installed[name]

    def __setitem__(self, name: str, scheme: Scheme) -> None:
        (self.built_in if name in self.built_in or not is_users(scheme) else self._added)[name] = scheme

    def __delitem__(self, name: str) -> None:
        del (self._added if name in self._added else self.built_in)[name]

    def __iter__(self) -> Iterator[str]:
        return iter({**self.built_in, **self._installed, **self._added})

    def __len__(self) -> int:
        return sum(1 for _ in self)

    def resolve(self, algorithms: Algorithm | Iterable[Algorithm]) -> list[Scheme]:
        """A scheme for each name or function, without repeats. Nothing is added to the table.

        A function goes by its own name, with a number if an earlier one in this list has it. So the same list gives
        the same names in every process.
        """
        is_one = isinstance(algorithms, str) or callable(algorithms) or not isinstance(algorithms, Iterable)
        distinct: list[object] = []
        for algorithm in [algorithms] if is_one else algorithms:  # type: ignore[union-attr]
            if not any(type(algorithm) is type(other) and algorithm == other for other in distinct):
                distinct.append(algorithm)
        taken = {one.name if isinstance(one, Scheme) else one for one in distinct if isinstance(one, str | Scheme)}
        schemes: dict[str, Scheme] = {}
        for one in distinct:
            if isinstance(one, Code) or callable(one):
                code = one if isinstance(one, Code) else LiveCode(one)
                name = self._free_name(code.name, {*taken, *schemes})
                scheme = user_scheme(name, code, sum(map(is_users, schemes.values())))
            else:
                scheme = one if isinstance(one, Scheme) else self._named(one)
            schemes[scheme.name] = scheme
        return list(schemes.values())

    def one(self, algorithm: Algorithm) -> Scheme:
        return self.resolve([algorithm])[0]

    def add(self, algorithms: Algorithm | Iterable[Algorithm]) -> list[str]:
        """`resolve`, and from now on the names stand for these schemes. A later function takes its name over."""
        schemes = self.resolve(algorithms)
        self._added |= {scheme.name: scheme for scheme in schemes if is_users(scheme)}
        return [scheme.name for scheme in schemes]

    def stored(self, names: Iterable[object]) -> list[Scheme]:
        """The schemes that a file names. An unknown one has a label and a colour, and running it says what is wrong."""
        schemes: list[Scheme] = []
        for name in map(checked_name, names):
            schemes.append(self.get(name) or user_scheme(name, None, sum(map(is_users, schemes))))
        return schemes

    def _named(self, name: object) -> Scheme:
        if isinstance(name, str) and name in self:
            return self[name]
        advice = " Import the function, and pass it in place of this text." if ":" in str(name) else ""
        raise InputError(f"The algorithm must be one of {', '.join(self)}, not {shown(name)}.{advice}")

    def _free_name(self, wanted: str, taken: set[str]) -> str:
        stem = re.sub(r"[^\w-]+", "-", wanted).strip("_-")[: _LONGEST_NAME - 4] or "scheme"
        stem = f"my-{stem}" if stem.lower() in (*self.built_in, *_RESERVED) else stem
        names = (stem, *(f"{stem}-{number}" for number in range(2, len(taken) + 2)))
        return next(name for name in names if name not in taken)

    @cached_property
    def _installed(self) -> dict[str, Scheme]:
        """A package is imported only when its scheme runs, so a broken one costs nothing else."""
        from importlib.metadata import entry_points

        schemes: dict[str, Scheme] = {}
        for point in sorted(entry_points(group=ENTRY_POINTS), key=lambda point: (point.name, point.value)):
            name = self._free_name(point.name, set(schemes))
            schemes[name] = user_scheme(name, ModuleCode(point.value.partition("[")[0].strip()), len(schemes) + 1)
        return schemes


def checked_name(name: object) -> str:
    """A text that could be a scheme's name, whether or not there is such a scheme."""
    if not isinstance(name, str) or not _NAME.fullmatch(name):
        raise InputError(f"The algorithm must be a scheme's name, such as opt, not {shown(name)}.")
    return name
