"""A folder of index files, which changes as one: a manifest says which of them are current."""

from __future__ import annotations

import re
from collections.abc import Sequence
from contextlib import suppress
from dataclasses import dataclass
from pathlib import Path

from plagcheck.core.storage.atomic import move, publish
from plagcheck.core.storage.container import INDEX, Container, require_replaceable, write_container
from plagcheck.errors import SavedFileError

MANIFEST = ".manifest"
_SHARD = re.compile(r"shard-\d+-[0-9a-f]{16}\.plag")


@dataclass(frozen=True)
class Manifest:
    """`fpr` is the rate asked of the whole folder, of which a shard may have only a share."""

    names: list[str]
    shard_size: int
    fpr: float


def read_manifest(folder: Path) -> Manifest | None:
    if not (folder / MANIFEST).exists():
        return None
    container = Container(folder / MANIFEST, INDEX)
    with container.interpreting():
        meta = container.meta
        manifest = Manifest(list(meta["shards"]), int(meta["shard_size"]), float(meta["fpr"]))
        if not all(map(_SHARD.fullmatch, manifest.names)):
            raise container.damaged()
    return manifest


def unlisted_files(folder: Path) -> list[Path]:
    """Index files that someone put in the folder by hand."""
    found = sorted(folder.glob("*.[pP][lL][aA][gG]"))
    if (folder / MANIFEST).exists():
        return [path for path in found if not _SHARD.fullmatch(path.name)]
    return found


def files_of(path: Path) -> list[Path]:
    if not path.is_dir():
        return [path]
    manifest = read_manifest(path)
    files = [path / name for name in (manifest.names if manifest else [])] + unlisted_files(path)
    if not files:
        raise SavedFileError(f"{path} is a folder with no index files in it. {INDEX.remedy}")
    return files


def require_replaceable_folder(folder: Path) -> None:
    if not folder.exists():
        return
    if not folder.is_dir():
        raise SavedFileError(f"{folder} is a file, and shards need a folder. Choose another name")
    if any(folder.iterdir()) and (unlisted_files(folder) or not (folder / MANIFEST).exists()):
        raise SavedFileError(
            f"{folder} holds files that are not its shards, so it is left alone. "
            "Choose another name"
        )
    require_replaceable(folder / MANIFEST, INDEX)


def is_shard(path: Path) -> bool:
    return bool(_SHARD.fullmatch(path.name)) and (path.parent / MANIFEST).exists()


def require_as_named(file: Container) -> None:
    """Refuse a shard whose contents are not those that its name stands for."""
    if not file.path.stem.endswith(file.identity) and is_shard(file.path):
        raise file.damaged()


def require_no_shard(path: Path) -> None:
    """Refuse to change one shard of a folder, since the lock is held on the whole folder."""
    if is_shard(path):
        raise SavedFileError(f"{path} is one shard. Name its folder with --index")


def publish_folder(
    files: Sequence[Path], shard_size: int, fpr: float, target: Path, scratch: Path
) -> None:
    """Make `files` the folder's shards. Those in `scratch` are new; the others are in place."""
    is_new = not (target / MANIFEST).exists()
    folder = scratch / "folder" if is_new else target
    folder.mkdir(exist_ok=True)
    names = []
    for number, file in enumerate(files):
        name = file.name
        if file.parent == scratch:
            # A name follows from the contents, so it never replaces a shard that is in use.
            name = f"shard-{number:04d}-{Container(file, INDEX).identity}.plag"
            publish(file, folder / name)
        names.append(name)
    with write_container(scratch / MANIFEST, INDEX) as writer:
        writer.meta |= {"shards": names, "shard_size": shard_size, "fpr": fpr}
    publish(scratch / MANIFEST, folder / MANIFEST)
    if is_new:
        with suppress(FileNotFoundError):
            target.resolve().rmdir()
        move(folder, target.resolve())
    clear_stale(target)


def clear_stale(folder: Path) -> None:
    """Delete shards that were replaced, or that a crashed writer never listed."""
    manifest = read_manifest(folder)
    if manifest is None:
        return
    for path in set(folder.iterdir()) - {folder / name for name in manifest.names}:
        if _SHARD.fullmatch(path.name):
            with suppress(OSError):
                path.unlink()
