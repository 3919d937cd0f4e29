"""A file is written whole or not at all, by the commands and the library alike."""

import os
import resource
import stat
from contextlib import contextmanager

import pytest

from tdsolve.errors import InputError
from tdsolve.formats.destination import check_writable, write_file


@pytest.fixture
def old(tmp_path):
    (tmp_path / "out").write_text("old")
    return tmp_path / "out"


def contents(folder):
    return {path.name: path.read_text() for path in folder.iterdir()}


@contextmanager
def room_for(size):
    before = resource.getrlimit(resource.RLIMIT_FSIZE)
    resource.setrlimit(resource.RLIMIT_FSIZE, (size, before[1]))
    try:
        yield
    finally:
        resource.setrlimit(resource.RLIMIT_FSIZE, before)


@pytest.mark.parametrize("size", [100, 100_000])
def test_a_full_disk_leaves_the_old_file(old, size):
    with pytest.raises(InputError, match="out: cannot write: File too large"), room_for(10):
        write_file(old, "x" * size)
    assert contents(old.parent) == {"out": "old"}


def test_ctrl_c_leaves_the_old_file(old, monkeypatch):
    def interrupt(*_):
        raise KeyboardInterrupt

    monkeypatch.setattr(os, "fsync", interrupt)
    with pytest.raises(KeyboardInterrupt):
        write_file(old, "new")
    assert contents(old.parent) == {"out": "old"}


def test_the_mode_and_a_link_stay(old):
    old.chmod(0o640)
    link = old.with_name("link")
    link.symlink_to("out")
    check_writable(link)
    write_file(link, "new")
    assert link.is_symlink() and contents(old.parent) == {"out": "new", "link": "new"}
    assert stat.S_IMODE(old.stat().st_mode) == 0o640


def test_an_open_file_is_appended_to(old):
    with open(old, "a") as file:
        old.with_name("link").symlink_to(f"/dev/fd/{file.fileno()}")  # as /dev/stdout is
        check_writable(old.with_name("link"))
        write_file(old.with_name("link"), " and new")
    assert old.read_text() == "old and new"


def test_a_pipe_stays_a_pipe(tmp_path):
    os.mkfifo(tmp_path / "pipe")
    check_writable(tmp_path / "pipe")
    with open(os.open(tmp_path / "pipe", os.O_RDONLY | os.O_NONBLOCK)) as reader:
        write_file(tmp_path / "pipe", "new")
        assert reader.read() == "new"


@pytest.mark.parametrize("call", [check_writable, lambda path: write_file(path, "new")])
@pytest.mark.parametrize(
    ("name", "cause"),
    [
        ("missing/out", "its folder does not exist"),
        ("", "not a folder"),
        ("new/", "not a folder"),
        ("out/inner", "Not a directory"),
        ("loop", "symbolic links"),
        ("out", "Permission denied"),
    ],
)
def test_a_path_that_cannot_be_written(old, monkeypatch, call, name, cause):
    old.with_name("loop").symlink_to("loop")
    monkeypatch.setattr(os, "access", lambda *_: False)  # root may write anything
    with pytest.raises(InputError, match=cause):
        call(f"{old.parent}/{name}")
    assert sorted(os.listdir(old.parent)) == ["loop", "out"] and old.read_text() == "old"
