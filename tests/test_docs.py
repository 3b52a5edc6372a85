"""The manual's examples run, in the order of their page, and its links and lists are complete."""

import re
import shlex
import shutil
from pathlib import Path

import pytest

import dmimo
from dmimo.cli import COMMANDS, main
from dmimo.files.scenario_file import FORMAT, loads

ROOT = Path(__file__).parents[1]
DOCS = ROOT / "docs"
PAGES = [ROOT / "README.md", *sorted(DOCS.glob("*.md"))]
BLOCK = re.compile(r"(<!-- not run -->\s*)?^```(\w*)\n(.*?)^```", re.MULTILINE | re.DOTALL)


def examples(page):
    """Each is a language and its code. Serving would never end, and the browser tests cover it."""
    for not_run, language, code in BLOCK.findall(page.read_text("utf-8")):
        if not_run:
            continue
        if language == "python" or (language == "json" and FORMAT in code):
            yield language, code
        else:
            lines = re.findall(r"^(?:\$ )?dmimo +((?!serve)[a-z].*)", code.replace("\\\n", " "), re.MULTILINE)
            yield from (("command", line) for line in lines)


@pytest.mark.parametrize("page", [page for page in PAGES if any(examples(page))], ids=lambda page: page.name)
def test_the_examples_run(page, tmp_path, monkeypatch):
    shutil.copytree(DOCS / "examples", tmp_path / "docs" / "examples")
    monkeypatch.chdir(tmp_path)
    # A sweep's results do not depend on its workers, and starting them takes longer than an example's drops.
    monkeypatch.setattr("dmimo.experiments.running.available_cores", lambda: 1)
    names = {"__name__": "__main__"}
    for language, code in examples(page):
        if language == "python":
            exec(compile(code, page.name, "exec"), names)
        elif language == "json":
            loads(code)
        else:
            assert main(shlex.split(code, comments=True)) == 0, code


def anchors(page):
    headings = re.findall(r"^#+ (.*)", BLOCK.sub("", page.read_text("utf-8")), re.MULTILINE)
    return {re.sub(r"[^\w -]", "", heading).lower().replace(" ", "-") for heading in headings}


@pytest.mark.parametrize("page", PAGES, ids=lambda page: page.name)
def test_every_link_leads_somewhere(page):
    for path, anchor in re.findall(r"\]\((?!https?:)([^)#]*)#?([^)]*)\)", BLOCK.sub("", page.read_text("utf-8"))):
        target = page.parent / path if path else page
        assert target.exists(), path
        assert not anchor or anchor in anchors(target), f"{path}#{anchor}"


def test_every_public_name_and_command_is_described():
    api, cli = ((DOCS / name).read_text("utf-8") for name in ("api.md", "cli.md"))
    assert [name for name in dmimo.__all__ if not re.search(rf"[`.]{name}\b", api)] == []
    assert [name for name in COMMANDS if f"`dmimo {name}`" not in cli] == []
