import os
import subprocess
import sys
from concurrent.futures import ThreadPoolExecutor

import platformdirs
import pytest

from tests.support import ROOT, run_cli
from tests.vocabulary.samples import stanza
from xlvalidate.core import storage
from xlvalidate.vocabulary import cache
from xlvalidate.vocabulary.loading import from_sources
from xlvalidate.vocabulary.sources import VocabularyFile, installed_path, read_settings


@pytest.fixture
def empty_cache(tmp_path, monkeypatch):
    monkeypatch.setenv("XLVALIDATE_CACHE_DIR", str(tmp_path / "cache"))


def load_small():
    """What a load says. One term stands for the vocabularies, and takes the same path."""
    said = []
    source = VocabularyFile("small", stanza("MS:1", "name: one").encode(), "built in")
    assert from_sources(read_settings(), {"MS": source}, (), said.append).get("MS:1").name == "one"
    return said


def test_only_the_first_load_compiles_and_says_so(empty_cache):
    (notice,) = load_small()
    assert "Compiling the vocabularies" in notice
    assert "done once" in notice
    assert load_small() == []


@pytest.mark.parametrize(
    "damage",
    [lambda data: b"", lambda data: data[:-9], lambda data: data.replace(b"o", b"0")],
    ids=["empty", "cut", "changed"],
)
def test_a_damaged_cache_is_rebuilt(empty_cache, damage):
    load_small()
    whole = {path: path.read_bytes() for path in cache.folder().iterdir()}
    for path, content in whole.items():
        path.write_bytes(damage(content))
    assert load_small()
    assert {path: path.read_bytes() for path in cache.folder().iterdir()} == whole


@pytest.mark.skipif(sys.platform == "win32", reason="HOME does not name the folders")
def test_a_home_that_cannot_be_written(tmp_path, monkeypatch):
    # A file, since permissions would not stop root.
    (tmp_path / "home").touch()
    monkeypatch.setenv("HOME", str(tmp_path / "home"))
    for name in ("XLVALIDATE_CACHE_DIR", "XDG_CACHE_HOME"):
        monkeypatch.delenv(name, raising=False)
    (notice,) = load_small()
    assert "XLVALIDATE_CACHE_DIR" in notice


@pytest.mark.parametrize("moved", [False, True])
@pytest.mark.parametrize("kind", ["cache", "data"])
def test_the_default_folders_are_the_platforms(tmp_path, monkeypatch, kind, moved):
    monkeypatch.delenv(f"XLVALIDATE_{kind.upper()}_DIR")
    monkeypatch.setenv(f"XDG_{kind.upper()}_HOME", str(tmp_path))
    if not moved:
        monkeypatch.delenv(f"XDG_{kind.upper()}_HOME")
    expected = getattr(platformdirs, f"user_{kind}_path")("xlvalidate", appauthor=False)
    assert getattr(storage, f"{kind}_dir")() == expected


def test_no_home_at_all(monkeypatch):
    def homeless(*args, **options):
        raise RuntimeError("could not determine the home directory")

    monkeypatch.delenv("HOME", raising=False)
    for kind in ("cache", "data"):
        monkeypatch.delenv(f"XLVALIDATE_{kind.upper()}_DIR")
        monkeypatch.setattr(platformdirs, f"user_{kind}_path", homeless)
    assert load_small()
    assert not os.path.exists(installed_path())


def test_several_runs_compile_at_once(private_folders):
    # The slow parsing is kept; the race is for the other entries.
    for pattern in ("compiled-*", "settings-*"):
        for path in cache.folder().glob(pattern):
            path.unlink()
    with ThreadPoolExecutor(3) as pool:
        runs = list(pool.map(lambda _: run_cli("cv", "show", "MS:1002509"), range(3)))
    assert all(run.returncode == 0 and "crosslink donor" in run.stdout for run in runs)
    assert not list(cache.folder().glob(".*"))
    (compiled,) = cache.folder().glob("compiled-*")
    written = compiled.stat().st_ino
    assert run_cli("cv").returncode == 0
    assert compiled.stat().st_ino == written


def test_pruning_spares_what_is_in_use(empty_cache):
    cache.cached("kind", [b"in use"], lambda: b"first")
    for number in range(40):
        for path in cache.folder().iterdir():
            earlier = path.stat().st_mtime - 10
            os.utime(path, (earlier, earlier))
        assert cache.cached("kind", [b"in use"], lambda: b"rebuilt") == b"first"
        cache.cached("kind", [bytes([number])], lambda: b"other")
    assert len(list(cache.folder().iterdir())) == 16


def test_a_warm_load_imports_nothing_heavy(vocabulary):
    code = "import sys, xlvalidate.vocabulary as v; v.load_vocabulary(); print(*sys.modules)"
    modules = subprocess.check_output([sys.executable, "-c", code], cwd=ROOT, text=True).split()
    assert "xlvalidate.vocabulary.table" in modules
    heavy = {"pronto", "yaml", "rich", "lxml", "numpy", "pyteomics", "psims", "urllib.request"}
    assert heavy.isdisjoint(modules)
