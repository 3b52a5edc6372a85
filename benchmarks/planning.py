"""How long the planning questions and the readers of large files take. Prints Markdown tables."""

import argparse
import io
import statistics
import threading
import time

import numpy as np

import dmimo
from dmimo import Radio
from dmimo.base import limits
from dmimo.files.channels import ChannelOptions, read_channel
from dmimo.files.scenario_file import dumps, loads
from dmimo.solving.warmup import warm_up

# The wanted rate, as a share of what full sharing gives.
WANTED_SHARE = 0.6


def seconds(work, *arguments, **options):
    began = time.perf_counter()
    work(*arguments, **options)
    return time.perf_counter() - began


def plan(scenario, _budget):
    full_sharing = dmimo.solve(scenario, len(scenario.aps) * len(scenario.ues), "clust-1")
    return seconds(dmimo.smallest_budget, scenario, WANTED_SHARE * scenario.radio.rate_bps(full_sharing.sinr))


def bottlenecks(scenario, budget):
    return seconds(dmimo.bottlenecks, scenario, dmimo.solve(scenario, budget, "priced"))


def fading(scenario, budget):
    return seconds(dmimo.fading_study, scenario, budget)


def first_map(scenario, budget):
    cancel = threading.Event()
    return seconds(
        dmimo.placement_map, scenario, budget, cancel=cancel, progress=lambda newest, _: newest and cancel.set()
    )


def whole_map(scenario, budget):
    return seconds(dmimo.placement_map, scenario, budget)


def print_questions(quick):
    rows = [
        ("Smallest budget, proved", plan, 6, 9),
        ("Smallest budget, proved", plan, 8, 5),
        ("Smallest budget, by PRICED", plan, 20, 3),
        ("Bottlenecks", bottlenecks, 6, 9),
        ("Fading, 200 draws, by OPT", fading, 6, 3),
        ("Next AP, first map", first_map, 6, 9),
        ("Next AP, 17×17 spots and 16 draws", whole_map, 6, 1),
    ]
    print(f"C2 drops of 1000 m, with 2K links, or a wanted rate of {WANTED_SHARE:.0%} of full sharing's.\n")
    print("| Question | Size | Drops | Median (s) | Worst (s) |\n|---|---|---|---|---|")
    for label, measure, size, drops in rows:
        if quick and (size > 6 or measure is whole_map):
            continue
        seeds = range(1, 2 if quick else drops + 1)
        times = [measure(dmimo.Scenario.random(size, size, seed=seed), 2 * size) for seed in seeds]
        print(f"| {label} | {size}×{size} | {len(times)} | {statistics.median(times):.3f} | {max(times):.3f} |")


def matrix(data):
    return read_channel(data, ChannelOptions(), Radio()).network().scenario


def print_readers(quick):
    shrink = 8 if quick else 1
    shape = limits.MAX_UES // shrink, limits.MAX_APS // shrink
    channel = np.random.default_rng(1).normal(size=(*shape, 2)) @ [1, 1j]
    text, binary = io.BytesIO(), io.BytesIO()
    np.savetxt(text, channel, delimiter=",")
    np.save(binary, channel)
    size = f"{shape[0]}×{shape[1]}"
    files = [
        (f"{size} matrix, CSV", matrix, text.getvalue()),
        (f"{size} matrix, .npy", matrix, binary.getvalue()),
        (f"Scenario with a {size} matrix", loads, dumps(dmimo.Scenario.from_channel(channel)).encode()),
    ]
    print("\n| File | MB | Read in (s) |\n|---|---|---|")
    for label, read, data in files:
        print(f"| {label} | {len(data) / 1e6:.1f} | {seconds(read, data):.2f} |")


if __name__ == "__main__":
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("--quick", action="store_true", help="one small case of each")
    args = parser.parse_args()
    warm_up()
    print_questions(args.quick)
    print_readers(args.quick)
