"""Drags and polls on a line so slow that every answer comes after the next change."""

from playwright.sync_api import expect

from layouts.learn import by_hand, sharing
from tests.browser.driver import START_MS
from tests.browser.test_learn import first_lesson

# Holds back the answers that write one output, and counts how many were ever awaited at once.
SLOW_LINE = """output => {
    const [send, line] = [window.fetch, (window.line = {open: 0, most: 0, answered: 0, toLose: 0})];
    window.fetch = async (url, options) => {
        if (!String(url).includes("_dash-update-component") || !JSON.parse(options.body).output.includes(output))
            return send(url, options);
        line.most = Math.max(line.most, ++line.open);
        const [answer] = await Promise.all([send(url, options), new Promise(done => setTimeout(done, 1200))]);
        line.open--;
        if (line.toLose && line.toLose--) throw new TypeError("Failed to fetch");
        line.answered++;
        return answer;
    };
}"""


def test_a_drag_shows_results_on_its_way_and_ends_where_it_was_let_go(page):
    reader = first_lesson(page, sharing.LESSON)
    reader.finds(start := reader.rate(2))
    page.evaluate(SLOW_LINE, sharing.LESSON.id("finding"))
    page.mouse.move(*reader.map.pixel(200, 340))
    page.mouse.down()
    for step in range(300):
        page.mouse.move(*reader.map.pixel(150 + step % 20, 400))
        page.wait_for_timeout(100)
        if start not in reader.part("finding").inner_text():
            break
    else:
        raise AssertionError("No result came during the drag.")
    page.mouse.move(*reader.map.pixel(100, 450))
    page.mouse.up()
    reader.map.wait_for_moves()
    x, y = reader.map.nodes("UEs")[0]
    assert abs(x - 100) < 5 and abs(y - 450) < 5
    reader.scenario = reader.scenario.edit_ue(1, x=x, y=y)
    reader.finds(reader.rate(2))
    assert page.evaluate("line.most") == 1


def test_links_clicked_in_quick_succession_all_count(page):
    reader = first_lesson(page, by_hand.LESSON)
    ticks = reader.part("links").locator("input")
    chosen = [place for place, tick in enumerate(ticks.all()) if tick.is_checked()][:3]
    page.evaluate(SLOW_LINE, by_hand.LESSON.id("links"))
    for place in chosen:
        reader.map.click_at(*reader.scenario.ap_positions[place // 4])
        reader.map.click_at(*reader.scenario.ue_positions[place % 4])
    for place in chosen:
        expect(ticks.nth(place)).not_to_be_checked()


def test_a_poll_waits_for_each_answer_and_outlives_a_lost_one(page):
    page.goto("/experiments", timeout=START_MS)
    page.fill("#experiment-drops", "5000")
    page.press("#experiment-drops", "Enter")
    expect(page.locator("#experiment-plan")).to_contain_text("5000 drops")
    page.click("#experiment-run")
    status = page.locator("#experiment-status")
    expect(status).to_contain_text("Running", timeout=START_MS)
    page.evaluate(SLOW_LINE, "experiment-status")
    page.evaluate("line.toLose = 1")
    page.wait_for_function("line.answered >= 1")
    page.click("#experiment-cancel")
    expect(status).to_contain_text("Stopped after")
    assert page.evaluate("[line.most, line.toLose]") == [1, 0]
