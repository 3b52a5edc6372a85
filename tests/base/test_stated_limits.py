"""The table in docs/limits.md states every constant of limits.py, with its true value."""

import re
from pathlib import Path

import pytest

from dmimo.base import limits

PAGE = (Path(__file__).parents[2] / "docs" / "limits.md").read_text("utf-8")
ROWS = re.findall(r"^\|[^|]*\|([^|]*)\| (`.*`) \|$", PAGE, re.MULTILINE)
UNITS = {"KiB": 2**10, "MiB": 2**20, "GiB": 2**30, "km": 1e3, "kW": 1e3, "µW": 1e-6}


def constants(cell):
    return re.findall(r"`(\w+)`", cell)


def values(cell):
    """The numbers in a cell, in the units of limits.py, where an SNR is an amplitude."""
    for digits, unit in re.findall(r"(−?\d[\d,]*(?:\.\d+)?) ?(\w*)", cell):
        number = float(digits.replace(",", "").replace("−", "-"))
        yield 10 ** (number / 20) if unit == "dB" else number * UNITS.get(unit, 1)


def test_each_constant_has_one_row():
    stated = [name for _, names in ROWS for name in constants(names)]
    assert sorted(stated) == sorted(filter(str.isupper, vars(limits)))


@pytest.mark.parametrize(("cell", "names"), ROWS, ids=[constants(names)[0] for _, names in ROWS])
def test_a_row_gives_the_values_of_its_constants_in_order(cell, names):
    assert list(values(cell)) == pytest.approx([getattr(limits, name) for name in constants(names)], rel=1e-12, abs=0)
