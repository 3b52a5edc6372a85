import re
from pathlib import Path
from urllib.parse import urldefrag, urljoin

import pytest
from flask import Flask

from layouts.manual import FIRST_PAGE, manual

ROOT = Path(__file__).parents[2]


@pytest.fixture(scope="module")
def client():
    app = Flask(__name__, static_folder=ROOT / "assets")
    app.register_blueprint(manual)
    return app.test_client()


def test_the_guide_leads_to_every_page_and_no_link_is_broken(client):
    waiting, seen = [f"/help/{FIRST_PAGE}"], {"/"}
    while waiting:
        address, anchor = urldefrag(waiting.pop())
        with client.get(address) as response:
            assert response.status_code == 200, address
            assert not anchor or f'id="{anchor}"' in response.text, (address, anchor)
            links = re.findall(r'(?:href|src)="(?!https?:)([^"]+)"', response.text) if address.endswith(".md") else []
        found = {urljoin(address, link) for link in links} - seen
        waiting += found
        seen |= found
    assert {f"/help/{page.name}" for page in (ROOT / "docs").glob("*.md")} <= seen


@pytest.mark.parametrize("name", ["missing.md", "../README.md", "../app.py", "images"])
def test_only_the_manual_is_served(client, name):
    assert client.get(f"/help/{name}").status_code == 404
