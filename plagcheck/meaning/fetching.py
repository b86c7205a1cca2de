"""Getting the sentence model's published files: from Hugging Face, or from a folder."""

from __future__ import annotations

import hashlib
import logging
import re
from pathlib import Path

from plagcheck.errors import ModelError, cause_of

NAME = "sentence-transformers/paraphrase-multilingual-MiniLM-L12-v2"
# The SHA-256 of each file, so that a changed or damaged download is never used.
FILES = {
    "config.json": "6300193cb75e01cf80c96decef7187dfb33094d97cc1490b7ead6ff134476e4e",
    "tokenizer.json": "2c3387be76557bd40970cec13153b3bbf80407865484b209e655e5e4729076b8",
    "model.safetensors": "eaa086f0ffee582aeb45b36e34cdd1fe2d6de2bef61f8a559a1bbc9bd955917b",
}
_REVISION = "e8f8c211226b894fcb81acc59f3b34ba3efd5f42"
_OFFLINE = "Run the command again with a connection, or pass a copy of the model with --model PATH"


def identity_from(digests: dict[str, str]) -> str:
    return hashlib.sha256(" ".join(digests[name] for name in FILES).encode()).hexdigest()[:24]


def _digest(path: Path) -> str:
    with path.open("rb") as file:
        return hashlib.file_digest(file, "sha256").hexdigest()


def files_in(folder: Path) -> dict[str, Path]:
    if missing := [name for name in FILES if not (folder / name).is_file()]:
        raise ModelError(
            f"{folder} is no model's folder: it lacks {missing[0]}. "
            f"Copy {', '.join(FILES)} of {NAME} into it"
        )
    return {name: folder / name for name in FILES}


def identity_of(files: dict[str, Path]) -> str:
    return identity_from({name: _digest(path) for name, path in files.items()})


def _cached(name: str) -> Path | None:
    from huggingface_hub import try_to_load_from_cache

    found = try_to_load_from_cache(NAME, name, revision=_REVISION)
    return Path(found) if isinstance(found, str) else None


def is_downloaded() -> bool:
    return all(map(_cached, FILES))


def download(with_progress: bool) -> dict[str, Path]:
    """The default model's files, verified. Only those that the hub's cache lacks are fetched."""
    import huggingface_hub
    from huggingface_hub import utils

    logging.getLogger("huggingface_hub").setLevel(logging.ERROR)
    if not with_progress:
        utils.disable_progress_bars()  # type: ignore[attr-defined]
    files = {}
    for name, digest in FILES.items():
        try:
            path = _cached(name) or huggingface_hub.hf_hub_download(NAME, name, revision=_REVISION)
        except Exception as error:  # the hub's client raises those of its HTTP library too
            cause = re.sub(r"https?://\S+", "the hub", cause_of(error.__cause__ or error))
            cause = cause.partition(". ")[0][:160]
            raise ModelError(f"cannot download {name} of {NAME}: {cause}. {_OFFLINE}") from error
        files[name] = Path(path)
        if _digest(files[name]) != digest:
            raise ModelError(
                f"{files[name].resolve()} is damaged. Delete it, and run the command again"
            )
    return files
