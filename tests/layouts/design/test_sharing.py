import io

import numpy as np
import pytest
from PIL import Image

import dmimo
from dmimo.base.limits import MAX_LINK_CHARACTERS
from dmimo.files.background import background_uri
from layouts.design.export.share import link_code, linked_design
from layouts.design.state import Design

NETWORK = dmimo.Scenario.random(4, 3).replace(budget=7, algorithm="approx")
LARGE = dmimo.Scenario.random(100, 40).replace(budget=160, algorithm="opt")


@pytest.mark.parametrize(
    "design",
    [
        Design(NETWORK),
        Design(NETWORK, beside="clust-1", beside_budget=9),
        Design(NETWORK, hand=frozenset({(1, 2)}), shows_hand=True, beside="opt"),
        Design(NETWORK, hand=frozenset(), beside="hand"),
        Design(dmimo.Scenario(side=30, algorithm="opt")),
        Design(LARGE, asked=frozenset({"opt"})),
    ],
)
def test_a_link_restores_the_design(design):
    code, note = link_code(design)
    assert linked_design(f"#{code}") == design
    assert not note


def test_a_link_survives_the_punctuation_of_a_sentence():
    assert linked_design(f"#{link_code(Design(NETWORK))[0]}).") == Design(NETWORK)


def test_what_is_too_large_for_a_link_is_said():
    random, stream = np.random.default_rng(1), io.BytesIO()
    Image.fromarray(random.integers(0, 255, (700, 700, 3), dtype=np.uint8)).save(stream, "png")
    code, note = link_code(Design(NETWORK.replace(background=background_uri(stream.getvalue()))))
    assert linked_design(code) == Design(NETWORK)
    assert "background" in note
    for shape in ((128, 256), (200, 300)):
        nodes = dmimo.Scenario.random(*shape[::-1])
        code, note = link_code(Design(nodes.with_channel(random.normal(size=shape))))
        assert not code
        assert "Save it" in note


@pytest.mark.parametrize(
    "fragment", [None, 5, "#dmimo", "#dmimo-design-1.AAAA", "#" * (MAX_LINK_CHARACTERS + 2)], ids=range(5)
)
def test_a_bad_link_is_refused(fragment):
    with pytest.raises(dmimo.InputError):
        linked_design(fragment)
