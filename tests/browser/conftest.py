"""One server and one Chromium for each test process, and a fresh browser profile for each test."""

import pytest
from axe_playwright_python.sync_playwright import Axe

from tests.browser.driver import LAPTOP, WAIT_MS, DesignDriver, Server, chromium


@pytest.fixture(scope="session")
def server():
    with Server() as running:
        yield running
        assert "Traceback" not in running.log(), running.log()


@pytest.fixture(scope="package")
def browser():
    with chromium() as launched:
        yield launched


@pytest.fixture
def new_page(browser, server):
    """Opens a page in a profile of its own. A script error, a server error or a request elsewhere fails the test."""
    contexts, faults = [], []

    def open_page(base_url=server.url, **options):
        context = browser.new_context(base_url=base_url, **({"viewport": LAPTOP} | options))
        contexts.append(context)
        context.set_default_timeout(WAIT_MS)
        own = (f"{base_url}/", "blob:", "data:")
        context.on("request", lambda request: request.url.startswith(own) or faults.append(f"Went to {request.url}"))
        context.on("response", lambda response: response.status == 500 and faults.append(f"500 at {response.url}"))
        context.on("weberror", lambda error: faults.append(f"{error.error.message}\n{error.error.stack}"))
        return context.new_page()

    yield open_page
    for context in contexts:
        context.close()
    assert not faults


@pytest.fixture
def page(new_page):
    return new_page()


@pytest.fixture
def design(page):
    return DesignDriver(page).open()


@pytest.fixture(scope="session")
def assert_accessible():
    """axe-core finds nothing serious on what the page shows now, in either theme."""
    axe = Axe()

    def check(page):
        if not page.evaluate("'axe' in window"):
            page.evaluate(axe.axe_script)
        page.add_style_tag(content="*, ::before, ::after { transition: none !important; }")
        for theme in ("dark", "light"):
            page.evaluate("theme => { document.documentElement.dataset.bsTheme = theme; }", theme)
            serious = [
                f"{violation['id']}: {node['html'][:200]}\n{node['failureSummary']}"
                for violation in page.evaluate("axe.run({resultTypes: ['violations']}).then(found => found.violations)")
                for node in violation["nodes"]
                if violation["impact"] in ("serious", "critical")
            ]
            assert not serious, f"In the {theme} theme:\n" + "\n".join(serious)

    return check
