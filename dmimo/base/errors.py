"""The error for bad input, and the checks of single values that raise it."""

import math
import reprlib
import sys
from collections.abc import Collection
from numbers import Integral, Real

# Only the start of a value is shown, so a huge one is never written out.
_START = reprlib.Repr()
_START.maxlevel = 3
_START.maxlist = _START.maxtuple = 14
_START.maxstring = _START.maxother = 200


class InputError(ValueError):
    """Bad input. It is a `ValueError`, and its message is one line that names the cause and the remedy.

    Example:
        >>> import dmimo
        >>> try:
        ...     dmimo.solve(dmimo.Scenario.random(aps=4, ues=3), budget=2)
        ... except dmimo.InputError as error:
        ...     print(error)
        A budget of 2 is below K = 3: every UE needs a link. Raise the budget.
    """


class RangeError(InputError):
    """A number outside its range. A field that has another unit can say the same in its own."""

    subject: str
    low: float
    high: float
    unit: str


def shown(value: object) -> str:
    """A value as it appears in a message: on one line, and short."""
    if isinstance(value, int) and value.bit_length() > 128:
        return "a huge number"
    text = " ".join((str(value) if isinstance(value, Real) else _START.repr(value)).split())
    return text if len(text) <= 40 else text[:37] + "..."


def install_command(package: str) -> str:
    """It names this interpreter, since a bare `pip` may belong to another environment."""
    python = f'"{sys.executable}"' if " " in sys.executable else sys.executable
    return f"{python} -m pip install {package}"


def _span(low: float, high: float, unit: str) -> str:
    if math.isinf(high):
        return "" if math.isinf(low) else f" of at least {low:.10g} {unit}".rstrip()
    return f" from {low:.10g} to {high:.10g} {unit}".rstrip()


def _as_float(value: object) -> float:
    """NaN for whatever is not a finite real number."""
    if type(value) is float:  # the usual case, for which the test below is slow
        return value if math.isfinite(value) else math.nan
    try:
        number = float(value) if isinstance(value, Real) and not isinstance(value, bool) else math.nan
    except OverflowError:
        return math.nan
    return number if math.isfinite(number) else math.nan


def checked_number(name: str, value: object, low: float = -math.inf, high: float = math.inf, unit: str = "") -> float:
    number = _as_float(value)
    if not low <= number <= high:
        raise out_of_range(name, value, low, high, unit)
    return number


def out_of_range(name: str, value: object, low: float, high: float, unit: str) -> RangeError:
    error = RangeError(f"{name} must be a number{_span(low, high, unit)}, not {shown(value)}.")
    error.subject, error.low, error.high, error.unit = name, low, high, unit
    return error


def checked_integer(name: str, value: object, low: float = -math.inf, high: float = math.inf) -> int:
    number = _as_float(value)
    if not (low <= number <= high and number.is_integer()):
        raise InputError(f"{name} must be a whole number{_span(low, high, '')}, not {shown(value)}.")
    return int(value) if isinstance(value, Integral) else int(number)


def checked_choice(name: str, value: object, choices: Collection[str]) -> str:
    if not isinstance(value, str) or value not in choices:
        raise InputError(f"{name} must be one of {', '.join(choices)}, not {shown(value)}.")
    return value


def checked_switch(name: str, value: object) -> bool:
    if not isinstance(value, bool):
        raise InputError(f"{name} must be true or false, not {shown(value)}.")
    return value
