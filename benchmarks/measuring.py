"""What the solver's benchmarks share: their drops, a clock and a table."""

import argparse
import time
from collections.abc import Callable, Iterable, Iterator
from typing import Any, TypeVar

import dmimo
from dmimo.base.arrays import Complexes
from dmimo.solving.warmup import warm_up

SIDES = (1000, 500)
# The solver's constants were chosen on seeds below 2,000, so those seeds would flatter it.
FIRST_SEED = 5000

_Result = TypeVar("_Result")


def drops(aps: int, ues: int, each: int, sides: Iterable[int] = SIDES) -> list[Complexes]:
    """The channels of `each` C2 drops on every side. No two share a seed."""
    seeds = [(side, FIRST_SEED + side + index) for side in sides for index in range(each)]
    return [dmimo.Scenario.random(aps, ues, side, seed).channel() for side, seed in seeds]


def timed(work: Callable[..., _Result], *arguments: Any, **options: Any) -> tuple[float, _Result]:
    began = time.perf_counter()
    result = work(*arguments, **options)
    return time.perf_counter() - began, result


def duration(seconds: float) -> str:
    return f"{seconds * 1000:.3g} ms" if seconds < 0.9995 else f"{seconds:.3g} s"


def print_table(title: str, header: str, rows: Iterable[Iterable[object]]) -> None:
    print(f"\n### {title}\n\n| {header} |\n{'|---' * (header.count('|') + 1)}|", flush=True)
    for row in rows:
        print("| " + " | ".join(map(str, row)) + " |", flush=True)


Table = tuple[str, str, Callable[[bool], Iterator[tuple[object, ...]]]]  # title, header, and rows(quick)


def print_tables(description: str | None, tables: dict[str, Table]) -> None:
    parser = argparse.ArgumentParser(description=description)
    parser.add_argument("--only", action="append", choices=tables, help="one table; all by default")
    parser.add_argument("--quick", action="store_true", help="few drops and short caps")
    arguments = parser.parse_args()
    warm_up()
    for name in arguments.only or tables:
        title, header, rows = tables[name]
        print_table(title, header, rows(arguments.quick))
