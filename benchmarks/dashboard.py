"""How quickly the dashboard starts, and answers a click and a drag, in headless Chromium. Prints Markdown tables."""

import argparse
import math
import os
import statistics
import sys
import tempfile
import time
from pathlib import Path

import psutil

sys.path.insert(0, str(Path(__file__).resolve().parents[1]))

from dmimo import Scenario
from tests.browser.driver import LAPTOP, START_MS, DesignDriver, Server, chromium, wait_until_present

# A result counts once both graphs hold it, with no bar still waiting, and the browser has painted them.
WATCH = """() => {
    const [map, rates] = ["map", "rates"].map(id => document.querySelector(`#${id} .js-plotly-plot`));
    const watch = window.watch = {released: 0, results: [], maps: []};
    addEventListener("pointerup", event => { watch.released = event.timeStamp; }, true);
    const afterPaint = list => requestAnimationFrame(() => setTimeout(() => list.push(performance.now())));
    let lastBars = "";
    map.on("plotly_react", () => afterPaint(watch.maps));
    rates.on("plotly_react", () => {
        const bars = rates.data[0];
        const isWhole = bars.marker.opacity.every(opacity => opacity === 1);
        if (isWhole && String(bars.x) !== lastBars) afterPaint(watch.results);
        lastBars = String(bars.x);
    });
}"""


def starts(browser, cold):
    """Seconds from the command to the server's first answer, the page's controls, and the first bars."""
    with tempfile.TemporaryDirectory() as empty, browser.new_context(viewport=LAPTOP) as context:
        page = context.new_page()
        began = time.perf_counter()
        with Server(env=os.environ | ({"DMIMO_CACHE_DIR": empty} if cold else {})) as server:
            server_s = time.perf_counter() - began
            page.goto(server.url, wait_until="commit")
            page_s = seconds_until(page, "#budget", began)
            if cold:
                page.get_by_text("Compiling the solver.").wait_for()
            return server_s, page_s, seconds_until(page, "#headline .rate", began), resident_mb(server)


def seconds_until(page, selector, began):
    wait_until_present(page, selector, START_MS)
    return time.perf_counter() - began


def resident_mb(server):
    return psutil.Process(server.process.pid).memory_info().rss / 1e6


def click_ms(design, seed):
    """A click adds the sixth UE to a drop, and all schemes solve the 6×6 network at a budget of 12."""
    drop = Scenario.random(6, 6, seed=seed)
    design.load(drop.remove_ue(6).replace(budget=12))
    design.settle(["idle"])
    design.page.evaluate("watch.results.length = 0")
    design.click_at(*drop.ue_positions[5].tolist())
    # A click that lands on a node adds nothing.
    return design.page.evaluate("watch.results.length ? watch.results[0] - watch.released : null")


def drag_rates(design, aps, ues, budget, seconds):
    """Whole results, and redrawn maps, for each second of dragging an AP in a circle."""
    design.load(Scenario.random(aps, ues, seed=1).replace(budget=budget))
    mouse, centre = design.page.mouse, design.pixel(500, 500)
    mouse.move(*design.pixel(*design.nodes("APs")[0]))
    mouse.down()
    design.page.evaluate("watch.results.length = watch.maps.length = 0")
    began = time.perf_counter()
    while (elapsed := time.perf_counter() - began) < seconds:
        mouse.move(centre[0] + 150 * math.cos(elapsed), centre[1] + 150 * math.sin(elapsed))
        time.sleep(0.008)
    results, maps = design.page.evaluate("[watch.results.length, watch.maps.length]")
    mouse.up()
    design.settle()
    return results / elapsed, maps / elapsed


def main():
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("--quick", action="store_true", help="fewer clicks, shorter drags, and no first start")
    quick = parser.parse_args().quick
    with chromium() as browser:
        with Server() as server:
            design = DesignDriver(browser.new_page(viewport=LAPTOP)).open(server.url)
            design.page.evaluate(WATCH)
            clicks = sorted(filter(None, (click_ms(design, seed) for seed in range(1, 9 if quick else 41))))
            print("| Click to painted map and bars, 6×6 | Clicks | Median | Slowest |\n|---|--:|--:|--:|")
            print(f"| Budget 12 | {len(clicks)} | {statistics.median(clicks):.0f} ms | {clicks[-1]:.0f} ms |\n")
            print("| Dragging an AP | Budget | Whole results a second | Maps a second |\n|---|--:|--:|--:|")
            for aps, ues, budget in ((6, 6, 12), (6, 6, 18), (10, 10, 30), (100, 40, 160)):
                results, maps = drag_rates(design, aps, ues, budget, 2 if quick else 6)
                print(f"| {aps}×{ues} | {budget} | {results:.1f} | {maps:.1f} |", flush=True)
            print(f"\nThe server then holds {resident_mb(server):.0f} MB.\n")
            design.page.close()
        print("| Start | Server answers | Controls | First result | Server's memory |\n|---|--:|--:|--:|--:|")
        for name, cold in [("Later", False)] + [("Very first", True)] * (not quick):
            *seconds, memory_mb = starts(browser, cold)
            print(f"| {name} | {' | '.join(f'{value:.1f} s' for value in seconds)} | {memory_mb:.0f} MB |", flush=True)


if __name__ == "__main__":
    main()
