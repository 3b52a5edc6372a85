import pytest
from filelock import FileLock, Timeout

from dmimo.solving import warmup


def test_a_cold_cache_is_filled_under_a_lock(tmp_path, monkeypatch):
    compiled = []

    def compile_kernels(folder):
        with pytest.raises(Timeout):
            FileLock(tmp_path / "compiling.lock").acquire(timeout=0)
        compiled.append(True)

    monkeypatch.setattr(warmup, "cache_folder", lambda: tmp_path)
    monkeypatch.setattr(warmup, "_compile_apart", compile_kernels)
    warmup.warm_up.__wrapped__()
    assert compiled


def test_warming_up_fills_the_cache():
    warmup.warm_up()
    assert warmup.is_compiled()
