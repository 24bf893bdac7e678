import os
import pickle
import sys

import pytest

from taktline_dsl.grammar import lalr_parser


class Trap:
    """Unpickling it makes a folder."""

    def __init__(self, path):
        self.path = str(path)

    def __reduce__(self):
        return os.mkdir, (self.path,)


def fresh_parser():
    return lalr_parser.__wrapped__()


@pytest.fixture
def cache_file(tmp_path, monkeypatch):
    monkeypatch.setenv("XDG_CACHE_HOME", str(tmp_path))
    fresh_parser()
    (file,) = (tmp_path / "taktline").iterdir()
    return file


def test_the_second_run_builds_nothing(cache_file, monkeypatch):
    monkeypatch.setattr("lark.lark.load_grammar", None)
    assert fresh_parser().terminals


def test_a_damaged_cache_is_rebuilt(cache_file):
    damaged = cache_file.read_bytes()[:500]
    cache_file.write_bytes(damaged)
    assert fresh_parser().terminals
    assert len(cache_file.read_bytes()) > len(damaged)


@pytest.mark.skipif(sys.platform == "win32", reason="no permission bits")
@pytest.mark.parametrize("opened", ["file", "folder"])
def test_a_cache_that_others_can_write_is_not_loaded(cache_file, tmp_path, opened):
    header = cache_file.read_bytes().partition(b"\n")[0]
    cache_file.write_bytes(header + b"\n" + pickle.dumps(Trap(tmp_path / "sprung")))
    (cache_file if opened == "file" else cache_file.parent).chmod(0o777)
    assert fresh_parser().terminals
    assert not (tmp_path / "sprung").exists()


def test_no_place_for_a_cache(tmp_path, monkeypatch):
    (tmp_path / "file").touch()
    monkeypatch.setenv("XDG_CACHE_HOME", str(tmp_path / "file"))
    assert fresh_parser().terminals
