"""Which schemes have a bar and a curve: those that are prompt or served, as the user's picks change them."""

from collections.abc import Collection, Iterable
from typing import Any

from dmimo.pairing import SCHEMES, STANDARD
from dmimo.pairing.sizes import Size
from dmimo.solving.comparison import prompt_schemes

_served: list[str] = []


def serve_schemes(names: Iterable[str]) -> None:
    """As by `dmimo serve --scheme`. They run in every tab until they are switched off."""
    _served[:] = names


def usual_schemes(size: Size) -> list[str]:
    return [*prompt_schemes(size), *_served]


def running_schemes(size: Size, asked: Collection[str], hidden: Collection[str]) -> list[str]:
    """In the order of the bars, and never none."""
    usual = usual_schemes(size)
    wanted = {*usual, *asked}.difference(hidden)
    return [name for name in SCHEMES if name in wanted] or usual[:1]


def is_slow(name: str) -> bool:
    """Whether it may need asking for only because of the network's size."""
    return name in STANDARD


def curve_schemes(size: Size, running: Iterable[str]) -> list[str]:
    return [name for name in running if SCHEMES[name].is_prompt(size)]


def choices(running: Collection[str], unknown: Collection[str]) -> list[dict[str, Any]]:
    """The picker's rows. A scheme that is not loaded has one too, by which to drop it."""
    return [
        {
            "name": scheme.name,
            "label": scheme.label + " (not loaded)" * (scheme.name in unknown),
            "summary": scheme.summary,
            "colour": scheme.colour,
            "shown": scheme.name in (*running, *unknown),
        }
        for scheme in SCHEMES.stored([*SCHEMES, *unknown])
    ]


def unknown_note(unknown: list[str]) -> dict[str, str]:
    if not unknown:
        return {}
    named = (
        f"the scheme {unknown[0]}, which is" if len(unknown) == 1 else f"the schemes {', '.join(unknown)}, which are"
    )
    advice = "To run your own scheme, start dmimo serve with --scheme FILE.py:FUNCTION."
    return {"text": f"This design names {named} not loaded. {advice}", "tone": "caution"}
