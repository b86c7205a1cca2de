"""Getting the model never fails in silence, and never falls back on words alone."""

import json
import shutil
import socket
import subprocess
import sys
from pathlib import Path

import numpy as np
import pytest
from meanings import needs_model
from running import ROOT, plagcheck

from plagcheck.meaning import fetching, gist
from plagcheck.meaning.model import open_model

ALIGN = "align", ROOT / "data/suspects/translated.txt", ROOT / "data/corpus/sourdough.txt", "--deep"


@pytest.fixture
def no_hub():
    """An empty cache, and a hub at a port of ours where nothing listens."""
    with socket.socket() as held:
        held.bind(("127.0.0.1", 0))
        endpoint = f"http://127.0.0.1:{held.getsockname()[1]}"
        yield {"HF_HOME": "hf", "HF_HUB_CACHE": "hf/hub", "HF_ENDPOINT": endpoint, "no_proxy": "*"}


def only_error(run):
    (line,) = [each for each in run.err.splitlines() if not each.startswith("Downloading")]
    assert (run.code, run.out) == (2, "")
    return line


def copy_cache():
    model = open_model()
    return Path(shutil.copytree(model.folder, Path("hf/plagcheck", model.identity)))


def test_a_missing_extra_names_the_way_out():
    program = "import sys; sys.modules['ctranslate2'] = None; from plagcheck.cli import run; run()"
    done = subprocess.run([sys.executable, "-c", program, *ALIGN], capture_output=True, text=True)
    assert (done.returncode, done.stderr.count("\n")) == (2, 1)
    assert "pip install '.[deep]'" in done.stderr


@needs_model
def test_a_failed_download_is_one_line(no_hub):
    run = plagcheck(*ALIGN, env=no_hub)
    assert "470 MB" in run.err and "--model PATH" in only_error(run)


@needs_model
def test_a_cached_model_needs_no_hub_and_a_damaged_one_is_refused(no_hub):
    folder = copy_cache()
    assert plagcheck(*ALIGN, env=no_hub).code == 1
    with (folder / "model.bin").open("r+b") as file:
        file.seek(10**6)
        file.write(b"damage")
    assert "is damaged. Delete" in only_error(plagcheck(*ALIGN, env=no_hub))


@needs_model
def test_a_folder_serves_offline_and_an_index_refuses_another_model(no_hub):
    Path("model").mkdir()
    assert "lacks config.json" in only_error(plagcheck(*ALIGN, "--model", "model"))
    for name, path in fetching.download(with_progress=False).items():
        shutil.copyfile(path, Path("model", name))
    assert plagcheck("build", ALIGN[2], "--deep").code == 0
    check = "check", ALIGN[1], "--deep", "--model", "model"
    assert plagcheck(*check, env=no_hub).code == 1
    config = Path("model/config.json")
    config.write_text(json.dumps(json.loads(config.read_text()) | {"layer_norm_eps": 1e-6}))
    assert "another model" in only_error(plagcheck(*check, env=no_hub))
    Path("model/model.safetensors").write_bytes(b"cut short")
    assert "Copy the files" in only_error(plagcheck(*check, env=no_hub))
    shutil.rmtree("hf"), shutil.rmtree("model")


@needs_model
def test_a_gist_depends_on_its_text_alone_and_survives_packing():
    texts = [(ROOT / "data/corpus/tides.txt").read_text("utf-8"), "", "渡船在天亮以前就离开了。"]
    together = list(open_model().gists(texts))
    assert [len(each) for each in together] == [5, 1, 1]
    assert np.array_equal(together[0], next(open_model().gists(texts[:1])))
    assert (gist.unpacked(gist.packed(together[0])) * together[0]).sum(axis=1).min() > 0.97
