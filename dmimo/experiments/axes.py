"""The quantities that an experiment can vary."""

import math
import re
from collections.abc import Iterable
from dataclasses import dataclass
from typing import Any

import numpy as np

from ..base.errors import InputError, checked_integer, checked_number, shown
from ..base.limits import (
    MAX_ANTENNAS,
    MAX_APS,
    MAX_HOLD,
    MAX_POWER_W,
    MAX_SIDE_M,
    MAX_SWEEP_POINTS,
    MAX_UES,
    MIN_POWER_W,
    MIN_SIDE_M,
)
from ..base.units import split_at_units, to_si

NONE = "none"  # None, as it is typed


@dataclass(frozen=True)
class Axis:
    subject: str  # of an error message
    label: str  # of a plot's axis
    phrase: str  # one value in a title
    low: float
    high: float
    unit: str = ""  # none means whole numbers
    lifted: str = ""  # the phrase for None, where that is a value

    def checked(self, values: Any) -> tuple[Any, ...]:
        """One value or several, in rising order and without repeats. None comes last."""
        is_single = isinstance(values, str | dict) or not np.iterable(values)
        found: set[float | None] = set()
        for count, value in enumerate([values] if is_single else values):
            if count == MAX_SWEEP_POINTS:
                raise InputError(f"{self.subject} has more than {MAX_SWEEP_POINTS} values. Use fewer.")
            if value is None and self.lifted:
                found.add(None)
            elif self.unit:
                found.add(checked_number(self.subject, value, self.low, self.high, self.unit))
            else:
                found.add(checked_integer(self.subject, value, self.low, self.high))
        if not found:
            raise InputError(f"{self.subject} needs at least one value.")
        return tuple(sorted(found, key=lambda value: math.inf if value is None else value))

    def parsed(self, text: str) -> tuple[Any, ...]:
        """Values as typed: "6", "6,12,18", or "6:30:6" for 6 to 30 in steps of 6.

        A unit holds for the numbers before it, as in "0:30:10 dBm" or "10, 100 mW, 1 W".
        """
        pieces = [*split_at_units(text), self.unit] if self.unit else [text, ""]
        lists = [(listed, unit) for listed, unit in zip(pieces[::2], pieces[1::2], strict=True) if listed.strip(", ;")]
        numbers = ((number, unit) for listed, unit in lists or [("", "")] for number in self._numbers(listed))
        return self.checked(to_si(number, unit, self.unit) if unit else number for number, unit in numbers)

    def _numbers(self, text: str) -> Iterable[Any]:
        parts = re.split(r"[,;\s]+", ":".join(part.strip() for part in text.strip(", ;").split(":", 99)), maxsplit=999)
        return (value for part in parts for value in self._range(part))

    def _range(self, text: str) -> Iterable[float | None]:
        if self.lifted and text.lower() == NONE:
            return [None]
        try:
            numbers = [float(part) for part in text.split(":")]
        except ValueError:
            numbers = []
        if len(numbers) == 1:
            return numbers
        if len(numbers) in (2, 3):
            first, last, step = [*numbers, 1.0][:3]
            if step > 0 and first <= last and math.isfinite((last - first) / step):
                steps = min(int((last - first) / step + 1e-9), MAX_SWEEP_POINTS)
                return [float(f"{value:.12g}") for value in first + step * np.arange(steps + 1)]
        raise InputError(
            f"{self.subject} must be a number, a list such as 2,4,8 or a range such as 2:8:2, not {shown(text)}."
        )

    def describe(self, values: Iterable[float | None]) -> str:
        """As in "250, 500 m"."""
        values = list(values)
        listed = ", ".join(f"{value:.10g}" for value in values if value is not None)
        phrases = [self.phrase.format(listed, "" if listed == "1" else "s")] if listed else []
        return " or ".join(phrases + [self.lifted] * (None in values))


AXES = {
    "aps": Axis("The number of APs", "Number of APs (M)", "{} AP{}", 1, MAX_APS),
    "ues": Axis("The number of UEs", "Number of UEs (K)", "{} UE{}", 1, MAX_UES),
    "side": Axis("The side of the square", "Side of the square (m)", "{} m", MIN_SIDE_M, MAX_SIDE_M, "m"),
    "power": Axis("The power per AP", "Power per AP (W)", "{} W", MIN_POWER_W, MAX_POWER_W, "W"),
    "antennas": Axis("The number of antennas", "Antennas per AP", "{} antenna{} per AP", 1, MAX_ANTENNAS),
    "pilots": Axis("The number of pilots", "Number of pilots", "{} pilot{}", 1, math.inf, lifted="a known channel"),
    "hold": Axis("The number of held draws", "Draws that a pairing is held over", "held over {} draw{}", 1, MAX_HOLD),
    "max_links": Axis(
        "The most links per AP", "Most links per AP", "at most {} link{} per AP", 1, MAX_UES, lifted="no cap per AP"
    ),
    "active_aps": Axis(
        "The most APs in use", "Most APs in use", "at most {} AP{} in use", 1, MAX_APS, lifted="any APs in use"
    ),
    "budget": Axis("The budget", "Backhaul budget (b_tot)", "{} link{}", 1, MAX_APS * MAX_UES),
    "links_per_ue": Axis("The number of links per UE", "Links per UE (b_tot/K)", "{} link{} per UE", 1, MAX_APS),
}
# The paper's problem has these values. An experiment that keeps one does not mention it, in words or in its files.
PAPER_VALUES = {"antennas": 1, "pilots": None, "hold": 1, "max_links": None, "active_aps": None}
