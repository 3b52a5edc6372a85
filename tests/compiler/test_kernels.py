"""Tiny kernels, against NumPy."""

import runpy
from typing import NamedTuple

import numpy as np
import pytest
from numba import config, njit

from dmimo import InputError
from dmimo.compiler import cache, decorators
from dmimo.compiler.decorators import entry_kernel, kernel
from dmimo.compiler.lanes import aligned_zeros, in_lanes, spread, tagged
from dmimo.compiler.pinning import pinned


class Arrays(NamedTuple):
    given: np.ndarray
    result: np.ndarray


@pytest.fixture(autouse=True)
def folder(tmp_path, monkeypatch):
    monkeypatch.setattr(cache, "_location", lambda: tmp_path / "kernels")
    cache.cache_folder.cache_clear()
    yield tmp_path / "kernels"
    cache.cache_folder.cache_clear()


def triple(number):
    return 3 * number


def was_loaded():
    """Whether a new dispatcher, like that of a new process, finds `triple` in the cache."""
    compiled = entry_kernel(triple)
    assert compiled(14) == 42
    return bool(compiled.stats.cache_hits)


def test_views_index_and_slice_like_numpy():
    @kernel
    def total(row):
        result = 0j
        for index in range(len(row)):
            result += row[index]
        return result

    @entry_kernel
    def sums(arrays):
        views = pinned(arrays)
        for row in range(len(views.given)):
            views.result[row, 0] = total(views.given[row, 1])
            views.result[row, 1] = total(views.given[row, 2, 1:3])
            views.result[row, 2] = total(views.given[row][0][2:99])

    given = np.random.default_rng(1).normal(size=(2, 3, 10)).view(complex)
    result = np.zeros((2, 3), complex)
    sums(Arrays(given, result))
    np.testing.assert_allclose(result.T, [given[:, 1].sum(1), given[:, 2, 1:3].sum(1), given[:, 0, 2:].sum(1)])


def test_lanes_work_element_by_element():
    @entry_kernel
    def combine(arrays):
        views = pinned(arrays)
        given, result = in_lanes(views.given), in_lanes(views.result)
        result[0] = max(given[0] * 2.0 - given[1], spread(0.25)) / (3.0 + given[1])
        result[len(result) - 1] = tagged(given[0], 7, 5)

    given, result = aligned_zeros(16), aligned_zeros(16)
    given[:] = np.random.default_rng(2).uniform(size=16)
    combine(Arrays(given, result))
    first, second = given.reshape(2, 8)
    assert given.ctypes.data % 64 == 0
    np.testing.assert_allclose(result[:8], np.maximum(2 * first - second, 0.25) / (3 + second))
    np.testing.assert_array_equal(result[8:].view(np.int64), first.view(np.int64) & ~7 | 5)


@pytest.mark.parametrize(
    "damage",
    [lambda data: b"", lambda data: data[: len(data) // 2], lambda data: data[:200] + bytes(50) + data[250:]],
    ids=["emptied", "cut", "overwritten"],
)
def test_a_damaged_file_is_rebuilt(folder, damage):
    assert [was_loaded(), was_loaded()] == [False, True]
    (path,) = folder.iterdir()
    path.write_bytes(damage(path.read_bytes()))
    assert not cache.has_code("triple")
    assert [was_loaded(), was_loaded()] == [False, True]
    assert cache.has_code("triple")


def test_each_type_of_argument_has_its_own_code():
    assert entry_kernel(triple)(2) == 6
    assert entry_kernel(triple)(0.5) == 1.5


def test_kernels_run_where_the_cache_cannot_be_written(folder):
    folder.write_text("A file is in the way.")
    assert cache.cache_folder() is None
    assert [was_loaded(), was_loaded()] == [False, False]


def test_disabling_the_jit_holds_only_for_the_users_own_code(monkeypatch):
    monkeypatch.setattr(config, "DISABLE_JIT", 1)
    compiled = entry_kernel(triple)
    assert compiled(2) == 6 and compiled.signatures
    assert njit(triple) is triple


def test_a_release_that_changed_its_internals_gets_one_line(monkeypatch):
    assert not was_loaded()
    monkeypatch.delattr(decorators.CompileResult, "_rebuild")
    with pytest.raises(AttributeError):  # on a tested release, the fault must be ours
        monkeypatch.setattr(decorators, "_IS_TESTED", True)
        was_loaded()
    monkeypatch.setattr(decorators, "_IS_TESTED", False)
    with pytest.raises(InputError, match=r'^The solver cannot be compiled with Numba .*_rebuild.*install "numba<.*"$'):
        was_loaded()


def test_a_release_that_moved_a_name_gets_one_line(monkeypatch):
    monkeypatch.delattr("numba.core.codegen.JITCodeLibrary")
    with pytest.raises(InputError, match=r"^The solver cannot be compiled with Numba .*JITCodeLibrary.*pip install.*$"):
        runpy.run_path(decorators.__file__.replace("decorators.py", "internals.py"), run_name="dmimo.compiler.again")
