import pytest
from llvmlite import binding

from dmimo.compiler.cache_key import cache_key, kernel_sources
from tests.test_imports import ROOT, imports

SOURCES = {
    "solver/kernels/search.py": "from typing import TYPE_CHECKING\n\nfrom ...base import (\n    sizes,\n)\n\n"
    "if TYPE_CHECKING:  # a remark\n    from ...base.rules import Rules\n",
    "compiler/lanes.py": "LANES = 8\n",
    "base/sizes.py": "from .limits import MAX_APS\n",
    "base/limits.py": "MAX_APS = 64\n",
    "base/rules.py": "class Rules: ...\n",
    "solver/report.py": "from .kernels import search\n",
}
NOT_COMPILED_IN = ("base/rules.py", "solver/report.py")


@pytest.mark.parametrize("changed", SOURCES)
def test_the_key_follows_what_kernels_import_and_nothing_else(tmp_path, changed):
    for name, source in SOURCES.items():
        (tmp_path / name).parent.mkdir(parents=True, exist_ok=True)
        (tmp_path / name).write_text(source)
    before = cache_key(tmp_path)
    (tmp_path / changed).write_text(SOURCES[changed] + "MORE = 1\n")
    assert (cache_key(tmp_path) == before) == (changed in NOT_COMPILED_IN)


def test_another_processor_or_setting_has_another_key(monkeypatch):
    keys = [cache_key()]
    monkeypatch.setattr(binding, "get_host_cpu_name", lambda: "another")
    keys.append(cache_key())
    monkeypatch.setattr(binding, "get_host_cpu_features", lambda: binding.FeatureMap(sse2=True))
    keys.append(cache_key())
    monkeypatch.setenv("NUMBA_OPT", "1")
    assert len({*keys, cache_key()}) == 4


def test_the_key_holds_every_kernel_and_all_that_a_parser_finds_imported():
    sources = kernel_sources(ROOT / "dmimo")
    for path in (ROOT / "dmimo").rglob("*.py"):
        if any(name.startswith("dmimo.compiler.decorators.") for name in imports(path)):
            assert path in sources
    for name in {name for path in sources for name in imports(path) if name.startswith("dmimo.")}:
        files = [ROOT / f"{module.replace('.', '/')}.py" for module in (name, name.rpartition(".")[0])]
        assert set(filter(lambda file: file.is_file(), files)) <= sources
