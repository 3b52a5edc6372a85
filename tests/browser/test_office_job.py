"""From the plan of a 60 × 25 m office with 12 users to a report on 50 Mbit/s for each."""

import io
import re

import pypdf
import shapely

import dmimo
from tests.browser import office_job as job


def test_from_a_floor_plan_to_a_report(design, tmp_path):
    job.describe_the_site(design)
    office = design.scenario()
    assert (office.extent, len(office.ues), office.radio) == ((60, 25), 12, dmimo.Radio.preset("office"))
    assert office.background and office.hold > 1
    concrete = [[(wall.x1, wall.y1), (wall.x2, wall.y2)] for wall in office.walls if wall.material == "concrete"]
    assert shapely.MultiLineString(concrete).equals(shapely.LineString(job.LIFT_SHAFT))

    job.place_aps(design, 3)
    words = job.plan_links(design, "50M")
    links, met, trials = map(int, re.search(r"(\d+) links reach 50 Mbit/s.*enough in (\d+) of (\d+)", words).groups())
    planned = design.scenario()
    assert (len(planned.aps), planned.budget, planned.wanted_bps) == (3, links, 50e6)
    assert met >= 0.95 * trials
    assert links < 3 * 12
    assert planned.radio.rate_bps(dmimo.solve(planned.replace(seed=7), links, "priced").sinr) > 50e6

    job.show_coverage(design)
    weakest = map(int, re.search(r"x = (\d+) m, y = (\d+) m", design.text("signal-words")).groups())
    assert shapely.Polygon(job.LIFT_SHAFT).intersects(shapely.Point(*weakest))

    pdf = job.report(design)
    pages = pypdf.PdfReader(io.BytesIO(pdf)).pages
    text = " ".join(" ".join(page.extract_text() for page in pages).split())
    assert len(pages) <= 2
    for wanted in ("50 Mbit/s", f"{links} links", "60 × 25 m", "concrete", "not a survey"):
        assert wanted.lower() in text.lower()
    (tmp_path / "report.pdf").write_bytes(pdf)
    assert dmimo.figures.load(tmp_path / "report.pdf").replace(algorithm=planned.algorithm) == planned
