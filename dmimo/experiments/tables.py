"""The CSV files of a sweep. Run times have a file of their own, so that the others are the same on every run."""

import csv
import dataclasses
import io
import math
from collections.abc import Callable, Iterable, Iterator
from typing import BinaryIO, TextIO

import numpy as np

from ..base.errors import InputError
from ..base.limits import MAX_SEED
from ..files.text import detect_encoding
from .drop import Status
from .results import Results, Summary

RESULTS, TIMINGS, SUMMARY = "results.csv", "timings.csv", "summary.csv"

_NETWORK = ("aps", "ues", "side_m", "power_w")
COLUMNS = {
    RESULTS: ("drop", "budget", "algorithm", "status", "sinr", "rate_bps", "upper_bound", *_NETWORK, "seed", "error"),
    TIMINGS: ("drop", "budget", "algorithm", "seconds", *_NETWORK),
}

_LONGEST_LINE = 4096
_Row = Iterable[object]


def table(name: str, results: Results) -> Iterator[bytes]:
    """A whole file, in pieces."""
    if name == SUMMARY:
        yield _encoded([[field.name for field in dataclasses.fields(Summary)]])
        yield _encoded(map(dataclasses.astuple, results.summary()))
    else:
        yield _encoded([COLUMNS[name]])
        for drop in np.flatnonzero(results.is_finished):
            yield drop_lines(name, results, int(drop))


def drop_lines(name: str, results: Results, drop: int) -> bytes:
    experiment, solves = results.experiment, results.solves[drop]
    seed, rows = experiment.drop_seed(drop), list[_Row]()
    for point, cells, rates in zip(experiment.points, solves.tolist(), results.rates_of(solves).tolist(), strict=True):
        *network, budget = point
        for scheme, (status, sinr, bound, seconds), rate in zip(experiment.algorithms, cells, rates, strict=True):
            if name == TIMINGS:
                rows.append((drop, budget, scheme, float(f"{seconds:.3g}"), *network))
            else:
                error = results.failures[drop] if status == Status.FAILED else ""
                rows.append(
                    (drop, budget, scheme, Status(status).name.lower(), sinr, rate, bound, *network, seed, error)
                )
    return _encoded(rows)


def _encoded(rows: Iterable[_Row]) -> bytes:
    text = io.StringIO()
    csv.writer(text, lineterminator="\n").writerows(map(_cell, row) for row in rows)
    return text.getvalue().encode(errors="replace")


def _cell(value: object) -> object:
    """A float is written with every digit, so that it reads back the same."""
    if isinstance(value, float):
        return "" if math.isnan(value) else repr(value).removesuffix(".0")
    return value


def read_table(name: str, file: BinaryIO, results: Results) -> None:
    """Fill `results` from results.csv, and after that from timings.csv."""
    encoding = detect_encoding(file.read(64))
    file.seek(0)
    with io.TextIOWrapper(file, encoding, errors="replace") as text:
        (_read_results if name == RESULTS else _read_timings)(_whole_lines(text), results)


def _whole_lines(file: TextIO) -> Iterator[str]:
    """A write that was cut short leaves a line without its end, and a power cut may leave zeros."""
    has_zeros = False
    while line := file.readline(_LONGEST_LINE):
        has_zeros |= "\0" in line
        # Editors also leave out the last line end. A result whose last cell, the error, is empty is whole all the same.
        is_whole = line.endswith("\n") or (line.endswith(",") and line.count(",") == len(COLUMNS[RESULTS]) - 1)
        if not has_zeros and (is_whole or len(line) == _LONGEST_LINE):
            yield line.removeprefix("\ufeff")
        has_zeros &= not is_whole


def _read_results(lines: Iterable[str], results: Results) -> None:
    """Rows may come in any order. A drop that lacks any is left for the next run."""
    experiment = results.experiment

    def take(cell: tuple[int, int, int], row: dict[str, str]) -> None:
        status, sinr, bound = Status[row["status"].upper()], _number(row["sinr"]), _number(row["upper_bound"])
        if status == Status.FAILED:
            results.failures[cell[0]] = row["error"] or "The cause is unknown."
        # The rate repeats the SINR, which shows up a changed digit or a spreadsheet's rounding.
        elif not (0 <= sinr < math.inf and math.isclose(rate(sinr), float(row["rate_bps"]), rel_tol=1e-12)):
            raise ValueError
        if int(row["seed"]) != (first_seed + cell[0]) % (MAX_SEED + 1) or status == Status.PENDING:
            raise ValueError
        results.solves[cell] = (status, sinr, bound, math.nan)

    rate, first_seed = experiment.radio.rate_bps, experiment.drop_seed(0)
    _read(RESULTS, lines, results, take)
    is_whole = (results.solves["status"] != Status.PENDING).all(axis=(1, 2))
    results.solves["status"][~is_whole & results.solves["status"].any(axis=(1, 2))] = Status.PENDING
    results.finished = int(is_whole.sum())
    results.failures = {drop: error for drop, error in results.failures.items() if is_whole[drop]}


def _read_timings(lines: Iterable[str], results: Results) -> None:
    def take(cell: tuple[int, int, int], row: dict[str, str]) -> None:
        seconds[cell] = value if 0 <= (value := _number(row["seconds"])) < 1e30 else math.nan

    seconds = results.solves["seconds"]
    _read(TIMINGS, lines, results, take)


def _read(
    name: str, lines: Iterable[str], results: Results, take: Callable[[tuple[int, int, int], dict[str, str]], None]
) -> None:
    experiment, columns = results.experiment, COLUMNS[name]
    points = {tuple(point): index for index, point in enumerate(experiment.points)}
    schemes = {scheme: index for index, scheme in enumerate(experiment.algorithms)}
    reader = csv.reader(lines, strict=True)
    try:
        if tuple(next(reader, columns)) != columns:
            raise ValueError
        for cells in filter(any, reader):
            row = dict(zip(columns, cells, strict=True))
            drop = range(experiment.drops).index(int(row["drop"]))
            point = points[tuple(float(row[key]) for key in (*_NETWORK, "budget"))]
            take((drop, point, schemes[row["algorithm"]]), row)
    except (ValueError, KeyError, csv.Error):
        raise InputError(
            f"Line {reader.line_num} of {name} is not as this sweep wrote it. Restore the file, or move it away "
            "and run the sweep again. Save edits from a spreadsheet under another name."
        ) from None


def _number(text: str) -> float:
    return float(text) if text else math.nan
