import pytest

from dmimo.pairing import SCHEMES


@pytest.fixture(autouse=True)
def _forget_added_schemes():
    """The table of schemes belongs to the process, and so would carry one test's functions into the next."""
    yield
    SCHEMES._added.clear()
