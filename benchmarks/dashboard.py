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

from benchmarks.measuring import FIRST_SEED, print_table
from benchmarks.versions import add_version_flag, versions_of
from dmimo import Radio, Scenario, solve
from tests.browser.driver import LAPTOP, START_MS, DesignDriver, chromium, plot_pixel, wait_until_present

# An answer counts once the browser has painted it. It is whole if no bar is still waiting.
WATCH = """() => {
    const rates = document.querySelector("#rates .js-plotly-plot");
    const watch = window.watch = {released: 0, whole: [], frames: [], lag: 0};
    addEventListener("pointerup", event => { watch.released = event.timeStamp; }, true);
    const afterPaint = note => requestAnimationFrame(() => setTimeout(note));
    let lastBars = "";
    rates.on("plotly_react", () => {
        const bars = rates.data[0];
        const isWhole = bars.marker.opacity.every(opacity => opacity === 1);
        if (isWhole && String(bars.x) !== lastBars) afterPaint(() => watch.whole.push(performance.now()));
        lastBars = String(bars.x);
    });
    const {show} = dmimo.design;
    dmimo.design.show = async (answer, step) => {
        await show(answer, step);
        const [{rate, verdict}, nodes] = [answer.maps[0], answer.parts.map?.nodes];
        const isWhole = verdict === "proved optimal" && answer.parts.bars?.data[0].marker.opacity.every(o => o === 1);
        if (rate && step.changesDesign) watch.frames.push({isWhole, ap: nodes?.[0], ue: nodes?.at(-1)});
    };
    addEventListener("pointermove", ({clientX, clientY}) => requestAnimationFrame(() => {
        const node = watch.isDragging && document.querySelector("#map [data-node=ap-1]")?.getBoundingClientRect();
        if (node) watch.lag = Math.max(
            watch.lag, Math.hypot(node.x + node.width / 2 - clientX, node.y + node.height / 2 - clientY));
    }));
}"""
DRAGS = {
    "6×6, budget 12": Scenario.random(6, 6, seed=FIRST_SEED).replace(budget=12),
    "10×10, budget 30": Scenario.random(10, 10, seed=FIRST_SEED).replace(budget=30),
    "100×40, budget 160": Scenario.random(100, 40, seed=FIRST_SEED).replace(budget=160),
    "6×6, 4 antennas, 32 draws, budget 12": Scenario.random(seed=FIRST_SEED, radio=Radio(antennas=4)).replace(
        budget=12, hold=32
    ),
}
CIRCLE_M = 300


class AnyDesignDriver(DesignDriver):
    """It also works the first release, whose map was a Plotly figure."""

    def pixel(self, x, y):
        plot = self.map.locator(".js-plotly-plot")
        return plot_pixel(plot, x, y) if plot.count() else super().pixel(x, y)


def starts(browser, version, cold):
    """Seconds from the command to the server's first answer, the page's controls, and the first bars."""
    with tempfile.TemporaryDirectory() as empty, browser.new_context(viewport=LAPTOP) as context:
        page = context.new_page()
        began = time.perf_counter()
        with version.server(env=os.environ | ({"DMIMO_CACHE_DIR": empty} if cold else {})) as server:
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
    design.page.evaluate("watch.whole.length = 0")
    design.click_at(*drop.ue_positions[5].tolist())
    # A click that lands on a node adds nothing.
    return design.page.evaluate("watch.whole.length ? watch.whole[0] - watch.released : null")


def click_row(design, clicks):
    times = sorted(filter(None, (click_ms(design, FIRST_SEED + seed) for seed in range(clicks))))
    return len(times), f"{statistics.median(times):.0f} ms", f"{times[-1]:.0f} ms"


def drag_row(design, scenario, seconds, checks):
    """AP 1 goes round a circle at one radian a second."""
    design.load(scenario.edit_ap(1, x=500 + CIRCLE_M, y=500))
    mouse, (x, y), start = design.page.mouse, design.pixel(500, 500), design.pixel(500 + CIRCLE_M, 500)
    radius = start[0] - x
    mouse.move(*start)
    mouse.down()
    mouse.move(start[0], start[1] + 6)
    design.page.evaluate("Object.assign(watch, {frames: [], lag: 0, isDragging: true})")
    began = time.perf_counter()
    while (elapsed := time.perf_counter() - began) < seconds:
        mouse.move(x + radius * math.cos(elapsed), y + radius * math.sin(elapsed) + 6)
        time.sleep(0.004)
    frames, lag = design.page.evaluate("(watch.isDragging = false, [watch.frames, watch.lag])")
    mouse.up()
    design.load(Scenario.random(1, 1))  # so that no search runs beside the checks
    rates = [f"{count / elapsed:.1f}" for count in (len(frames), sum(bool(frame["isWhole"]) for frame in frames))]
    if not frames or frames[0].get("ap") is None:
        return *rates, "", ""
    shares = [share_of_cold(scenario, frame) for frame in frames[:: math.ceil(len(frames) / checks)]]
    return *rates, f"{statistics.mean(shares):.1%} ({min(shares):.1%})", f"{lag:.0f} px"


def share_of_cold(scenario, frame):
    moved = scenario.edit_ap(1, x=frame["ap"]["x"], y=frame["ap"]["y"])
    return frame["ue"]["rate_bps"] / moved.radio.rate_bps(solve(moved, moved.budget, algorithm="priced").sinr)


def main():
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("--quick", action="store_true", help="fewer clicks, shorter drags, and no first start")
    parser.add_argument("--only", action="append", choices=("click", "drag", "start"), help="one table; all by default")
    add_version_flag(parser)
    arguments = parser.parse_args()
    quick, wanted, versions = arguments.quick, arguments.only or ("click", "drag", "start"), versions_of(arguments)
    clicks, drags = [], {name: [] for name in DRAGS}
    with chromium() as browser:
        for version in versions if wanted != ["start"] else ():
            with version.server() as server, browser.new_context(viewport=LAPTOP) as context:
                context.set_default_timeout(START_MS)
                design = AnyDesignDriver(context.new_page()).open(server.url)
                design.page.evaluate(WATCH)
                if "click" in wanted:
                    clicks.append((version.name, *click_row(design, 8 if quick else 40)))
                for name, scenario in DRAGS.items() if "drag" in wanted else ():
                    if scenario.hold == 1 or version is versions[0]:
                        row = drag_row(design, scenario, *((3, 6) if quick else (2 * math.pi, 25)))
                        drags[name].append((name, version.name, *row))
        if clicks:
            print_table("From a click to the painted map and bars, 6×6", "Version | Clicks | Median | Slowest", clicks)
        if "drag" in wanted:
            header = "Network | Version | Rates a second | Proved, with all bars | Of a cold PRICED (worst) | Lag"
            print_table("Dragging an AP", header, (row for rows in drags.values() for row in rows))
        if "start" in wanted:
            kinds = [("Later", False)] + [("Very first", True)] * (not quick)
            runs = ((name, version, starts(browser, version, cold)) for name, cold in kinds for version in versions)
            rows = (
                (name, version.name, *(f"{value:.1f} s" for value in seconds), f"{memory_mb:.0f} MB")
                for name, version, (*seconds, memory_mb) in runs
            )
            print_table(
                "Starting", "Start | Version | Server answers | Controls | First result | Server's memory", rows
            )


if __name__ == "__main__":
    main()
