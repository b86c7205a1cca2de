"""The sentence model on this machine: its cache, and embedding sentences with it."""

from __future__ import annotations

import json
import os
import shutil
import sys
import zlib
from collections.abc import Callable, Iterator, Mapping, Sequence
from dataclasses import dataclass
from functools import cache
from importlib.util import find_spec
from multiprocessing import parent_process
from pathlib import Path
from typing import Any

import numpy as np

from plagcheck.core.arrays import Floats, unit
from plagcheck.errors import ModelError, cause_of
from plagcheck.extras import how_to_install
from plagcheck.meaning import fetching, gist
from plagcheck.parallel.workers import available_cores

LIBRARIES = ("ctranslate2", "tokenizers", "safetensors", "huggingface_hub")
_CHECKSUMS = "checksums.json"
_LAYOUT = 1  # of a prepared folder, and of the vectors that an index keeps
_MAX_TOKENS = 128  # the length that the model was trained on
_BATCH_TOKENS = 512
_REMEMBERED = 40_000  # sentences, or 70 MB for each process
_VISUAL_CPP = (
    "It needs the Microsoft Visual C++ runtime. "
    "Install that with: winget install Microsoft.VCRedist.2015+.x64"
)
Notify = Callable[[str], None]


def _cache_folder() -> Path:
    """Beside Hugging Face's own cache, so that HF_HOME moves both."""
    caches = os.environ.get("XDG_CACHE_HOME") or "~/.cache"
    home = os.environ.get("HF_HOME") or os.path.join(caches, "huggingface")
    return Path(home).expanduser().absolute() / "plagcheck"


def _checksums(folder: Path) -> dict[str, int]:
    sums = {}
    for path in sorted(folder.iterdir()):
        if path.name != _CHECKSUMS and not path.name.startswith("."):
            with path.open("rb") as file:
                sums[path.name] = 0
                while chunk := file.read(1 << 20):
                    sums[path.name] = zlib.crc32(chunk, sums[path.name])
    return sums


def _require_intact(folder: Path) -> None:
    try:
        is_intact = json.loads((folder / _CHECKSUMS).read_bytes()) == _checksums(folder)
    except (OSError, ValueError):
        is_intact = False
    if not is_intact:
        raise ModelError(
            f"the cached model in {folder} is damaged. Delete that folder, and try again"
        )


def _import_engine() -> Any:
    """CTranslate2 is a compiled library, which may be installed and yet fail to load."""
    try:
        import ctranslate2
    except (ImportError, OSError) as error:
        remedy = _VISUAL_CPP if sys.platform == "win32" else "Install the deep extra again"
        raise ModelError(f"--deep cannot load CTranslate2: {cause_of(error)}. {remedy}") from error
    return ctranslate2


def _prepare(files: dict[str, Path], folder: Path) -> None:
    """The folder appears whole or not at all. Of two runs that prepare it, the first wins."""
    from plagcheck.meaning.converting import convert

    draft = folder.with_name(f".draft-{os.urandom(8).hex()}")
    try:
        draft.mkdir(parents=True)
        convert(files, draft)
        (draft / _CHECKSUMS).write_text(json.dumps(_checksums(draft)))
        draft.rename(folder)
    except OSError as error:
        if not folder.exists():
            raise ModelError(
                f"cannot write the model to {folder.parent}: {cause_of(error)}. "
                "Set HF_HOME to a folder with 1 GB free"
            ) from error
    except MemoryError:
        raise
    except Exception as error:  # safetensors and tokenizers raise plain Exceptions
        raise ModelError(
            f"cannot use the model in {files['config.json'].parent}: {cause_of(error)[:160]}. "
            f"Copy the files of {fetching.NAME} there again"
        ) from error
    finally:
        shutil.rmtree(draft, ignore_errors=True)


@dataclass(frozen=True)
class Model:
    """A prepared model. It loads in whichever process first uses it.

    `identity` follows from the published files, and `source` is the folder given as --model.
    `threads` run the transformer outside a worker process: by default, one for each core.
    """

    identity: str
    folder: Path
    source: Path | None = None
    threads: int | None = None

    def _here(self) -> Path:
        """The model's folder on this machine. A cluster's worker may have a cache of its own."""
        return self.folder if self.folder.exists() else open_model(self.source).folder

    def gists(self, texts: Sequence[str]) -> Iterator[Floats]:
        """For each text, the cheap vectors of its windows."""
        return gist.gists(texts, _tokenizer(self._here()), *_token_vectors(self._here()))

    def embed(self, sentences: Sequence[str], known: Mapping[str, Floats] | None = None) -> Floats:
        """A unit vector for each sentence. They are remembered, as suspects share sources."""
        remembered = _remembered(self.identity)
        if len(remembered) > _REMEMBERED:
            remembered.clear()
        found = {each: (known or {}).get(each, remembered.get(each)) for each in sentences}
        if missing := [each for each, vector in found.items() if vector is None]:
            fresh = dict(zip(missing, self._transformed(missing)))
            found |= fresh
            remembered |= fresh
        return np.array([found[each] for each in sentences], np.float32)

    def _transformed(self, sentences: Sequence[str]) -> Floats:
        """The mean of the transformer's outputs."""
        threads = 1 if parent_process() else self.threads or available_cores()
        encoder, tokenizer = _encoder(self._here(), os.getpid(), threads), _tokenizer(self._here())
        # The tokenizer refuses lone surrogates.
        texts = [each.encode("utf-8", "replace").decode() for each in sentences]
        rows = [each.ids for each in tokenizer.encode_batch(texts)]
        rows = [
            row[: _MAX_TOKENS - 1] + row[-1:] if len(row) > _MAX_TOKENS else row for row in rows
        ]
        # Sentences of one length go together. With no padding, a vector is the same in any batch.
        by_length: dict[int, list[int]] = {}
        for number, row in enumerate(rows):
            by_length.setdefault(len(row), []).append(number)
        vectors = np.empty((len(rows), _token_vectors(self._here())[0].shape[1]), np.float32)
        for length, numbers in by_length.items():
            step = _BATCH_TOKENS // length
            for at in range(0, len(numbers), step):
                batch = numbers[at : at + step]
                output = encoder.forward_batch([rows[number] for number in batch])
                vectors[batch] = np.asarray(output.last_hidden_state).mean(axis=1)
        return unit(vectors)


@cache
def _remembered(identity: str) -> dict[str, Floats]:
    return {}


@cache
def _tokenizer(folder: Path) -> Any:
    return gist.read_tokenizer(folder / "tokenizer.json")


@cache
def _token_vectors(folder: Path) -> tuple[Floats, Floats]:
    vectors = np.load(folder / "vectors.npy", mmap_mode="r")
    return np.asarray(vectors), np.load(folder / "scales.npy")


@cache
def _encoder(folder: Path, process: int, threads: int) -> Any:
    """One for each process, as its threads do not survive a fork."""
    return _import_engine().Encoder(str(folder), compute_type="int8", intra_threads=threads)


_OPENED: dict[tuple[Path | None, Path], Model] = {}


def is_at_hand() -> bool:
    """Whether the default model can be opened without a download."""
    identity = f"{fetching.identity_from(fetching.FILES)}-{_LAYOUT}"
    return (_cache_folder() / identity).exists() or fetching.is_downloaded()


def open_model(
    path: str | os.PathLike[str] | None = None,
    notify: Notify | None = None,
    with_progress: bool = False,
) -> Model:
    """The default model, fetched on first use, or the one in a folder."""
    if not all(map(find_spec, LIBRARIES)):
        raise ModelError(f"--deep needs the deep extra. {how_to_install('deep')}")
    source, caches = None if path is None else Path(path).absolute(), _cache_folder()
    if (opened := _OPENED.get((source, caches))) and opened.folder.exists():
        return opened
    files = fetching.files_in(source) if source else None
    digest = fetching.identity_of(files) if files else fetching.identity_from(fetching.FILES)
    identity = f"{digest}-{_LAYOUT}"
    folder = caches / identity
    if not folder.exists():
        _import_engine()  # This fails before the download does any work.
        if notify and not files and not fetching.is_downloaded():
            notify(f"Downloading {fetching.NAME} (470 MB) from Hugging Face, this once")
        _prepare(files or fetching.download(with_progress), folder)
    _require_intact(folder)
    _OPENED[source, caches] = Model(identity, folder, source)
    return _OPENED[source, caches]
