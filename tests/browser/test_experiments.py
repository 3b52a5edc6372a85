import csv
import io
import sys
import zipfile

import numpy as np
import pytest

import dmimo
from dmimo.files.design_code import embedded_design
from tests.browser.driver import PHONE, ROOT, START_MS, DesignDriver, Server, plot_pixel

SMALL = {"aps": "3", "ues": "3", "side": "300, 900", "links": "3:9:3"}
# A server that solves three drops itself, and holds the fourth until it is cancelled.
STALLING_SERVER = f"""
import itertools, sys
sys.path.insert(0, {str(ROOT)!r})
from dmimo.base import cores
from dmimo.cli import main
from dmimo.experiments import local

solve_drop, count = local.solve_drop, itertools.count()

def stall(task, cancel):
    return solve_drop(task) if next(count) < 3 else cancel.wait()

local.solve_drop, cores.available_cores = stall, lambda: 1
main(["serve", *sys.argv[1:]])
"""


class ExperimentDriver(DesignDriver):
    def __init__(self, page):
        super().__init__(page)
        page.goto("/experiments")
        self.wait_for("plan", "Next run")

    def fill(self, **values):
        for name, value in values.items():
            self.set(f"experiment-{name.replace('__', '-')}", value, settle=False)

    def wait_for(self, name, text):
        script = "([id, text]) => document.getElementById(id)?.textContent.includes(text)"
        self.page.wait_for_function(script, arg=[f"experiment-{name}", text], polling=50, timeout=START_MS)

    def run(self, until):
        self.page.click("#experiment-run")
        self.wait_for("status", until)

    def curve(self, kind, label):
        self.page.wait_for_selector(f"#experiment-{kind} .trace", state="attached")
        plot = self.page.locator(f"#experiment-{kind} .js-plotly-plot")
        return plot.evaluate("(plot, label) => plot.data.find(trace => trace.name === label)", label)

    def upload(self, *paths):
        self.page.locator("#experiment-open input[type=file]").set_input_files(paths)


def test_from_settings_to_plots_files_and_the_worst_drop(page, assert_accessible, tmp_path):
    lab = ExperimentDriver(page)
    lab.fill(side="big")
    lab.wait_for("side-message", "must be a number")
    lab.fill(**SMALL, drops="8")
    lab.wait_for("plan", "336 solves")
    lab.run(until="Finished: 8 of 8 drops")
    lab.fill(view__side="900", view__scheme="clust-1")
    lab.wait_for("cdf-title", "900 m, 1 W, 6 links")
    lab.wait_for("numbers", "3 APs, 3 UEs, 900 m, 1 W")

    experiment = dmimo.Experiment(aps=3, ues=3, side=[300, 900], budgets=[3, 6, 9], drops=8)
    truth = dmimo.sweep(experiment, tmp_path / "library", workers=1)
    rates, opt = (truth.rates(name, side=900, budget=6) for name in ("clust-1", "opt"))
    worst = int(rates.argmin())
    lab.wait_for("drop-0", f"Drop {worst}: ")
    lab.wait_for("drop-0", f"{rates[worst] / 1e3:.3g} kbit/s")
    assert lab.curve("share", "CLUST-1")["y"][1] == pytest.approx(100 * rates.sum() / opt.sum(), rel=1e-4)
    assert lab.curve("rate", "CLUST-1")["y"][1] == pytest.approx(rates.mean() / 1e3, rel=1e-4)
    assert lab.curve("cdf", "CLUST-1")["customdata"][1] == [worst, "clust-1"]
    assert min(lab.curve("time", "OPT")["y"]) > 0

    files = zipfile.ZipFile(io.BytesIO(lab.download("#experiment-download")))
    assert files.read("results.csv") == (tmp_path / "library" / "results.csv").read_bytes()
    page.click("#experiment-show-export")
    page.wait_for_selector("#experiment-export-preview img")
    assert_accessible(page)
    assert embedded_design(lab.download("#experiment-export-pdf"))["experiment"]["side_m"] == [300, 900]
    page.keyboard.press("Escape")
    page.wait_for_selector(".modal", state="detached")

    page.press("#experiment-drop-0", "Enter")
    page.wait_for_function("seed => dmimo.design.current?.scenario.seed === seed", arg=experiment.drop_seed(worst))
    lab.settle()
    assert page.is_visible("#map") and not page.is_visible("#experiment-run")
    assert lab.scenario() == experiment.scenario(worst, side=900, budget=6).replace(algorithm="clust-1")


def test_a_run_outlasts_a_reload_a_restart_and_a_cancel(new_page):
    program = (sys.executable, "-c", STALLING_SERVER)
    with Server(program=program) as first:
        lab = ExperimentDriver(new_page(first.url))
        lab.fill(drops="50")
        lab.run(until="Running: 3 of 50 drops")
        lab.page.reload()
        lab.wait_for("status", "Running: 3 of 50 drops, about")
        assert lab.page.input_value("#experiment-drops") == "50" and lab.curve("rate", "OPT")["y"][0] > 0
        first.process.kill()
    with Server(first.port, program=program):
        lab.wait_for("status", "Stopped after 3 of 50 drops")
        lab.run(until="Running: 6 of 50 drops")
        lab.page.click("#experiment-cancel")
        lab.wait_for("status", "Stopped after 6 of 50 drops")


def run_the_papers_preset(lab):
    lab.page.get_by_role("button", name="The paper", exact=True).tap()
    lab.wait_for("command", "--side 250,500,1000 --power 1 --budgets 6,12,18,24,30 --drops 200")
    lab.fill(drops="1")
    lab.run(until="Finished")
    lab.wait_for("claims", "OPT-perUE, largest loss27%")
    files = zipfile.ZipFile(io.BytesIO(lab.download("#experiment-download")))
    rows = csv.DictReader(files.read("summary.csv").decode().splitlines())
    shares = [float(row["share_of_opt"]) for row in rows if (row["algorithm"], row["side_m"]) == ("approx", "1000")]
    assert f"APPROX, worst share78%{min(shares):.1%}" in lab.text("experiment-claims")


def test_the_papers_preset_and_a_folder_from_the_command_line_on_a_phone(new_page, assert_accessible, tmp_path):
    experiment = dmimo.Experiment(budgets=18, algorithms=["opt", "clust-1"], drops=3, time_limit=0)
    dmimo.sweep(experiment, tmp_path, workers=1)
    lab = ExperimentDriver(new_page(**PHONE))
    run_the_papers_preset(lab)
    lab.upload(tmp_path / "results.csv")
    lab.page.locator(".notice-error", has_text="no experiment.json").wait_for()
    lab.upload(*(tmp_path / name for name in ("results.csv", "experiment.json", "summary.csv")))
    lab.wait_for("warnings", "stopped unproved")
    assert lab.curve("rate", "OPT")["marker"]["symbol"] == ["circle-open"]
    assert lab.page.input_value("#experiment-time_limit") == "0"
    assert lab.page.evaluate("document.documentElement.scrollWidth") == PHONE["viewport"]["width"]
    assert_accessible(lab.page)

    step = lab.curve("cdf", "OPT")
    plot = lab.page.locator("#experiment-cdf .js-plotly-plot")
    lab.page.touchscreen.tap(*plot_pixel(plot, step["x"][2], step["y"][2]))
    median = int(np.argsort(dmimo.load_sweep(tmp_path).rates("opt"))[1])
    lab.page.wait_for_function("seed => dmimo.design.current?.scenario.seed === seed", arg=experiment.drop_seed(median))


def test_a_real_network_with_a_choice_of_curves_and_an_unknown_scheme(page, assert_accessible, tmp_path):
    def mine(channel, budget):
        return channel.gains == channel.gains.max(axis=0)

    lab = ExperimentDriver(page)
    settings = {"aps": 3, "ues": 2, "hold": 4, "pilots": [1, None], "drops": 1}
    experiment = dmimo.Experiment.preset("office", **settings, algorithms=["opt", "dcc", mine])
    truth = dmimo.sweep(experiment, tmp_path, workers=1)
    lab.upload(*(tmp_path / name for name in ("experiment.json", "results.csv")))
    lab.wait_for("warnings", "The scheme mine is not loaded")
    assert lab.curve("rate", "mine") and page.input_value("#experiment-pilots") == "1,none"

    lab.wait_for("plan", "1 pilot or a known channel; held over 4 draws; 4 links; 2 schemes")
    page.click("#experiment-run")
    page.wait_for_function("() => !document.getElementById('experiment-warnings').textContent", timeout=START_MS)
    lab.wait_for("numbers", "on fresh draws")
    expected = [row.fresh_rate_bps / 1e6 for row in truth.summary() if row.algorithm == "dcc"]
    assert lab.curve("fresh", "DCC")["y"] == pytest.approx(expected, rel=1e-4)
    page.locator("#experiment-legend").get_by_label("OPT").uncheck()
    page.wait_for_function("() => document.querySelector('#experiment-rate .js-plotly-plot').data.length === 1")
    assert_accessible(page)
    page.click("#experiment-show-export")
    page.wait_for_selector("#experiment-export-preview img")
    with page.expect_download() as download:
        page.click("#experiment-export-svg")
    picture = download.value.path().read_text()
    assert all(text in picture for text in (">DCC<", ">none<")) and ">OPT<" not in picture
