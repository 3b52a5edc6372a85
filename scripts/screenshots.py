"""Take the pictures of the dashboard for the manual: `python scripts/screenshots.py`. It needs the test extra."""

import sys
from pathlib import Path

sys.path.insert(0, str(Path(__file__).resolve().parents[1]))

from tests.browser import office_job
from tests.browser.driver import LAPTOP, ROOT, DesignDriver, Server, chromium

IMAGES = ROOT / "docs" / "images"

with Server() as server, chromium() as browser:
    design = DesignDriver(browser.new_page(viewport=LAPTOP, device_scale_factor=1.5)).open(server.url)
    design.settle(["idle"])
    design.page.screenshot(path=IMAGES / "dashboard.png")

    office_job.describe_the_site(design)
    office_job.place_aps(design, 3)
    office_job.plan_links(design, "50M")
    office_job.show_coverage(design)
    design.page.screenshot(path=IMAGES / "office.png")
print(f"Wrote dashboard.png and office.png in {IMAGES}")
