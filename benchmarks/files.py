"""How the readers scale below the limits, and how soon they refuse a file past one. Prints Markdown tables."""

import argparse
import contextlib
import gzip
import io
import json
import multiprocessing
import tempfile
import time
import tracemalloc
import warnings
from collections.abc import Callable, Iterator
from pathlib import Path

import numpy as np
import openpyxl
import scipy.io
from measuring import duration, print_table

import dmimo
from dmimo.base import limits
from dmimo.files.positions import PositionFile, read_sites

MEMORY_CAP_BYTES = 2**30


def places(count: int) -> list[tuple[str, float, float]]:
    return [(f"site {n}", round(11 + n / 1e6, 6), round(48 + n % 997 / 1e4, 6)) for n in range(count)]


def as_csv(count: int) -> bytes:
    return "\n".join(["name,lon,lat", *(",".join(map(str, place)) for place in places(count))]).encode()


def as_geojson(count: int) -> bytes:
    features = [
        {"type": "Feature", "properties": {"name": name}, "geometry": {"type": "Point", "coordinates": point}}
        for name, *point in places(count)
    ]
    return json.dumps({"type": "FeatureCollection", "features": features}).encode()


def as_kml(count: int) -> bytes:
    mark = "<Placemark><name>{}</name><Point><coordinates>{},{}</coordinates></Point></Placemark>"
    return f"<kml>{''.join(mark.format(*place) for place in places(count))}</kml>".encode()


def as_workbook(count: int) -> bytes:
    book, stream = openpyxl.Workbook(write_only=True), io.BytesIO()
    sheet = book.create_sheet()
    for row in [("name", "lon", "lat"), *places(count)]:
        sheet.append(row)
    book.save(stream)
    return stream.getvalue()


def as_npy(count: int) -> bytes:
    np.save(stream := io.BytesIO(), np.array([point for _, *point in places(count)]))
    return stream.getvalue()


WRITERS: dict[str, Callable[[int], bytes]] = {
    "CSV": as_csv,
    "CSV in .gz": lambda count: gzip.compress(as_csv(count), 1),
    "GeoJSON": as_geojson,
    "KML": as_kml,
    "xlsx": as_workbook,
    ".npy": as_npy,
}


def cpu_seconds(data: bytes) -> float:
    began = time.process_time()
    read_sites(PositionFile("sites", data))
    return time.process_time() - began


def peak_bytes(data: bytes) -> int:
    tracemalloc.start()
    read_sites(PositionFile("sites", data))
    peak = tracemalloc.get_traced_memory()[1]
    tracemalloc.stop()
    return peak


def scaling_rows(rows: int) -> Iterator[tuple[object, ...]]:
    for name, write in WRITERS.items():
        small, large = write(rows // 10), write(rows)
        base, seconds = (min(cpu_seconds(data) for _ in range(3)) for data in (small, large))
        peak = peak_bytes(large)
        yield (
            name,
            duration(seconds),
            f"{seconds / base:.1f}",
            f"{peak / 1e6:.0f} MB",
            f"{peak / peak_bytes(small):.1f}",
        )


def refusal_seconds(path: Path) -> float:
    """In a process of its own, whose memory is capped where the system allows it."""
    with contextlib.suppress(ImportError, ValueError):
        import resource

        resource.setrlimit(resource.RLIMIT_DATA, (MEMORY_CAP_BYTES, MEMORY_CAP_BYTES))
    began = time.process_time()
    try:
        dmimo.import_positions(path)
    except dmimo.InputError as error:
        assert "limit" in str(error), error
        return time.process_time() - began
    raise AssertionError("The file was not refused.")


def refusal_rows(rows: int) -> Iterator[tuple[object, ...]]:
    with tempfile.TemporaryDirectory() as folder, multiprocessing.get_context("spawn").Pool(1) as pool:
        path = Path(folder, "sites")
        for name, write in WRITERS.items():
            times = []
            for count in (rows, limits.MAX_TABLE_ROWS + 2):
                path.write_bytes(write(count))
                times.append(duration(pool.apply(refusal_seconds, (path,))))
            yield name, *times


def workspace_rows(draws: int) -> Iterator[tuple[object, ...]]:
    """The book's running example: 100 APs of 4 antennas, and 40 UEs."""
    h = np.random.default_rng(1).normal(size=(40, draws, 400, 2)).view(complex)[..., 0].T
    errors = np.broadcast_to(np.eye(4)[:, :, None, None], (4, 4, 100, 40))
    with tempfile.TemporaryDirectory() as folder:
        path = Path(folder, "workspace.mat")
        scipy.io.savemat(path, {"H": h, "Hhat": h, "C": errors, "gainOverNoisedB": np.zeros((100, 40))})
        readers: dict[str, Callable[[], object]] = {
            "import_channel": lambda: dmimo.import_channel(path),
            "import_channel, 8 draws": lambda: dmimo.import_channel(path, axes="ap*4,draw=0:8,ue"),
            "scipy.io.loadmat": lambda: scipy.io.loadmat(path),
        }
        for name, read in readers.items():
            read()
            began = time.process_time()
            read()
            seconds = time.process_time() - began
            tracemalloc.start()
            read()
            peak = tracemalloc.get_traced_memory()[1]
            tracemalloc.stop()
            yield name, f"{path.stat().st_size / 1e6:.0f} MB", duration(seconds), f"{peak / 1e6:.0f} MB"


if __name__ == "__main__":
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("--quick", action="store_true", help="smaller files")
    quick = parser.parse_args().quick
    warnings.simplefilter("ignore")
    most, scaled = limits.MAX_TABLE_ROWS - 1, 5000 if quick else 50_000
    header = "Format | CPU time | Over a tenth of the rows | Peak memory | Over a tenth of the rows"
    print_table(f"Reading {scaled:,} positions", header, scaling_rows(scaled))
    print_table("Refusals", f"Format | Too many nodes, in {most:,} rows | Too many rows", refusal_rows(most))
    header = "Reader | File | CPU time | Peak memory"
    print_table("A workspace of the cell-free book", header, workspace_rows(50 if quick else 1000))
