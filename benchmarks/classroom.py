"""A class on one server: pupils edit their own 6×6 networks every 2 s while one more runs a 12×12 OPT.

The clients send what the page sends, over loopback: the edit, then polls until the bars and the curve are whole.
Prints Markdown tables, and fails if anything went wrong.
"""

import argparse
import json
import math
import os
import random
import secrets
import sys
import time
from concurrent.futures import ThreadPoolExecutor
from http.client import HTTPConnection
from pathlib import Path

import numpy as np
import psutil

sys.path.insert(0, str(Path(__file__).resolve().parents[1]))

import dmimo
from benchmarks.measuring import print_table
from benchmarks.versions import add_version_flag, versions_of
from dmimo.base.units import counted, format_rate
from dmimo.files.scenario_file import from_document, to_document
from layouts.runtime.jobs import RELOAD_S

EDIT_S = 2.0
POLL_S, CURVE_POLL_S = 0.12, 0.3  # about as in assets/design.js
CHECKED_EDITS = 5  # of each pupil, solved again afterwards


class Tab:
    def __init__(self, port, scenario):
        self.connection = HTTPConnection("127.0.0.1", port, timeout=300)
        self.token, self.stamps = secrets.token_hex(16), {}
        self.ask(design={"scenario": to_document(scenario)})
        self.finish()

    def post(self, route, **body):
        headers = {"Content-Type": "application/json"}
        self.connection.request("POST", f"/api/{route}", json.dumps({"tab": self.token, **body}), headers)
        response = self.connection.getresponse()
        return response.status, response.read()

    def ask(self, **request):
        base = {} if "design" in request else {"revision": self.answer["revision"]}
        status, text = self.post("design/view", stamps=self.stamps, curve=True, **base, **request)
        if status != 200 or "error" in (answer := json.loads(text)):
            raise RuntimeError(f"{status}: {text[:200]!r}")
        self.answer = answer
        self.stamps |= answer["stamps"]
        return answer

    @property
    def curve_pause(self):
        return CURVE_POLL_S + self.answer["pause_ms"] / 1000

    def finish(self):
        while self.answer["solving"]:
            time.sleep(POLL_S)
            self.ask()


def attend(tab, seed, until):
    """The seconds until each edit had all its bars, and the designs with the rates that were shown for them."""
    rng, waits, shown = random.Random(seed), [], []
    due = time.monotonic() + rng.uniform(0, EDIT_S)
    while due < until:
        time.sleep(max(0.0, due - time.monotonic()))
        place = {"x": rng.uniform(0, 1000), "y": rng.uniform(0, 1000)}
        answer = tab.ask(edit={"action": "move", "kind": rng.choice(["ap", "ue"]), "id": rng.randint(1, 6), **place})
        tab.finish()
        # From when the edit was due, so that a slow server cannot hide by holding its clients back.
        waits.append(time.monotonic() - due)
        shown.append((answer["design"]["scenario"], tab.answer["maps"][0]["rate"]))
        due += EDIT_S
        while tab.answer["curve"] in ("due", "running") and time.monotonic() + tab.curve_pause < due:
            time.sleep(tab.curve_pause)
            tab.ask()
    return waits, rng.sample(shown, min(CHECKED_EDITS, len(shown)))


def keep_busy(searcher):
    """The search goes on past its time limit, and moves to the next drop once it has its proof."""
    if searcher.ask()["activity"].get("resume"):
        searcher.ask(command="keep-searching")
    elif not searcher.answer["solving"]:
        searcher.ask(edit={"action": "next-drop"})


def wrong_results(shown):
    scenarios = [(from_document(document), rate) for document, rate in shown]
    sinrs = [dmimo.solve(scenario, scenario.budget).sinr for scenario, _ in scenarios]
    # Two proved optima may differ by the tolerance, and so round to different digits.
    return sum(
        rate not in {format_rate(scenario.radio.rate_bps(sinr * factor)) for factor in (0.9998, 1, 1.0002)}
        for (scenario, rate), sinr in zip(scenarios, sinrs, strict=True)
    )


def seconds_until_quiet(process):
    began = time.monotonic()
    while process.cpu_percent(1) > 10:
        if time.monotonic() - began > 6 * RELOAD_S:
            return math.inf
    return time.monotonic() - began


def lesson(version, count, seconds, cores):
    """The rows of the table, and what went wrong."""
    with version.server(cores) as server, ThreadPoolExecutor(count) as pool:
        process = psutil.Process(server.process.pid)
        searcher = Tab(server.port, dmimo.Scenario.random(12, 12, side=500).replace(budget=72))
        drops = [dmimo.Scenario.random(seed=seed).replace(budget=12 + 6 * (seed % 3)) for seed in range(count)]
        tabs = [Tab(server.port, drop) for drop in drops]
        keep_busy(searcher)
        # A pupil's Cancel, even with the searcher's revision, must leave the search alone.
        status, _ = tabs[0].post("design/view", revision=searcher.answer["revision"], command="cancel")
        time.sleep(1)
        is_undisturbed = status == 409 and searcher.ask()["solving"]
        process.cpu_percent()
        until, memory = time.monotonic() + seconds, []
        pupils = [pool.submit(attend, tab, seed, until) for seed, tab in enumerate(tabs)]
        while time.monotonic() < until:
            time.sleep(CURVE_POLL_S)
            keep_busy(searcher)
            memory.append(process.memory_info().rss / 1e6)
        used = process.cpu_percent() / 100
        errors = [pupil.exception() for pupil in pupils if pupil.exception()]
        results = [pupil.result() for pupil in pupils if not pupil.exception()]
        for tab in (*tabs, searcher):
            tab.connection.close()
            tab.post("heartbeat", leaving=True)
        quiet_s = seconds_until_quiet(process)
        errors += ["a traceback in the server's log"] * ("Traceback" in server.log())
    waits = np.concatenate([waits for waits, _ in results])
    shown = [case for _, cases in results for case in cases]
    wrong = wrong_results(shown)
    faults = errors + ["wrong results"] * bool(wrong) + ["a disturbed search"] * (not is_undisturbed)
    return {
        "Edits": len(waits),
        "Errors": len(errors),
        "Wrong results": f"{wrong} of {len(shown)}",
        "Answered within 1 s": f"{np.mean(waits <= 1):.1%}",
        "Median, 95th percentile, slowest": "{:.2f}, {:.2f}, {:.2f} s".format(*np.percentile(waits, [50, 95, 100])),
        "Cores that the server used": f"{used:.2f}",
        "Memory in each fifth of the run": f"{', '.join(f'{max(part):.0f}' for part in np.array_split(memory, 5))} MB",
        "A pupil could cancel the search": "no" if is_undisturbed else "yes",
        "Server idle after the tabs closed": f"{quiet_s:.0f} s",
    }, faults + ["a server that stays busy"] * math.isinf(quiet_s)


def main():
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("--quick", action="store_true", help="20 seconds instead of 5 minutes")
    parser.add_argument("--pupils", type=int, default=30)
    can_pin = hasattr(os, "sched_setaffinity")
    parser.add_argument("--cores", type=int, default=int(can_pin), help="for the server, on Linux; 0 means all")
    add_version_flag(parser)
    args = parser.parse_args()
    seconds, versions = 20 if args.quick else 300, versions_of(args)
    tables, faults = zip(*(lesson(version, args.pupils, seconds, args.cores) for version in versions), strict=True)
    cores = counted(args.cores, "core") if args.cores else "all cores"
    print_table(
        f"{args.pupils} pupils for {seconds} s, beside a 12×12 OPT, with the server on {cores}",
        " | ".join(["", *(version.name for version in versions)]),
        ((row, *(table[row] for table in tables)) for row in tables[0]),
    )
    if faults[0]:
        sys.exit(f"The class did not go well. {faults[0][:3]}")


if __name__ == "__main__":
    main()
