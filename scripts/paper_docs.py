"""Run `dmimo paper`, and put its tables and figures into docs/paper.md. Give a folder to keep or to reuse the run."""

import re
import sys
import tempfile
from pathlib import Path

from PIL import Image

from dmimo.cli import main

DOCS = Path(__file__).resolve().parents[1] / "docs"
WIDTH_PIXELS = 1600


def refresh(folder: Path) -> None:
    if code := main(["paper", "-o", str(folder)]):
        sys.exit(code)
    page, claims = DOCS / "paper.md", (folder / "claims.md").read_text(encoding="utf-8")
    between_marks = r"(?s)(?<=<!-- claims -->\n).*(?=<!-- end of claims -->)"
    text = re.sub(between_marks, lambda _: f"{claims}\n", page.read_text(encoding="utf-8"))
    page.write_text(text, encoding="utf-8", newline="\n")
    (DOCS / "images").mkdir(exist_ok=True)
    for path in folder.glob("*.png"):
        picture = Image.open(path).convert("RGB")
        picture.thumbnail((WIDTH_PIXELS, WIDTH_PIXELS), Image.Resampling.LANCZOS)
        picture.save(DOCS / "images" / f"paper-{path.name}", optimize=True)


if __name__ == "__main__":
    with tempfile.TemporaryDirectory() as scratch:
        refresh(Path(sys.argv[1] if len(sys.argv) > 1 else scratch))
