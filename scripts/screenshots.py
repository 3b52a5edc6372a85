"""Take the picture of the dashboard for the README: `python scripts/screenshots.py`. It needs the test extra."""

import sys
from pathlib import Path

sys.path.insert(0, str(Path(__file__).resolve().parents[1]))

from tests.browser.driver import LAPTOP, ROOT, DesignDriver, Server, chromium

PICTURE = ROOT / "docs" / "images" / "dashboard.png"

with Server() as server, chromium() as browser:
    design = DesignDriver(browser.new_page(viewport=LAPTOP, device_scale_factor=1.5)).open(server.url)
    design.settle(["idle"])
    design.page.screenshot(path=PICTURE)
print(f"Wrote {PICTURE}")
