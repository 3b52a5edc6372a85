import sys
import time
from functools import partial
from unittest.mock import Mock

import psutil
import pytest
from filelock import FileLock, Timeout

from dmimo.compiler import cache
from dmimo.solving import warmup
from layouts.design.status import map_message


@pytest.fixture
def cold(tmp_path, monkeypatch):
    """The folder of a cache that is empty, as this process and its children see it."""
    monkeypatch.setenv("DMIMO_CACHE_DIR", str(tmp_path / "cache"))
    monkeypatch.setattr(warmup, "_loaded_groups", set())
    cache._location.cache_clear()
    cache.cache_folder.cache_clear()
    yield tmp_path / "cache"
    cache._location.cache_clear()
    cache.cache_folder.cache_clear()


def test_a_group_is_compiled_once_in_a_child_and_announced(cold, tmp_path, monkeypatch):
    (tmp_path / "tiny_kernel.py").write_text(
        "from dmimo.compiler.decorators import entry_kernel\n"
        "@entry_kernel\ndef triple(number): return 3 * number\n"
        "def run(): triple(1)\n"
    )
    monkeypatch.syspath_prepend(tmp_path)
    import tiny_kernel

    monkeypatch.setitem(warmup.GROUPS, "tiny", warmup.KernelGroup(("triple",), (tiny_kernel.run,)))
    notices = []
    with warmup.notices_to(notices.append):
        warmup.announce("tiny")
        warmup.warm_up("tiny")
        warmup.warm_up("tiny")
    assert len(notices) == 1 and "happens once" in notices[0]
    assert tiny_kernel.triple.stats.cache_hits and not tiny_kernel.triple.stats.cache_misses
    assert warmup.is_cached("tiny") and not warmup.is_cached("solver")


def test_a_cold_cache_is_filled_under_a_lock(cold, monkeypatch):
    folders = []

    def compile_kernels(runs, folder):
        with pytest.raises(Timeout):
            FileLock(folder / "tiny.lock").acquire(timeout=0)
        folders.append(folder.parent)

    monkeypatch.setitem(warmup.GROUPS, "tiny", warmup.KernelGroup(("triple",), ()))
    monkeypatch.setattr(warmup, "_compile_apart", compile_kernels)
    warmup.warm_up("tiny")
    assert folders == [cold]


def test_a_cache_that_cannot_be_written_is_not_said_to_last(cold, monkeypatch):
    cold.write_text("A file is in the way.")
    said, on_the_map = [], partial(map_message, Mock(fault="", design=Mock(size=(2, 2))))
    monkeypatch.setitem(warmup.GROUPS, "tiny", warmup.KernelGroup(("triple",), (lambda: said.append(on_the_map()),)))
    with warmup.notices_to(said.append):
        warmup.warm_up("tiny")
    assert len(said) == 2 and all("at every start" in text and "once" not in text for text in said)
    assert not warmup.is_compiling()


def test_no_compiler_outlives_a_terminated_process(cold):
    parent = psutil.Popen([sys.executable, "-c", "from dmimo.solving.warmup import warm_up; warm_up()"])
    try:
        while not (children := parent.children(recursive=True)) or children[-1].cpu_times().user < 1:
            assert parent.poll() is None
            time.sleep(0.1)
    finally:
        parent.terminate()
        parent.wait()
    deadline = time.monotonic() + 60
    while any(map(is_alive, children)):
        assert time.monotonic() < deadline
        time.sleep(0.1)
    assert not warmup.is_cached()  # they were ended, and did not just finish


def is_alive(process):
    try:
        return process.status() != psutil.STATUS_ZOMBIE
    except psutil.NoSuchProcess:
        return False


@pytest.mark.parametrize("group", warmup.GROUPS)
def test_warming_up_fills_the_cache(group):
    warmup.warm_up(group)
    assert warmup.is_cached(group)
