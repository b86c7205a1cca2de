"""A run leaves none of the user's texts behind, however it ends."""

import os
import signal
import subprocess
import time
from contextlib import contextmanager
from pathlib import Path

import pytest
from gating import BEES, TIDES
from running import COMMAND, in_process, plagcheck, write

posix = pytest.mark.skipif(os.name == "nt", reason="Windows has no such signals")
CHECK = "check - --against corpus -o out/report.json".split()


@pytest.fixture(autouse=True)
def files(folder, monkeypatch):
    write("corpus/bees.txt", BEES)
    Path("scratch").mkdir()
    Path("out").mkdir()
    monkeypatch.setenv("TMPDIR", str(folder / "scratch"))


@contextmanager
def waiting_check(**settings):
    """A check that has indexed its corpus, and waits for its suspect."""
    pipes = {"stdin": subprocess.PIPE, "stderr": subprocess.PIPE}
    with subprocess.Popen([*COMMAND, *CHECK], **pipes, **settings) as process:
        try:
            while not list(Path("scratch").glob("*/index.plag")):
                assert process.poll() is None
                time.sleep(0.02)
            yield process
        finally:
            process.kill()


@posix
@pytest.mark.parametrize("name", ["SIGTERM", "SIGHUP"])
def test_a_terminated_run_removes_its_files_and_dies_of_the_signal(name):
    number = getattr(signal, name)
    with waiting_check(preexec_fn=lambda: signal.signal(number, signal.SIG_DFL)) as process:
        process.send_signal(number)
        assert process.wait(60) == -number
        assert not process.stderr.read().strip()
    assert os.listdir("scratch") == os.listdir("out") == []


@posix
def test_a_run_under_nohup_outlives_its_terminal():
    with waiting_check(preexec_fn=lambda: signal.signal(signal.SIGHUP, signal.SIG_IGN)) as process:
        process.send_signal(signal.SIGHUP)
        process.communicate(BEES.encode(), timeout=60)
    assert process.returncode == 1


def test_the_next_run_clears_a_killed_run_s_files_but_no_live_one_s():
    write("scratch/.plagcheck-notes/mine.txt", "Not made by a run.")
    with waiting_check() as process:
        before = sorted(Path("scratch").rglob("index.plag"))
        assert plagcheck(*CHECK, stdin=BEES).code == 1
        assert sorted(Path("scratch").rglob("index.plag")) == before
    write(f"out/.report.json.{process.pid}.tmp", BEES)
    live = write(f"out/.report.json.{os.getpid()}.tmp", BEES)
    with live.open():
        assert plagcheck(*CHECK, stdin=BEES).code == 1
    assert os.listdir("scratch") == [".plagcheck-notes"]
    assert sorted(os.listdir("out")) == [live.name, "report.json"]


def test_pages_of_another_class_are_named():
    for name, text in {"a/ann": BEES, "a/bob": TIDES, "b/bob": BEES, "b/cleo": TIDES}.items():
        write(f"{name}.txt", text)
    write("pages/index.html", "<p>The teacher's own page.")
    for _ in range(2):
        assert "earlier run" not in in_process("pairs", "a", "--reports", "pages").err
    run = in_process("pairs", "b", "--reports", "pages")
    assert "pages also holds 1 page of an earlier run (ann.html)" in run.err
