import contextlib
import io
import re

import nbclient
import nbformat
import pytest

AGREEMENT = """
assert np.allclose(table["our delay"], table["their delay"], rtol=0.05)
assert np.allclose(table["our regret"], table["their regret"], rtol=0.1, atol=0.001)
"""


@pytest.mark.parametrize("name", ["first-model", "own-policy", "regret-and-delay"])
def test_the_notebook_runs_and_shows_its_drawing_and_plots(root, name, tmp_path):
    notebook = nbformat.read(root / f"docs/notebooks/{name}.ipynb", as_version=4)
    if name == "regret-and-delay":
        notebook.cells.append(nbformat.v4.new_code_cell(AGREEMENT))
    nbclient.NotebookClient(notebook, resources={"metadata": {"path": tmp_path}}).execute()
    shown = [output.get("data", {}) for cell in notebook.cells for output in cell.get("outputs", [])]
    assert any("<svg" in data.get("text/html", "") for data in shown)
    assert any("image/png" in data for data in shown)


@pytest.mark.parametrize("page", ["README.md", "docs/python.md", "docs/guides/policy-in-python.md"])
def test_the_examples_print_what_is_shown(root, page, tmp_path, monkeypatch):
    """What a line prints stands in a comment after it."""
    monkeypatch.chdir(tmp_path)
    code = "".join(re.findall(r"```python\n(.*?)```", (root / page).read_text(), re.DOTALL))
    with contextlib.redirect_stdout(io.StringIO()) as printed:
        exec(code, {})
    assert printed.getvalue().splitlines() == re.findall(r"^print\(.*\)  # (.*)$", code, re.MULTILINE) != []
