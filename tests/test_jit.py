"""Compiled kernels run where Numba's cache is damaged, or cannot be written."""

import errno
import re
from pathlib import Path

import numba
import pytest
from numba.core import caching

import rare_events
from rare_events._compiled.jit import cached_njit


def twice(x):
    return 2 * x


def test_a_kernel_runs_uncached_where_no_folder_is_writable(monkeypatch):
    def refuse(locator):
        raise OSError(errno.EROFS, "Read-only file system")

    monkeypatch.setattr(caching._CacheLocator, "ensure_cache_path", refuse)
    with pytest.raises(RuntimeError, match="cannot cache"):
        numba.njit(cache=True)(twice)
    assert cached_njit()(twice)(21) == 42


@pytest.mark.parametrize("suffix", ["nbi", "nbc"])
@pytest.mark.parametrize("kept", [0, 0.1, 0.9])
def test_a_damaged_cache_file_is_compiled_anew_and_replaced(monkeypatch, tmp_path, suffix, kept):
    monkeypatch.setattr(numba.config, "CACHE_DIR", str(tmp_path))
    cached_njit()(twice)(21)
    (file,) = tmp_path.rglob(f"*.{suffix}")
    file.write_bytes(file.read_bytes()[: int(kept * file.stat().st_size)])
    for hits in (0, 1):
        kernel = cached_njit()(twice)
        assert kernel(21) == 42
        assert kernel.stats.cache_hits.total() == hits


def test_no_kernel_asks_numba_for_a_cache_itself():
    sources = Path(rare_events.__file__).parent.rglob("*.py")
    asking = [path.name for path in sources if re.search("cache=True", path.read_text("utf-8"))]
    assert asking == ["jit.py"]
