"""Whether a drag stays live among 500 walls, beside the same drag in an open plan. Prints a Markdown table."""

import argparse
import math
import sys
import time
from pathlib import Path

import numpy as np
import psutil

sys.path.insert(0, str(Path(__file__).resolve().parents[1]))

from measuring import FIRST_SEED, print_table

from dmimo import Radio, Scenario
from dmimo.network.walls import Wall
from tests.browser.driver import LAPTOP, DesignDriver, Server, chromium

WALLS, WALL_M = 500, 3
OPEN_PLAN = Scenario.random(6, 6, 60, FIRST_SEED, Radio("InH", "los"), depth=25).replace(budget=12)
WATCH = """() => {
    const map = dmimo.mapIn(document.getElementById("map-frame"));
    const watch = window.watch = {scenes: 0, layers: 0};
    const showBackdrop = map.showBackdrop.bind(map);
    map.showBackdrop = heat => { watch.layers++; showBackdrop(heat); };
    map.frame.addEventListener("map-drawn", () => watch.scenes++);
}"""


def walled():
    generator = np.random.default_rng(FIRST_SEED)
    starts = generator.uniform(0, np.subtract(OPEN_PLAN.extent, WALL_M), (WALLS, 2)).round(2)
    ends = np.hstack([starts, starts + WALL_M * np.eye(2)[generator.integers(0, 2, WALLS)]]).tolist()
    return OPEN_PLAN.replace(walls=[Wall(id, *wall) for id, wall in enumerate(ends, 1)])


def drag(design, server, start, seconds):
    """Solved maps and SNR layers a second, and the server's CPU time for each map, on a circle."""
    mouse, centre, process = design.page.mouse, design.pixel(30, 12.5), psutil.Process(server.process.pid)
    design.settle(["idle"])
    mouse.move(*design.pixel(*start))
    mouse.down()
    design.page.evaluate("watch.scenes = watch.layers = 0")
    began, cpu_s = time.perf_counter(), sum(process.cpu_times()[:2])
    while (elapsed := time.perf_counter() - began) < seconds:
        mouse.move(centre[0] + 80 * math.cos(2 * elapsed), centre[1] + 80 * math.sin(2 * elapsed))
        time.sleep(0.008)
    scenes, layers = design.page.evaluate("[watch.scenes, watch.layers]")
    cpu_s = sum(process.cpu_times()[:2]) - cpu_s
    mouse.up()
    design.settle()
    return scenes / elapsed, layers / elapsed, cpu_s / max(scenes, 1)


def rows(design, server, seconds):
    office, peer = walled(), None
    ap, wall = OPEN_PLAN.ap_positions[0].tolist(), (office.walls[-1].x1, office.walls[-1].y1)
    for name, scenario, panel, start in (
        ("An AP", OPEN_PLAN, "nodes", ap),
        ("An AP", office, "nodes", ap),
        ("An AP, with the SNR layer", OPEN_PLAN, "coverage", ap),
        ("An AP, with the SNR layer", office, "coverage", ap),
        ("A wall's corner", office, "nodes", wall),
    ):
        design.load(scenario)
        design.open_panel(panel)
        if start is wall:
            design.press("tool-wall")
            design.press("wall-select")
        maps, layers, cpu_s = drag(design, server, start, seconds)
        peer = peer or maps
        measured = f"{maps:.1f}", f"{maps / peer:.2f}", f"{layers:.1f}" if layers else "", f"{1e3 * cpu_s:.0f} ms"
        yield name, len(scenario.walls), *measured


def main():
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("--quick", action="store_true", help="shorter drags")
    seconds = 3 if parser.parse_args().quick else 8
    with chromium() as browser, Server() as server:
        design = DesignDriver(browser.new_page(viewport=LAPTOP)).open(server.url)
        design.page.evaluate(WATCH)
        header = "Dragging | Walls | Maps a second | Of the first row | SNR layers a second | Server's CPU for a map"
        print_table("A drag among walls, 6×6", header, rows(design, server, seconds))


if __name__ == "__main__":
    main()
