"""Kills, full disks, dying workers and other processes: the old index or the new one, whole."""

import errno
import multiprocessing
import os
import signal
import subprocess
import sys
from concurrent.futures import ThreadPoolExecutor
from contextlib import chdir
from pathlib import Path

import pytest
from corpora import contents, documents, leftovers, names_in, prose, write_corpus
from running import COMMAND, plagcheck, write

from plagcheck import PlagcheckError, build_index, open_index
from plagcheck.core.storage import atomic
from plagcheck.index import lookup as shards
from plagcheck.index.writing import building

INDEX = "index.plag"
OLD = ["old/0.txt", "old/1.txt"]
CHANGES = {
    "build": (["build", "new"], ["new/0.txt"]),
    "add": (["add", "new"], ["new/0.txt", *OLD]),
    "remove": (["remove", OLD[0], "--jobs", "1"], OLD[1:]),
}
layouts = pytest.mark.parametrize("shard_size", [None, 1], ids=["file", "folder"])
posix = pytest.mark.skipif(not hasattr(os, "fork"), reason="needs fork and signals")


def prepare(command, shard_size):
    """Build the old index here. Returns a command's arguments, and the names that it leaves."""
    write_corpus("old", 2)
    write_corpus("new", 1)
    build_index("old", shard_size=shard_size).close()
    arguments, after = CHANGES[command]
    return arguments + (["--shard-size", "1"] if shard_size and command == "build" else []), after


def killed_runs(arguments):
    script = Path(__file__).with_name("killing.py")
    subprocess.run([sys.executable, script, "start", *arguments, "-q"], check=True, timeout=300)
    return [Path(f"killed-{step}") for step in range(len(list(Path().glob("killed-*"))))]


@posix
@layouts
@pytest.mark.parametrize("command", CHANGES)
def test_a_kill_at_any_step_leaves_the_old_index_or_the_new_one(command, shard_size):
    Path("start").mkdir()
    with chdir("start"):
        arguments, after = prepare(command, shard_size)
    states, littered = [], 0
    for folder in killed_runs(arguments):
        with chdir(folder):
            states.append(names_in(INDEX))
            littered += bool(leftovers())
            index = open_index()
            index.add(states[-1])  # the next run, though it has nothing to do
            assert leftovers() == []
            assert not shard_size or len(os.listdir(INDEX)) == index.info()["shards"] + 1
    switch = states.index(after)
    assert states == [OLD] * switch + [after] * (len(states) - switch)
    assert switch > 10 and littered > 10


@posix
@pytest.mark.parametrize("options", [[], ["--shard-size", "1"]], ids=["file", "folder"])
def test_a_killed_first_build_leaves_a_whole_index_or_none(options):
    write("start/a.txt", prose(0))
    made = [folder / INDEX for folder in killed_runs(["build", "a.txt", *options])]
    assert not made[10].exists() and made[-1].exists()
    assert all(names_in(path) == ["a.txt"] for path in made if path.exists())


@posix
@layouts
@pytest.mark.parametrize("command", CHANGES)
@pytest.mark.parametrize("room", [100, 2000], ids=["spilling", "writing"])
def test_a_disk_with_no_room_leaves_the_old_index(command, shard_size, room):
    import resource

    arguments, _ = prepare(command, shard_size)
    if command == "remove":  # a shard that keeps no document would not be written at all
        arguments = ["remove", OLD[1]]
    before = contents(INDEX)
    done = subprocess.run(
        [*COMMAND, *arguments],
        capture_output=True,
        text=True,
        env={**os.environ, "PYTHONDONTWRITEBYTECODE": "1"},
        preexec_fn=lambda: resource.setrlimit(resource.RLIMIT_FSIZE, (room, room)),
    )
    assert (done.returncode, done.stderr.count("\n")) == (2, 1)
    assert done.stderr.startswith(f"Error: cannot write {INDEX}: ")
    assert "Free some space" in done.stderr
    assert (contents(INDEX), leftovers()) == (before, [])


@layouts
def test_a_disk_that_is_found_full_only_on_syncing_leaves_the_old_index(monkeypatch, shard_size):
    def refuse(descriptor):
        raise OSError(errno.ENOSPC, "No space left on device")

    prepare("add", shard_size)
    monkeypatch.setattr(os, "fsync", refuse)
    with pytest.raises(PlagcheckError, match="no space left on device"):
        open_index().add("new")
    assert (names_in(INDEX), leftovers()) == (OLD, [])


@pytest.mark.skipif(sys.platform != "linux", reason="only forked workers inherit the fault")
@layouts
def test_a_worker_that_dies_leaves_the_old_index(monkeypatch, shard_size):
    def make_part(batch, *others, real=building.make_part):
        if batch[0].name == "doc3.txt" and multiprocessing.parent_process():
            os.kill(os.getpid(), signal.SIGKILL)
        return real(batch, *others)

    prepare("build", shard_size)
    monkeypatch.setattr(building, "BATCH_BYTES", 1)
    monkeypatch.setattr(building, "make_part", make_part)
    with pytest.raises(PlagcheckError, match="a worker process died"):
        build_index(documents(8), shard_size=shard_size, jobs=2)
    assert (names_in(INDEX), leftovers()) == (OLD, [])


@layouts
def test_writers_at_once_all_get_their_change_in(shard_size):
    prepare("add", shard_size)
    added = [each.name for each in write_corpus("more", 4)]
    commands = [("add", name) for name in added] + [("remove", OLD[0])]
    with ThreadPoolExecutor(len(commands)) as pool:
        assert {run.code for run in pool.map(lambda each: plagcheck(*each), commands)} == {0}
    assert (names_in(INDEX), leftovers()) == ([*added, OLD[1]], [])


def test_a_writer_that_waits_too_long_is_told_to_try_again(monkeypatch):
    prepare("add", None)
    monkeypatch.setattr(atomic, "LOCK_WAIT_SECONDS", 0)
    with atomic.workspace(Path(INDEX)) as scratch:
        write(scratch / "draft", "the first writer's work")
        with pytest.raises(PlagcheckError, match=r"another process is writing .* Try again"):
            open_index().add("new")
        assert (scratch / "draft").exists()
        assert names_in(INDEX) == OLD


@posix
@layouts
def test_readers_see_a_whole_index_while_another_process_writes(shard_size):
    prepare("add", shard_size)
    loop = "for _ in range(15): index.add('new'); index.remove('new')"
    script = f"import plagcheck; index = plagcheck.open_index()\n{loop}"
    seen = set()
    with subprocess.Popen([sys.executable, "-c", script]) as writer:
        while writer.poll() is None:
            seen.add(tuple(names_in(INDEX)))
    assert writer.returncode == 0
    assert tuple(OLD) in seen
    assert seen <= {tuple(OLD), ("new/0.txt", *OLD)}


def test_a_reader_starts_over_if_its_shards_go_while_it_opens_them(monkeypatch):
    def overtaken(path):
        files = listed(path)
        monkeypatch.setattr(shards, "files_of", listed)
        build_index("new", shard_size=1).close()
        return files

    prepare("build", 1)
    listed = shards.files_of
    monkeypatch.setattr(shards, "files_of", overtaken)
    assert names_in(INDEX) == ["new/0.txt"]


@posix
@layouts
def test_an_open_index_keeps_its_answers_when_the_file_is_replaced(shard_size):
    prepare("build", shard_size)
    reader = open_index()
    build_index("new", shard_size=shard_size)
    assert (reader.check(OLD[0]).score, reader.check("new/0.txt").score) == (1, 0)


@posix
def test_an_update_keeps_permissions_and_links():
    prepare("add", None)
    os.chmod(INDEX, 0o640)
    os.symlink(INDEX, "link.plag")
    open_index("link.plag").add("new")
    assert Path("link.plag").is_symlink()
    assert (len(names_in(INDEX)), os.stat(INDEX).st_mode & 0o777) == (3, 0o640)
