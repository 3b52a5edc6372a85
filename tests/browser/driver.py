"""Works the dashboard as a user would, for the tests, the benchmarks and the screenshots."""

import contextlib
import json
import re
import shutil
import subprocess
import sys
import tempfile
import time
from http.client import HTTPConnection
from pathlib import Path

from playwright.sync_api import sync_playwright

from dmimo.files.scenario_file import dumps, from_document
from scripts.environment import SYSTEM_BROWSERS

ROOT = Path(__file__).resolve().parents[2]
LAPTOP = {"width": 1366, "height": 768}
PHONE = {"viewport": {"width": 375, "height": 720}, "has_touch": True, "is_mobile": True}
# The first start compiles the solver, perhaps on a busy machine.
START_MS = 300_000
WAIT_MS = 60_000
# Chromium builds its own toolbar as a web page, which costs a second for each profile even when nobody sees it.
# This list replaces Playwright's, so it repeats those of its entries that matter here.
_UNWANTED_FEATURES = (
    "WebUIOmniboxPopup,WebUIOmniboxAimPopup,WebUIOmniboxFullPopup,InitialWebUI,WebUIReloadButton,PreloadTopChromeWebUI,"
    "PaintHolding,HttpsUpgrades,MediaRouter,OptimizationHints,Translate"
)


class Server:
    """`python app.py`, or another program that serves, in a process of its own, on a free port of this computer."""

    def __init__(self, port=0, env=None, program=(sys.executable, ROOT / "app.py")):
        self._folder = tempfile.TemporaryDirectory(ignore_cleanup_errors=True)
        self._log = Path(self._folder.name) / "server.log"
        command = [*program, "--no-browser", "--port", str(port)]
        with self._log.open("wb") as log:
            self.process = subprocess.Popen(command, stdout=log, stderr=log, env=env, cwd=self._folder.name)
        deadline = time.monotonic() + START_MS / 1000
        while not (found := re.search(r"(http://127\.0\.0\.1:(\d+))/", self.log())):
            if self.process.poll() is not None or time.monotonic() > deadline:
                self.process.kill()
                raise RuntimeError(f"The server did not start:\n{self.log()}")
            time.sleep(0.02)
        self.url, self.port = found[1], int(found[2])
        try:
            with contextlib.closing(HTTPConnection("127.0.0.1", self.port, timeout=START_MS / 1000)) as link:
                link.request("HEAD", "/")
                link.getresponse()
        except OSError:
            self.process.kill()
            raise RuntimeError(f"The server does not answer:\n{self.log()}") from None

    def log(self):
        return self._log.read_text(errors="replace")

    def __enter__(self):
        return self

    def __exit__(self, *error):
        self.process.terminate()
        try:
            self.process.wait(15)
        except subprocess.TimeoutExpired:
            self.process.kill()
            self.process.wait()
        self._folder.cleanup()


@contextlib.contextmanager
def chromium():
    """The system's Chromium if there is one, or else Playwright's own."""
    installed = next(filter(None, map(shutil.which, SYSTEM_BROWSERS)), None)
    options = {"executable_path": installed, "args": [f"--disable-features={_UNWANTED_FEATURES}"]}
    with sync_playwright() as playwright, playwright.chromium.launch(**options) as browser:
        yield browser


def wait_until_present(page, selector, timeout=None):
    # Playwright's own wait for a selector soon looks only twice a second.
    page.wait_for_function("selector => document.querySelector(selector)", arg=selector, polling=20, timeout=timeout)


def plot_pixel(plot, x, y):
    """Where a Plotly chart draws a point."""
    return plot.evaluate(
        """(plot, [x, y]) => {
            plot.scrollIntoView({block: "nearest", behavior: "instant"});
            const [box, {xaxis, yaxis}] = [plot.getBoundingClientRect(), plot._fullLayout];
            return [box.left + xaxis._offset + xaxis.l2p(x), box.top + yaxis._offset + yaxis.l2p(y)];
        }""",
        [x, y],
    )


class MapDriver:
    """A live map, in metres."""

    def __init__(self, page, id):
        self.page, self.id = page, id
        self.map = page.locator(f"#{id}")

    def _ask(self, script, argument=None):
        """`script` is a function of the map and the argument."""
        whole = f"(element, argument) => ({script})(dmimo.mapIn(element.parentElement), argument)"
        return self.map.evaluate(whole, argument)

    def scene(self):
        return self._ask("map => map.scene")

    def draw(self, scene):
        self._ask("(map, scene) => map.draw(scene)", scene)

    def _places(self):
        """Of the nodes on the screen, by key, in the order of the scenario."""
        drawn = set(self.map.locator("[data-node]").evaluate_all("nodes => nodes.map(node => node.dataset.node)"))
        places = {f"{node['kind']}-{node['id']}": (node["x"], node["y"]) for node in self.scene()["nodes"]}
        assert drawn == set(places)
        return places

    def nodes(self, name):
        """The places of the "APs" or the "UEs"."""
        return [place for key, place in self._places().items() if key.startswith(name[:2].lower())]

    def links(self, kinds=".paired, .sketched"):
        """The drawn links, each as the places of its AP and its UE."""
        keys = self.map.locator(kinds).evaluate_all("lines => lines.map(line => line.dataset.line.split('-'))")
        places = self._places()
        return {(places[f"ap-{ap}"], places[f"ue-{ue}"]) for _, ap, ue in keys}

    def wait_for_moves(self):
        """Until the server has answered for every node that was dragged."""
        self.page.wait_for_function("map => !dmimo.mapIn(map.parentElement).held.size", arg=self.map.element_handle())

    def pixel(self, x, y):
        return self._ask(
            """({frame, viewport}, place) => {
                frame.scrollIntoView({block: "nearest", behavior: "instant"});
                const [box, pixel] = [viewport.element.getBoundingClientRect(), viewport.pixel(place)];
                return [box.left + pixel.x, box.top + pixel.y];
            }""",
            {"x": x, "y": y},
        )

    def centre_of(self, key):
        """The pixel at which a node such as "ap-1" is drawn."""
        box = self.map.locator(f"[data-node={key}]").bounding_box()
        return box["x"] + box["width"] / 2, box["y"] + box["height"] / 2

    def click_at(self, x, y, **options):
        self.page.mouse.click(*self.pixel(x, y), **options)
        self.settle()

    def drag(self, start, end, steps=5):
        self.page.mouse.move(*self.pixel(*start))
        self.page.mouse.down()
        self.page.mouse.move(*self.pixel(*end), steps=steps)
        self.page.mouse.up()
        self.settle()

    def hover_text(self, x, y):
        self.page.mouse.move(0, 0)
        self.page.mouse.move(*self.pixel(x, y), steps=2)
        self.map.locator(".map-tip").wait_for()
        return " | ".join(self.map.locator(".map-tip > div").all_text_contents())

    def settle(self):
        """A map alone cannot know when its page has answered."""


class DesignDriver(MapDriver):
    """The design page. Each action returns once the page has its results."""

    def __init__(self, page):
        super().__init__(page, "map")

    def open(self, url="/"):
        self.page.goto(url, timeout=START_MS)
        self.settle(timeout=START_MS)
        return self

    def settle(self, states=("solved", "idle"), timeout=None):
        """Pass ["idle"] to wait for the curve too."""
        selector = ", ".join(f"#design-page[data-state={state}]" for state in states)
        wait_until_present(self.page, selector, timeout)

    def scenario(self):
        return from_document(self.page.evaluate("dmimo.design.current.scenario"))

    def load(self, scenario):
        self.open_file("scenario.json", dumps(scenario).encode())
        wanted = json.loads(dumps(scenario))
        self.page.wait_for_function(
            """wanted => {
                const same = (a, b) => a && typeof a === "object"
                    ? b && Object.keys({...a, ...b}).every(key => same(a[key], b[key])) : a === b;
                return same(wanted, dmimo.design.current.scenario);
            }""",
            arg=wanted,
        )
        self.settle()

    def open_file(self, name, data):
        file = {"name": name, "mimeType": "application/octet-stream", "buffer": data}
        self.page.locator("#open input[type=file]").set_input_files(file)

    def set(self, id, value, settle=True):
        """Type into, choose from or switch a control."""
        control = self.page.locator(f"#{id}")
        if isinstance(value, bool):
            if control.is_checked() != value:
                control.click()
        elif control.evaluate("control => control.tagName") == "SELECT":
            control.select_option(value)
        else:
            control.fill(str(value))
            control.press("Enter")
        if settle:
            self.settle()

    def press(self, id):
        self.page.click(f"#{id}")
        self.settle()

    def open_panel(self, id):
        self.page.click(f"#show-{id}, details#panel-{id}:not([open]) > summary")
        return self.page.locator(f"#panel-{id}")

    def rates(self):
        """The length of each solved bar, by its label, in the axis's unit."""
        bars = self.page.locator("#rates .js-plotly-plot").evaluate("plot => plot.data[0]")
        rows = zip(bars["y"], bars["x"], bars["marker"]["opacity"], strict=True)
        return {label: rate for label, rate, opacity in rows if opacity == 1}

    def text(self, id):
        return self.page.locator(f"#{id}").text_content()

    def download(self, selector):
        with self.page.expect_download() as started:
            self.page.click(selector)
        return Path(started.value.path()).read_bytes()
