"""The design page's requests, without a browser."""

import copy
import random
import re
import secrets
import time

import numpy as np
import pytest

import dmimo
from dmimo import Scenario
from dmimo.base import limits
from dmimo.planning.fresh import fresh_rate
from layouts.design import drafts, live_design, routes, solves
from layouts.design.edits import _ACTIONS, _SETTERS
from layouts.design.state import Design
from layouts.runtime.jobs import JOBS
from layouts.runtime.readiness import READY
from layouts.server import create_app
from layouts.widgets.fields import NODE_FIELDS, RADIO_FIELDS

EXAMPLE = Design.example().scenario
SLOW = Scenario.random(14, 14).replace(budget=84)
ODD_VALUES = [None, True, -1, 0, 2, 1.5, 1e300, 10**40, "", " 3 ", "x", "hand", "../x", "\0", [], [[1]], {}, {"a": 1}]


@pytest.fixture(scope="module")
def client():
    app = create_app()
    assert READY.wait(300)
    return app.server.test_client()


class Tab:
    def __init__(self, client, scenario):
        self.client, self.token = client, secrets.token_hex(16)
        self.answer = self.post(design=Design(scenario).to_json()).json

    def post(self, **request):
        return self.client.post("/api/design/view", json={"tab": self.token, **request})

    def send(self, **request):
        answer = self.post(revision=self.answer["revision"], **request).json
        self.answer = self.answer if "error" in answer else answer
        return answer

    def set(self, field, value):
        return self.send(edit={"action": "set", "field": field, "value": value})

    def drag(self, x, y):
        return self.send(edit={"action": "move", "kind": "ap", "id": 1, "x": x, "y": y}, dragging=True)

    def until(self, condition=lambda answer: not answer["solving"], **request):
        deadline = time.monotonic() + 120
        while not condition(self.send(**request)):
            assert time.monotonic() < deadline
            time.sleep(0.02)
        return self.answer

    def job(self, kind=live_design.SCHEMES):
        return JOBS.find(self.token, kind)

    @property
    def design(self):
        return live_design.live_design_of(self.token).design


@pytest.fixture
def open_tab(client):
    yield lambda scenario=EXAMPLE: Tab(client, scenario)
    JOBS.end_all(30)


def test_an_edit_cancels_old_work_only_if_it_changes_the_question(open_tab):
    tab = open_tab(SLOW)
    job = tab.job()
    tab.set("algorithm", "priced")
    tab.send(edit={"action": "set-node", "kind": "ap", "id": 1, "field": "name", "value": "Roof"})
    assert tab.job() is job
    assert not job.cancel.is_set()
    tab.set("budget", "15")
    assert job.cancel.is_set()
    assert job.wait(60)


def test_work_that_was_overtaken_starts_again_when_its_question_returns(open_tab):
    tab = open_tab(SLOW)
    tab.send(edit={"action": "clear"})
    assert tab.post(design=Design(SLOW).to_json()).json["solving"]
    assert not tab.job().cancel.is_set()


def test_the_search_stops_at_its_time_limit_and_goes_on_without_one(open_tab, monkeypatch):
    monkeypatch.setattr(solves, "SEARCH_SECONDS", 0.2)
    tab = open_tab(SLOW)
    assert tab.until()["activity"]["resume"]
    stopped = tab.job().value.solutions["opt"]
    assert stopped.status == "stopped"
    tab.send(command="keep-searching")
    tab.until(lambda _: tab.job().value.solutions["opt"].upper_bound < stopped.upper_bound)
    assert tab.job().value.solutions["opt"].sinr >= stopped.sinr


def test_a_tab_can_neither_see_nor_cancel_anothers_work(open_tab):
    mine, yours = open_tab(), open_tab(SLOW)
    mine.send(command="cancel")
    assert mine.post(revision=yours.answer["revision"], command="cancel").status_code == 409
    assert not yours.job().cancel.is_set()


def test_a_page_looks_less_often_only_while_others_have_work_running(open_tab):
    busy = open_tab(SLOW)
    assert busy.answer["pause_ms"] == 0 < open_tab().answer["pause_ms"]


def test_parts_that_the_browser_has_are_not_sent_again(open_tab):
    tab = open_tab()
    assert {"map", "bars", "controls"} <= set(tab.until()["parts"])
    assert not tab.send(stamps=tab.answer["stamps"])["parts"]


def test_conflicting_constraints_are_named_and_can_be_edited_away(open_tab):
    tab = open_tab(Scenario.random().replace(budget=6, forced_links={(1, 1), (2, 1)}))
    assert "AP 1 – UE 1, AP 2 – UE 1" in tab.until()["maps"][0]["message"]
    tab.set("budget", "7")
    answer = tab.until()
    assert answer["maps"][0]["verdict"] == "proved optimal"
    assert "per-UE share" in answer["notes"][0]["text"]


def test_a_missed_guarantee_shows_its_shortfall_in_place_of_a_rate(open_tab):
    scenario = EXAMPLE.edit_ue(3, guaranteed_bps=4e6)
    answer = open_tab(scenario).until()
    assert "SINR" not in answer["maps"][0]["detail"]
    assert f"{dmimo.solve(scenario, 12).shortfall_db:.1f} dB short" in answer["parts"]["bars"]["data"][-1]["text"][0]


def test_a_held_pairing_of_arrays_is_drawn_by_ap_and_tried_on_fresh_draws(open_tab):
    scenario = Scenario.random(4, 3, 400, radio=dmimo.Radio(antennas=2, pilots=2)).replace(budget=5, hold=8)
    scenario = scenario.edit_ap(1, power_w=2)
    answer, best = open_tab(scenario).until(lambda answer: not answer["busy"]), dmimo.solve(scenario, 5)
    links = {(link["ap"] - 1, link["ue"] - 1): link for link in answer["parts"]["map"]["links"]}
    assert set(links) == set(zip(*best.pairing.nonzero(), strict=True))
    for (m, k), link in links.items():
        assert link["power_w"] == pytest.approx(2 * np.mean(abs(best.precoder[:, 2 * m : 2 * m + 2, k]) ** 2), rel=1e-2)
        assert link["snr"] == pytest.approx(dmimo.Channel.of(scenario).gains[m, k], rel=1e-5)
    assert answer["maps"][0]["verdict"] == "proved optimal for these 8 draws"
    assert answer["maps"][0]["fresh"].endswith(fresh_rate(scenario, best).brief)


@pytest.fixture
def frame_seconds(monkeypatch):
    """Sets what fits in a frame, so that the machine's speed decides nothing."""
    monkeypatch.setattr(routes, "_WHOLE_PATIENCE_S", 120)
    return lambda seconds: [monkeypatch.setattr(module, "FRAME_SECONDS", seconds) for module in (drafts, live_design)]


def test_a_drag_is_proved_with_all_bars_where_that_fits_a_frame(open_tab, frame_seconds):
    frame_seconds(60)
    tab = open_tab()
    answer = tab.drag(300, 300)
    assert (answer["maps"][0]["verdict"], answer["solving"]) == ("proved optimal", False)
    assert set(answer["parts"]["bars"]["data"][0]["marker"]["opacity"]) == {1}


@pytest.mark.parametrize(
    ("scheme", "verdict"),
    [
        ("opt", drafts.SEARCHED),
        ("opt-per-ue", drafts.SEARCHED),
        ("priced", drafts.SEARCHED),
        ("approx", drafts.KEPT),
        ("clust-1", "heuristic"),
    ],
)
def test_a_drag_shows_drafts_and_its_rest_does_not_depend_on_the_path(open_tab, frame_seconds, scheme, verdict):
    frame_seconds(0)
    scenario = EXAMPLE.replace(algorithm=scheme, budget=14).with_link(2, 2, "forced")
    tab = open_tab(scenario)
    for place in ((900, 100), (600, 250), (300, 300)):
        answer, moved = tab.drag(*place), scenario.edit_ap(1, x=place[0], y=place[1])
        assert (answer["maps"][0]["verdict"], answer["solving"]) == (verdict, True)
        pairing = np.zeros((6, 6), bool)
        for link in answer["parts"]["map"]["links"]:
            pairing[link["ap"] - 1, link["ue"] - 1] = True
        assert pairing[1, 1]
        assert pairing.sum() <= 14
        assert scheme != "opt-per-ue" or pairing.sum(axis=0).max() <= 2
        sinr = min(node["sinr"] for node in answer["parts"]["map"]["nodes"][6:])
        assert sinr == pytest.approx(dmimo.precode(moved, pairing).sinr, rel=5e-3)
        assert not live_design.live_design_of(tab.token).solutions()  # no export can take a draft
    direct = open_tab(moved)
    assert tab.until(dragging=True)["maps"] == direct.until()["maps"]
    for name, solution in direct.job().value.solutions.items():
        assert np.array_equal(tab.job().value.solutions[name].precoder, solution.precoder)


def test_both_maps_follow_a_drag_that_begins_before_any_result(open_tab, frame_seconds):
    frame_seconds(0)
    tab = open_tab(SLOW)
    tab.set("beside", "priced")
    tab.set("beside_budget", "20")
    answer = tab.drag(300, 300)
    assert [summary["verdict"] for summary in answer["maps"]] == [drafts.SEARCHED] * 2
    assert len(answer["parts"]["beside"]["links"]) <= 20 < len(answer["parts"]["map"]["links"])


def test_a_cancel_holds_back_the_curve_until_it_is_asked_for(open_tab):
    tab = open_tab(SLOW)
    tab.send(command="cancel")
    tab.until()
    assert tab.send(curve=True)["curve"] == "stopped"
    assert tab.send(command="curve")["curve"] == "running"


@pytest.mark.parametrize(("aps", "ues"), [(1, 1), (1, 4), (5, 1), (3, 8)])
def test_every_shape_has_bars_and_a_curve(open_tab, aps, ues):
    scenario = Scenario.random(aps, ues).replace(budget=ues)
    tab = open_tab(scenario)
    parts = tab.until(lambda answer: answer["curve"] == "done", curve=True)["parts"]
    assert parts["curve"]["data"][-1]["x"] == list(range(ues, aps * ues + 1))
    assert tab.job().value.solutions["opt"].sinr == pytest.approx(dmimo.solve(scenario, ues).sinr, rel=2e-4)


@pytest.mark.parametrize("typed", ["1500.5", " 1500,5 ", "1.5005e3", "+1500.50"])
def test_numbers_are_read_as_people_type_them(open_tab, typed):
    assert open_tab().set("side", typed)["design"]["scenario"]["side_m"] == 1500.5


def test_a_number_with_two_readings_is_refused(open_tab):
    assert "two ways" in open_tab().set("side", "1,500")["error"]


def test_a_seed_moves_only_nodes_that_the_user_has_not_placed(open_tab):
    tab = open_tab()
    tab.set("side", "333")
    tab.set("seed", "5")
    assert tab.design.scenario.ues == Scenario.random(side=333, seed=5).ues
    tab.send(edit={"action": "move", "kind": "ue", "id": 1, "x": 1, "y": 2})
    placed = tab.design.scenario
    tab.set("seed", "6")
    assert tab.design.scenario == placed.replace(seed=6)


def test_any_edit_is_applied_or_refused_with_a_reason(open_tab, monkeypatch):
    monkeypatch.setattr(routes, "_WHOLE_PATIENCE_S", 0.002)
    tab, rng = open_tab(Scenario.random(3, 2)), random.Random(1)
    fields = [*_SETTERS, *RADIO_FIELDS, *NODE_FIELDS]
    refused = 0
    for _ in range(400):
        edit = {"action": rng.choice([*_ACTIONS, *["set", "set-node"] * 6]), "field": rng.choice(fields)}
        edit |= {"kind": rng.choice(["ap", "ue"]), "id": 1, "ap": 1, "ue": 2, "x": 0.5, "y": 0.5}
        edit |= {key: rng.choice(ODD_VALUES) for key in ("value", rng.choice([*edit, *["value"] * 9]))}
        before = tab.design
        if "error" in tab.send(edit=edit):
            refused += 1
            assert tab.design == before
        assert not tab.job().error
    assert 100 < refused < 380


def test_any_request_is_answered_or_refused_with_a_reason(open_tab):
    tab, design = open_tab(), Design(Scenario.random(2, 2)).to_json()
    for value in ODD_VALUES:
        requests = [{key: value} for key in ("tab", "design", "edit", "command", "stamps", "curve", "dragging")]
        for key in design["view"]:
            requests.append({"design": copy.deepcopy(design)})
            requests[-1]["design"]["view"][key] = value
        for request in requests:
            response = tab.post(**{"design": design} | request)
            assert response.status_code == 200 or (response.status_code == 422 and response.json["error"]), request


@pytest.mark.parametrize("route", ["/api/design/view", "/_dash-update-component"])
def test_the_limits_of_a_request(client, route):
    def post(text, **options):
        return client.post(route, data=text, **{"content_type": "application/json"} | options)

    assert "nested" in post("[" * 1000).json["error"]
    assert "limit" in post("[" + "[]," * limits.MAX_JSON_CONTAINERS).json["error"]
    assert "JSON object" in post('{"tab": ').json["error"]
    assert post("{}", content_type="text/plain").status_code == 415
    too_long = post("{}", environ_overrides={"CONTENT_LENGTH": str(limits.MAX_REQUEST_BYTES + 1)})
    assert (too_long.status_code, "48 MiB" in too_long.json["error"]) == (413, True)


def test_dashs_polyfills_are_served_only_when_the_page_asks_again(client):
    (address,) = re.findall(r'src="([^"]*/polyfill@[^"]*)"', client.get("/").text)
    assert "?whole=1" in client.get(address).text
    assert "core-js" in client.get(f"{address}?whole=1").text


def test_the_debugger_is_off_and_the_page_is_confined_to_its_server(client):
    page = client.get("/")
    assert not client.application.debug
    assert '"ui":false' in page.text
    assert page.headers["Content-Security-Policy"].startswith("default-src 'self'")
