"""A damaged index gives the same answer or a clear error, and nothing else."""

import json
import shutil
import struct
from contextlib import chdir, suppress
from dataclasses import dataclass
from pathlib import Path

import mmh3
import pytest
from corpora import FILTERS, documents, patchwork
from hypothesis import given
from hypothesis import strategies as st

from plagcheck import build_index, open_index
from plagcheck.errors import SavedFileError
from plagcheck.index.lookup import open_shards

CORPUS = documents(3) + documents(1, 2000, "long")
SUSPECT = patchwork(CORPUS[2:])
KINDS = {
    **{kind: {"filter": kind} for kind in FILTERS},
    "filter-only": {"filter_only": True, "capacity": 3000},
    "shards": {"shard_size": 1000},
}


def checked(path):
    return open_index(path).check_text(SUSPECT).to_dict()


def listed(path):
    return open_index(path).info(), list(open_shards([path]).listing())


def updated(path):
    """Damage must not be copied into a new file under a fresh checksum."""
    Path(".git").touch()  # in a repository, the bytes do not depend on the folder's path
    index = open_index(path)
    index.add(documents(1, prefix="new"))
    index.remove(CORPUS[2])
    open_shards([path]).verify()
    return [each.container.identity for each in open_shards([path]).shards]


QUESTIONS = (checked, listed, updated)


@dataclass(frozen=True)
class Sound:
    path: Path
    answers: list

    def copy(self):
        """The files of a new copy, which is named `copy/index`."""
        shutil.rmtree("copy", ignore_errors=True)
        shutil.copytree(self.path, "copy")
        return sorted(each for each in Path("copy").rglob("*") if each.is_file())

    def judge(self):
        with pytest.raises(SavedFileError):
            open_shards(["copy/index"]).verify()
        for question, answer in zip(QUESTIONS, self.answers):
            try:
                assert question("copy/index") == answer
            except SavedFileError as error:
                assert "index" in str(error) and "\n" not in str(error)


@pytest.fixture(scope="module", params=KINDS)
def sound(request, tmp_path_factory):
    made = Sound(tmp_path_factory.mktemp("sound"), [])
    build_index(CORPUS, made.path / "index", **KINDS[request.param])
    with chdir(tmp_path_factory.mktemp("answers")):
        made.copy()
        made.answers.extend(question("copy/index") for question in QUESTIONS)
    return made


def places(size):
    """The header and the table of contents are small, and would seldom be hit by chance."""
    anywhere = st.randoms(use_true_random=False).map(lambda draw: draw.randrange(size))
    return anywhere | st.integers(0, min(size, 400) - 1) | st.integers(max(0, size - 99), size - 1)


@given(st.data(), st.integers(1, 255))
def test_any_one_byte_changed(sound, data, flip):
    file = data.draw(st.sampled_from(sound.copy()))
    content = bytearray(file.read_bytes())
    content[data.draw(places(len(content)))] ^= flip
    file.write_bytes(content)
    sound.judge()


@given(st.data())
def test_a_file_cut_short_is_never_opened(sound, data):
    file = data.draw(st.sampled_from(sound.copy()))
    content = file.read_bytes()
    file.write_bytes(content[: data.draw(places(len(content)))])
    with pytest.raises(SavedFileError, match=r"cut short|not a plagcheck index"):
        open_index("copy/index")


def test_verifying_notices_every_single_byte():
    build_index(documents(1, 10)).close()
    content = Path("index.plag").read_bytes()
    for at in range(len(content)):
        Path(f"{at}.plag").write_bytes(content[:at] + bytes([content[at] ^ 1]) + content[at + 1 :])
        with pytest.raises(SavedFileError):
            open_shards([f"{at}.plag"]).verify()


def test_a_sound_file_in_the_place_of_a_shard_is_damage():
    build_index(CORPUS, "shards", shard_size=1).close()
    first, second, *_ = sorted(Path("shards").glob("*.plag"))
    shutil.copyfile(first, second)
    with pytest.raises(SavedFileError, match=f"{second.name} is damaged"):
        open_index("shards")


def leaves(value):
    """Each place in nested JSON, as its holder and key."""
    for key in value if isinstance(value, dict) else range(len(value)):
        yield value, key
        if isinstance(value[key], dict | list):
            yield from leaves(value[key])


@given(st.data(), st.sampled_from([None, -1, 0, 3, 2**70, 1e400, "", "x", "<f8", "O", [], {}]))
def test_contents_that_pass_their_checksum_but_make_no_sense_are_damage(sound, data, value):
    file = data.draw(st.sampled_from(sound.copy()))
    content = file.read_bytes()
    start = len(content) - 16 - struct.unpack("<Q", content[-16:-8])[0]
    table = json.loads(content[start:-16])
    holder, key = data.draw(st.sampled_from(list(leaves(table))))
    holder[key] = value
    encoded = json.dumps(table).encode()
    footer = struct.pack("<Q", len(encoded)) + mmh3.mmh3_x64_128_digest(encoded)[:8]
    file.write_bytes(content[:start] + encoded + footer)
    with suppress(SavedFileError):
        assert len(open_index("copy/index").documents()) <= len(CORPUS)
