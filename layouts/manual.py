"""The manual behind the Help link. It is rendered from docs/, so it needs no internet and fits the running version."""

import re
from functools import cache
from html import escape
from itertools import pairwise
from pathlib import Path

from flask import Blueprint, Response, abort, send_from_directory

# Beside this package, both in a checkout and when installed.
_DOCS = Path(__file__).resolve().parents[1] / "docs"
FIRST_PAGE = "guide.md"
_LEADING = (
    FIRST_PAGE, "walkthrough.md", "planning.md", "sites.md", "learn.md", "model.md", "algorithms.md", "schemes.md",
    "files.md", "experiments.md", "figures.md", "cli.md", "api.md", "serving.md", "limits.md", "performance.md",
    "paper.md",
)  # fmt: skip
# Its addresses are relative, and so hold under a path prefix.
_FRAME = """<!DOCTYPE html>
<html lang="en">
<meta charset="utf-8">
<meta name="viewport" content="width=device-width, initial-scale=1">
<title>{title} · dmimo</title>
<link rel="icon" href="../assets/logo.svg">
<script type="module" src="../assets/js/manual.js"></script>
{styles}
<div class="manual">
<nav aria-label="Manual"><a class="brand" href="../">dmimo</a>{links}</nav>
<main class="surface">{body}</main>
</div>
</html>"""
_STYLES = "".join(
    f'<link rel="stylesheet" href="../assets/{name}.css">' for name in ("bootstrap.min", "theme", "manual")
)

manual = Blueprint("manual", __name__, url_prefix="/help")


@manual.get("/<path:name>")
def serve(name: str) -> Response | str:
    """A page, or a picture or an example that it links to."""
    if not name.endswith(".md"):
        return send_from_directory(_DOCS, name)
    return _page(name) if name in _titles() else abort(404)


@cache
def _titles() -> dict[str, str]:
    names = dict.fromkeys([*_LEADING, *sorted(path.name for path in _DOCS.glob("*.md"))])
    return {name: (_DOCS / name).read_text("utf-8").partition("\n")[0].removeprefix("# ") for name in names}


@cache
def _page(name: str) -> str:
    links = "".join(
        f'<a href="{other}" aria-current="{"page" if other == name else "false"}">{escape(title)}</a>'
        for other, title in _titles().items()
    )
    body = _rendered((_DOCS / name).read_text("utf-8"))
    return _FRAME.format(title=escape(_titles()[name]), styles=_STYLES, links=links, body=body)


def _rendered(markdown: str) -> str:
    from markdown_it import MarkdownIt

    parser = MarkdownIt().enable("table")
    tokens = parser.parse(markdown)
    for token, words in pairwise(tokens):
        if token.type == "heading_open":  # with GitHub's anchors, which the pages link to
            token.attrSet("id", re.sub(r"[^\w -]", "", words.content).lower().replace(" ", "-"))
        elif token.type == "table_open":  # a wide one scrolls, by keyboard too
            token.attrSet("tabindex", "0")
    return parser.renderer.render(tokens, parser.options, {})
