"""Replacing a file so that a crash or a second writer leaves the old one or the new one."""

from __future__ import annotations

import errno
import os
import shutil
import sys
import time
from collections.abc import Iterator
from contextlib import contextmanager, suppress
from pathlib import Path

from plagcheck.errors import PlagcheckError, cause_of, is_closed_pipe
from plagcheck.parallel.scratch import try_lock

LOCK_WAIT_SECONDS = 30.0


def _acquire(lock: Path, target: Path) -> int:
    deadline = time.monotonic() + LOCK_WAIT_SECONDS
    while True:
        descriptor = os.open(lock, os.O_RDWR | os.O_CREAT, 0o666)
        # The holder deletes the lock file as it leaves, and a lock on a deleted file is void.
        with suppress(FileNotFoundError):
            if try_lock(descriptor) and os.path.samestat(os.fstat(descriptor), lock.stat()):
                return descriptor
        os.close(descriptor)
        if time.monotonic() > deadline:
            raise PlagcheckError(f"another process is writing {target}. Try again when it is done")
        time.sleep(0.05)


def _release(lock: Path, descriptor: int) -> None:
    if sys.platform == "win32":  # Windows cannot delete an open file.
        os.close(descriptor)
    with suppress(OSError):
        lock.unlink()
    if sys.platform != "win32":
        os.close(descriptor)


@contextmanager
def workspace(target: Path) -> Iterator[Path]:
    """The sole right to write `target`, and an empty scratch folder beside it.

    The system drops the lock when its holder dies, so whatever the folder holds on entry
    was left by a crash.
    """
    real = Path(os.path.realpath(target))
    lock, scratch = (real.parent / f".{real.name}.{suffix}" for suffix in ("lock", "tmp"))
    with naming_write_errors(target):
        real.parent.mkdir(parents=True, exist_ok=True)
        descriptor = _acquire(lock, target)
        try:
            shutil.rmtree(scratch, ignore_errors=True)
            scratch.mkdir(exist_ok=True)
            yield scratch
        finally:
            shutil.rmtree(scratch, ignore_errors=True)
            _release(lock, descriptor)


@contextmanager
def naming_write_errors(target: Path | str) -> Iterator[None]:
    """Turn a failure of the system within the block into an error that names the target."""
    try:
        yield
    except OSError as error:
        if is_closed_pipe(error):
            raise
        raise PlagcheckError(f"cannot write {target}: {_explained(error)}") from error


def _explained(error: OSError) -> str:
    if error.errno in (errno.ENOSPC, errno.EDQUOT, errno.EFBIG):
        return f"{cause_of(error)}. Free some space, or write to another disk"
    if isinstance(error, FileExistsError | NotADirectoryError):
        return "a file stands where its folder should be. Choose another place"
    return f"{cause_of(error)}. Choose another place"


def publish(draft: Path, target: Path) -> None:
    """Sync a finished file, then move it over the target, whose permissions it keeps."""
    target = target.resolve()
    with draft.open("r+b") as stream:
        os.fsync(stream.fileno())
    with suppress(FileNotFoundError):
        shutil.copymode(target, draft)
    move(draft, target)


def move(source: Path, target: Path) -> None:
    """Rename, so that the new name survives a power cut."""
    os.replace(source, target)
    with suppress(OSError):  # not every system can sync a folder
        folder = os.open(target.parent, os.O_RDONLY)
        try:
            os.fsync(folder)
        finally:
            os.close(folder)
