"""The CSV files of a sweep. Run times have a file of their own, so that the others are the same on every run."""

import csv
import dataclasses
import io
import math
from collections.abc import Callable, Iterable, Iterator
from operator import attrgetter
from typing import BinaryIO, TextIO

import numpy as np

from ..base.errors import InputError
from ..base.limits import MAX_SEED
from ..files.text import detect_encoding
from .drop import Status
from .experiment import Experiment
from .results import Results, Summary

RESULTS, TIMINGS, SUMMARY = "results.csv", "timings.csv", "summary.csv"

_NETWORK = {"aps": "aps", "ues": "ues", "side_m": "side", "power_w": "power"}  # a column, and its field of `Point`
_FRESH = "fresh_rate_bps"
_LONGEST_LINE = 4096
_Row = Iterable[object]


def _network_columns(experiment: Experiment) -> dict[str, str]:
    return _NETWORK | {name: name for name in experiment.extensions}


def _columns(name: str, experiment: Experiment) -> tuple[str, ...]:
    """A sweep of the paper's problem has those of version 1."""
    if name == SUMMARY:
        names = [field.name for field in dataclasses.fields(Summary)]
        has_caps = not {"max_links", "active_aps"}.isdisjoint(experiment.extensions)
        fresh = names[names.index(_FRESH) :] if experiment.has_fresh_rates else []
        figures = names[len(_NETWORK) : names.index("antennas")]
        return (*_network_columns(experiment), *figures, *["infeasible"] * has_caps, *fresh)
    first, network = ("drop", "budget", "algorithm"), _network_columns(experiment)
    if name == TIMINGS:
        return (*first, "seconds", *network)
    fresh = [_FRESH] * experiment.has_fresh_rates
    return (*first, "status", "sinr", "rate_bps", "upper_bound", *fresh, *network, "seed", "error")


def table(name: str, results: Results) -> Iterator[bytes]:
    """A whole file, in pieces."""
    columns = _columns(name, results.experiment)
    yield _encoded([columns])
    if name == SUMMARY:
        yield _encoded([getattr(row, column) for column in columns] for row in results.summary())
    else:
        for drop in np.flatnonzero(results.is_finished):
            yield drop_lines(name, results, int(drop))


def drop_lines(name: str, results: Results, drop: int) -> bytes:
    experiment, solves = results.experiment, results.solves[drop]
    seed, fields, rows = experiment.drop_seed(drop), _network_columns(experiment).values(), list[_Row]()
    for index, (point, cells) in enumerate(zip(experiment.points, solves.tolist(), strict=True)):
        network, rates = [getattr(point, field) for field in fields], results.rates_of(solves[index], index).tolist()
        for scheme, (status, sinr, bound, seconds, cause, fresh), rate in zip(
            experiment.algorithms, cells, rates, strict=True
        ):
            if name == TIMINGS:
                rows.append((drop, point.budget, scheme, float(f"{seconds:.3g}"), *network))
            else:
                outcome = Status(status).name.lower(), sinr, rate, bound, *[fresh] * experiment.has_fresh_rates
                rows.append((drop, point.budget, scheme, *outcome, *network, seed, results.causes[cause]))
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
        (_read_results if name == RESULTS else _read_timings)(_whole_lines(text, results.experiment), results)


def _whole_lines(file: TextIO, experiment: Experiment) -> Iterator[str]:
    """A write that was cut short leaves a line without its end, and a power cut may leave zeros."""
    has_zeros, commas = False, len(_columns(RESULTS, experiment)) - 1
    while line := file.readline(_LONGEST_LINE):
        has_zeros |= "\0" in line
        # Editors also leave out the last line end. A result whose last cell, the error, is empty is whole all the same.
        is_whole = line.endswith("\n") or (line.endswith(",") and line.count(",") == commas)
        if not has_zeros and (is_whole or len(line) == _LONGEST_LINE):
            yield line.removeprefix("\ufeff")
        has_zeros &= not is_whole


def _read_results(lines: Iterable[str], results: Results) -> None:
    """Rows may come in any order, and the last for a solve counts. A drop that lacks any is left for the next run."""
    experiment = results.experiment

    def take(cell: tuple[int, int, int], row: dict[str, str]) -> None:
        status, sinr, bound = Status[row["status"].upper()], _number(row["sinr"]), _number(row["upper_bound"])
        rate, cause = radios[cell[1]].rate_bps, 0
        if status in (Status.FAILED, Status.INFEASIBLE):
            cause = results.place_of(row["error"])
        # The rate repeats the SINR, which shows up a changed digit or a spreadsheet's rounding.
        elif not (0 <= sinr < math.inf and math.isclose(rate(sinr), float(row["rate_bps"]), rel_tol=1e-12)):
            raise ValueError
        if int(row["seed"]) != (first_seed + cell[0]) % (MAX_SEED + 1) or status == Status.PENDING:
            raise ValueError
        results.solves[cell] = (status, sinr, bound, math.nan, cause, _number(row.get(_FRESH, "")))

    radios, first_seed = [experiment.radio_with(point.pilots) for point in experiment.points], experiment.drop_seed(0)
    _read(RESULTS, lines, results, take)
    is_whole = (results.solves["status"] != Status.PENDING).all(axis=(1, 2))
    results.solves["status"][~is_whole & results.solves["status"].any(axis=(1, 2))] = Status.PENDING
    results.finished = int(is_whole.sum())
    for drop in np.flatnonzero((results.solves["status"] == Status.FAILED).any(axis=(1, 2))).tolist():
        results.note_failure(drop)


def _read_timings(lines: Iterable[str], results: Results) -> None:
    def take(cell: tuple[int, int, int], row: dict[str, str]) -> None:
        seconds[cell] = value if 0 <= (value := _number(row["seconds"])) < 1e30 else math.nan

    seconds = results.solves["seconds"]
    _read(TIMINGS, lines, results, take)


def _read(
    name: str, lines: Iterable[str], results: Results, take: Callable[[tuple[int, int, int], dict[str, str]], None]
) -> None:
    experiment = results.experiment
    columns, fields = _columns(name, experiment), _network_columns(experiment) | {"budget": "budget"}
    points = {attrgetter(*fields.values())(point): index for index, point in enumerate(experiment.points)}
    schemes = {scheme: index for index, scheme in enumerate(experiment.algorithms)}
    reader = csv.reader(lines, strict=True)
    try:
        if tuple(next(reader, columns)) != columns:
            raise ValueError
        for cells in filter(any, reader):
            row = dict(zip(columns, cells, strict=True))
            drop = range(experiment.drops).index(int(row["drop"]))
            point = points[tuple(float(row[key]) if row[key] else None for key in fields)]
            take((drop, point, schemes[row["algorithm"]]), row)
    except (ValueError, KeyError, csv.Error):
        raise InputError(
            f"Line {reader.line_num} of {name} is not as this sweep wrote it. Restore the file, or move it away "
            "and run the sweep again. Save edits from a spreadsheet under another name."
        ) from None


def _number(text: str) -> float:
    return float(text) if text else math.nan
