"""Preparing an index for --deep from the texts that it holds."""

import shutil
from dataclasses import dataclass
from pathlib import Path

import numpy as np
import pytest
from running import ROOT, plagcheck

from plagcheck.errors import SettingError
from plagcheck.index.job import Job
from plagcheck.index.lookup import open_shards
from plagcheck.index.settings import IndexSettings
from plagcheck.index.writing.building import build
from plagcheck.index.writing.updating import add_gists
from plagcheck.meaning.gist import window_counts


@dataclass(frozen=True)
class FakeModel:
    """Gives vectors that depend on the text alone, as the real model does."""

    identity: str = "fake"

    def gists(self, texts):
        for text in texts:
            (windows,) = window_counts(np.array([len(text)]))
            yield np.random.default_rng(len(text)).normal(size=(windows, 384)).astype(np.float32)


def stored(path):
    index = open_shards([path])
    index.require_model(FakeModel())
    return [
        (shard.catalog.load().names, shard.origins, shard.container.sections[name].read().tobytes())
        for shard in index.shards
        for name in ("windows.gists", "postings.entries")
    ]


@pytest.mark.parametrize("shard_size", [None, 4000])
def test_an_index_gains_the_gists_of_a_deep_build_without_its_files(shard_size):
    shutil.copytree(ROOT / "data/corpus", "corpus")
    plain, deep = Path("plain.plag"), Path("deep.plag")
    build(["corpus"], plain, IndexSettings("bloom"), Job(), shard_size)
    build(["corpus"], deep, IndexSettings("bloom"), Job(model=FakeModel()), shard_size)
    shutil.rmtree("corpus")
    with pytest.raises(SettingError, match=r"plagcheck add --deep --index plain\.plag"):
        stored(plain)
    assert add_gists(plain, Job(), FakeModel) == len(open_shards([deep]))
    assert stored(plain) == stored(deep)
    assert add_gists(plain, Job(), FakeModel) == 0


def test_a_filter_only_index_cannot_gain_gists():
    settings = IndexSettings("bloom", filter_only=True)
    build([ROOT / "data/corpus"], Path("index.plag"), settings, Job())
    run = plagcheck("add", "--deep")
    assert run.code == 2 and "build CORPUS --deep" in run.err
