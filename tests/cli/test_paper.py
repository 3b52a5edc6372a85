import csv

import pypdf

from dmimo.cli import main


def test_it_writes_the_claims_and_the_figures(tmp_path, capsys):
    assert main(["paper", "--drops", "2", "--workers", "1", "-o", str(tmp_path)]) == 0
    with (tmp_path / "summary.csv").open() as file:
        rows = [row for row in csv.DictReader(file) if row["algorithm"] == "opt-per-ue"]
    claims, printed = (tmp_path / "claims.md").read_text(encoding="utf-8"), capsys.readouterr().out
    (line,) = (line for line in claims.splitlines() if "OPT-perUE, largest loss" in line)
    cells = [cell.strip() for cell in line.split("|")]
    for side, cell in (("1000", cells[3]), ("500", cells[5]), ("250", cells[6])):
        loss = 1 - min(float(row["share_of_opt"]) for row in rows if row["side_m"] == side)
        assert cell.startswith(f"{loss:.1%} (") and cell in printed

    wanted = {"pairings": ["24 links", "12 links"], "rate": ["1000 m", "500 m", "250 m"], "share": ["APPROX"]}
    for name, words in wanted.items():
        text = pypdf.PdfReader(tmp_path / f"{name}.pdf").pages[0].extract_text()
        assert all(word in text for word in words)
        assert (tmp_path / f"{name}.png").read_bytes().startswith(b"\x89PNG")


def test_it_does_not_overwrite_somebodys_figure(tmp_path, capsys):
    (tmp_path / "rate.pdf").write_bytes(b"mine")
    assert main(["paper", "-o", str(tmp_path)]) == 2
    assert "rate.pdf" in capsys.readouterr().err
    assert [path.read_bytes() for path in tmp_path.iterdir()] == [b"mine"]
