"""Redraw the pictures of docs/figures.md, by running the commands on that page."""

import contextlib
import re
import shlex
import sys
import tempfile
from pathlib import Path

from PIL import Image

from dmimo.cli import main

DOCS = Path(__file__).resolve().parents[1] / "docs"
REDUCTION = 3  # from 600 dpi

if __name__ == "__main__":
    page = (DOCS / "figures.md").read_text(encoding="utf-8")
    (DOCS / "images").mkdir(exist_ok=True)
    with tempfile.TemporaryDirectory() as scratch, contextlib.chdir(scratch):
        for command in re.findall(r"^dmimo ((?:drop|figure campus).*)", page, re.MULTILINE):
            if code := main(shlex.split(command.replace(".pdf", ".png"))):
                sys.exit(code)
        for name in re.findall(r"\(images/figure-(\w+\.png)\)", page):
            with Image.open(name) as picture:
                picture.convert("RGB").reduce(REDUCTION).save(DOCS / "images" / f"figure-{name}", optimize=True)
