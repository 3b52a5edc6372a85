"""The schemes of an experiment, by name. The name of a user's scheme brings its code along."""

from collections.abc import Iterable, Mapping
from typing import Any

from ..base.errors import InputError
from ..pairing import SCHEMES
from ..pairing.registry import checked_name
from ..pairing.scheme import Scheme
from ..pairing.user_scheme import is_loaded, is_users, source_digest, user_scheme

STACK = "stack"  # the source of a scheme that stands for pairings which were made elsewhere


class UsersName(str):
    """So the code goes wherever the settings go: to a worker, or through `dataclasses.replace`."""

    scheme: Scheme
    source: str  # a digest of the code

    @classmethod
    def of(cls, scheme: Scheme, source: str) -> "UsersName":
        name = cls(scheme.name)
        name.scheme, name.source = scheme, source
        return name


def checked_schemes(algorithms: Any) -> tuple[str, ...]:
    """The built-in ones in the order of their table, and then those of users by name."""
    given: list[Any] = (
        list(algorithms) if isinstance(algorithms, Iterable) and not isinstance(algorithms, str) else [algorithms]
    )
    carried = {str(one): one for one in given if isinstance(one, UsersName)}
    chosen = SCHEMES.resolve(one.scheme if isinstance(one, UsersName) else one for one in given)
    if not chosen:
        raise InputError("Choose at least one scheme.")
    users = (carried.get(one.name) or UsersName.of(one, source_digest(one)) for one in chosen if is_users(one))
    return (*(name for name in SCHEMES.built_in if name in {one.name for one in chosen}), *sorted(users))


def stored_schemes(names: object, sources: Mapping[str, object]) -> list[str]:
    """As a file names them. They get no code, not even that of a loaded function which has the same name."""
    return [
        name if name in SCHEMES.built_in else UsersName.of(user_scheme(name, None), str(sources.get(name, "")))
        for name in map(checked_name, names if isinstance(names, list) else [names])
    ]


def scheme_named(name: str) -> Scheme:
    return name.scheme if isinstance(name, UsersName) else SCHEMES[name]


def sources_of(names: Iterable[str]) -> dict[str, str]:
    return {str(name): name.source for name in names if isinstance(name, UsersName)}


def unknown_schemes(names: Iterable[str]) -> list[str]:
    """Those that a file named, and whose functions this process does not have."""
    users = [name for name in names if isinstance(name, UsersName) and name.source != STACK]
    return [name for name in users if not is_loaded(name.scheme) and name not in SCHEMES]
