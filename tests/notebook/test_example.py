"""The manual's notebook runs in a real kernel."""

from pathlib import Path

import nbformat
import pytest
from nbclient import NotebookClient
from pypdf import PdfReader

NOTEBOOK = Path(__file__).parents[2] / "docs" / "examples" / "my_scheme.ipynb"


def test_it_goes_from_a_scheme_to_a_figure_of_one_column(tmp_path, monkeypatch):
    # Without the user's own kernels in sight, "python3" is this interpreter.
    for name in ("JUPYTER_DATA_DIR", "IPYTHONDIR"):
        monkeypatch.setenv(name, str(tmp_path))
    notebook = nbformat.read(NOTEBOOK, as_version=4)
    NotebookClient(notebook, timeout=600, resources={"metadata": {"path": tmp_path}}).execute()
    outputs = [output for cell in notebook.cells for output in cell.get("outputs", [])]
    assert any("whose status is optimal" in output.get("text", "") for output in outputs)
    assert any(kind.startswith("image/") for kind in outputs[-1].data)
    (page,) = PdfReader(tmp_path / "my_scheme.pdf").pages
    assert float(page.mediabox.width) == pytest.approx(3.5 * 72)
    assert all(label in page.extract_text() for label in ("OPT", "DCC", "weakest_first"))
