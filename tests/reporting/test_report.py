import re
import threading
from concurrent.futures import CancelledError

import pypdfium2
import pytest

import dmimo
from dmimo import InputError, Radio, Scenario, save_report
from dmimo.base.units import format_rate
from dmimo.cli import main
from dmimo.reporting.findings import Controls, find_out
from dmimo.reporting.words import verdict_of

SMALL = Scenario.random(4, 3, side=600, seed=3)
OFFICE = Scenario.random(3, 2, 60, 2, Radio.preset("office", antennas=2), depth=25).add_wall(20, 0, 20, 25, "concrete")
OFFICE = OFFICE.edit_ap(2, name="$x$ <b>Hall", antennas=3, power_w=0.25).replace(hold=8, budget=3, algorithm="clust-1")
CONTROLS = Controls(None, 1, None, lambda *_: None)


def pages_of(path):
    """Each page's text. It all keeps within the margins, and only the foot stands in the foot."""
    texts = []
    for page in pypdfium2.PdfDocument(path):
        text = page.get_textpage()
        boxes = [text.get_rect(index) for index in range(text.count_rects())]
        assert all(left > 35 and right < page.get_width() - 35 for left, _, right, _ in boxes)
        assert re.fullmatch(r"Made with .* of 2", " ".join(text.get_text_bounded(top=54).split()))
        texts.append(" ".join(text.get_text_range().split()))
    return texts


def test_the_report_says_what_the_design_is_and_opens_as_it(tmp_path, capsys):
    dmimo.save(OFFICE, tmp_path / "office.json")
    path = str(tmp_path / "office.pdf")
    assert main(["report", str(tmp_path / "office.json"), "--rate", "50M", "--trials", "20", "-o", path]) == 0
    first, second = pages_of(path)
    assert " ".join(capsys.readouterr().out.split()) in first
    assert "The design meets 50 Mbit/s." in first and "a model and not a survey" in first
    solution, ap = dmimo.solve(OFFICE, 3, "clust-1"), OFFICE.aps[1]
    assert f"shown give {format_rate(OFFICE.radio.rate_bps(solution.sinr))}" in first
    assert f"$x$ <b>Hall {ap.x:.1f} {ap.y:.1f} 3 250 mW" in second
    for fact in "60 × 25 m", "1 × concrete, 19 dB", "3.5 GHz", "20 MHz", "16 pilots", "−92.0 dBm":
        assert fact in second
    assert dmimo.figures.load(path) == OFFICE.replace(wanted_bps=50e6)


def test_a_crowded_report_keeps_to_its_pages(tmp_path):
    many = Scenario.random(200, 3, side=30, depth=90).replace(budget=3, algorithm="clust-1")
    save_report(many, tmp_path / "many.pdf", title="A long title " * 15, trials=20)
    first, second = pages_of(tmp_path / "many.pdf")
    assert "No wanted rate is set" in first and "There is no room for" in second


def test_the_verdict_turns_at_the_budget_that_the_plan_gives():
    plan = dmimo.reliable_budget(SMALL, 500e3, trials=40)
    enough, short = (
        find_out(plan.applied_to(SMALL).replace(budget=plan.budget - less), CONTROLS, 40) for less in (0, 1)
    )
    assert (
        verdict_of(enough).tone == "good" and enough.spread.met == plan.met == (enough.spread.rates_bps >= 500e3).sum()
    )
    assert verdict_of(short).tone == "bad" and f"in 19 of 20 trials with {plan.budget} links" in str(verdict_of(short))
    assert find_out(SMALL.replace(wanted_bps=500e3), CONTROLS, 40).budget == plan.budget


def test_trials_keep_the_chosen_sites_and_a_hand_made_pairing():
    sites = SMALL.replace(active_aps=2, budget=3)
    solution = dmimo.solve(sites, 3)
    links = frozenset((int(ap) + 1, int(ue) + 1) for ap, ue in zip(*solution.pairing.nonzero(), strict=True))
    found = find_out(sites, CONTROLS, 20, solution, links)
    assert {ap.id for ap in found.built.aps} == {ap for ap, _ in links}
    sinrs = [dmimo.precode(sites.replace(seed=3_000_000_000 + trial), solution.pairing).sinr for trial in range(20)]
    assert found.spread.rates_bps == pytest.approx(list(map(SMALL.radio.rate_bps, sinrs)), rel=2e-3)


def test_nothing_is_promised_without_trials():
    imported = Scenario.from_channel([[3, 4]]).replace(budget=1, wanted_bps=700e3)
    words = str(verdict_of(find_out(imported, CONTROLS)))
    assert "for the imported channel only" in words and "It would be met with 2 links" in words
    hurried = find_out(SMALL.replace(budget=6, wanted_bps=1e3), Controls(0, 1, None, lambda *_: None))
    assert verdict_of(hurried).headline == "There is no verdict yet."


def test_a_bad_name_or_a_cancel_writes_nothing(tmp_path):
    with pytest.raises(InputError, match=r"must end in \.pdf"):
        save_report(SMALL, tmp_path / "report.png")
    cancel = threading.Event()
    with pytest.raises(CancelledError):
        save_report(SMALL, tmp_path / "report.pdf", cancel=cancel, progress=lambda _: cancel.set())
    assert not list(tmp_path.iterdir())
