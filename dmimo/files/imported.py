"""What an import gives, and how its messages name an option."""

import re
from collections.abc import Sequence
from dataclasses import dataclass

from ..base.errors import shown
from ..network.scenario import Scenario

_MOST_LISTED = 8


class Doubt(str):
    """A note that the result is probably not what the user wants."""


@dataclass(frozen=True)
class Imported:
    scenario: Scenario
    notes: list[str]  # what was left out or assumed


def option(name: str) -> str:
    """How the command and the library spell an option. One message serves both."""
    return f"(--{name.replace('_', '-')} or {name}=)"


def without_options(message: str) -> str:
    """For the dialog, where the option is a field in plain sight."""
    return re.sub(r" \(--[a-z-]+ or [a-z_]+=\)", "", message)


def listed(names: Sequence[object], most: int = _MOST_LISTED) -> str:
    """As in "'a', 'b' and 3 more"."""
    more = f" and {len(names) - most} more" if len(names) > most else ""
    return ", ".join(map(shown, names[:most])) + more
