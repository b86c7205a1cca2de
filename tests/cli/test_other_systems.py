"""What Windows and macOS do differently, imitated on any system."""

import errno
import io
import os
import sys
import zipfile
from pathlib import Path

import click
import pytest
from gating import BEES
from making import archive, refusal
from running import write

from plagcheck.cli import main
from plagcheck.core import paths
from plagcheck.detect.baseline import read_baseline, write_baseline
from plagcheck.detect.result import Passage, Result
from plagcheck.errors import ModelError
from plagcheck.index.catalog import identity_of
from plagcheck.index.job import Job
from plagcheck.index.lookup import open_shards
from plagcheck.index.own import own_entries
from plagcheck.index.settings import IndexSettings
from plagcheck.index.writing.building import build
from plagcheck.index.writing.updating import Update, add
from plagcheck.meaning import model
from plagcheck.readers.document import Document
from plagcheck.report.style import Style


@pytest.fixture
def ignoring_case(monkeypatch):
    """The folder `essays` is also found as `Essays`, and as any probe for its case."""
    write("essays/a.txt", BEES)
    if not os.path.exists("Essays"):
        os.symlink("essays", "Essays")
        exists, listdir = os.path.lexists, os.listdir

        def ignores_case(path):
            folder, name = os.path.split(path)
            return exists(path) or name.lower() in map(str.lower, listdir(folder or "."))

        monkeypatch.setattr(paths.os.path, "lexists", ignores_case)


def test_where_case_is_ignored_two_spellings_are_one_folder(ignoring_case):
    build(["Essays"], index := Path("i.plag"), IndexSettings("bloom"), Job())
    assert own_entries(open_shards([index]), Document("essays/a.txt", ""), os.getcwd()) == [0]
    assert add(["essays"], index, Job()) == Update(unchanged=1)


def test_where_case_is_ignored_a_baseline_knows_both_spellings(ignoring_case):
    passage = Passage(0, len(BEES), 1, 1, 50, "verbatim", "source.txt")
    for name in ("essays/a.txt", "Essays/a.txt"):
        result = Result(name, 50, 1, 1, True, passages=(passage,), text=BEES)
        write_baseline(Path("accepted.json"), [result])
    baseline = read_baseline(Path("accepted.json"))
    assert len(baseline.ngrams) == 1
    assert baseline.accepted("essays/a.txt", "source.txt", BEES).all()


def test_where_case_counts_two_spellings_are_two_folders():
    write("essays/a.txt", BEES)
    assert (identity_of("Essays/a.txt") == identity_of("essays/a.txt")) == os.path.exists("Essays")


def test_the_null_device_of_windows_is_a_terminal_without_a_size(monkeypatch):
    def no_size(descriptor):
        raise ValueError("bad file descriptor")

    monkeypatch.setattr(os, "get_terminal_size", no_size)
    with open(os.devnull, "w") as null:
        null.isatty = lambda: True
        assert Style.of(null).width == Style().width


def test_a_closed_pipe_on_windows_ends_the_run_quietly(monkeypatch):
    monkeypatch.setattr(main, "_drop", lambda *streams: None)
    context = click.Context(main.group)
    monkeypatch.setattr(sys, "platform", "win32")
    with pytest.raises(click.exceptions.Exit) as ended, main._ending_quietly(context):
        raise OSError(errno.EINVAL, "Invalid argument")
    assert ended.value.exit_code == 141
    with pytest.raises(OSError, match="a:b"), main._ending_quietly(context):
        raise OSError(errno.EINVAL, "Invalid argument", "a:b")


def test_deep_names_the_missing_runtime_on_windows(monkeypatch):
    monkeypatch.setenv("HF_HOME", os.getcwd())
    monkeypatch.setattr(model, "find_spec", lambda name: True)
    monkeypatch.setitem(sys.modules, "ctranslate2", None)
    monkeypatch.setattr(sys, "platform", "win32")
    with pytest.raises(ModelError, match=r"Visual C\+\+"):
        model.open_model()


def test_without_stream_inflate_only_deflate64_is_refused(monkeypatch):
    monkeypatch.setitem(sys.modules, "stream_inflate", None)
    with zipfile.ZipFile(file := io.BytesIO(archive({"a.txt": BEES})), "a") as packed:
        packed.infolist()[0].compress_type = 9
        packed.comment = b"The new comment makes the listing be written again."
    assert "Deflate64" in refusal("a.zip", file.getvalue())
