"""Temporary folders. They hold users' texts, so the next run clears those of a killed one."""

from __future__ import annotations

import os
import shutil
import sys
from collections.abc import Iterator
from contextlib import contextmanager, suppress
from pathlib import Path

_PREFIX, _OWNER = ".plagcheck-", "owner.lock"


def try_lock(descriptor: int) -> bool:
    """Lock an open file unless another process has. The system unlocks it if its holder dies."""
    try:
        if sys.platform == "win32":
            import msvcrt

            msvcrt.locking(descriptor, msvcrt.LK_NBLCK, 1)
        else:
            import fcntl

            fcntl.flock(descriptor, fcntl.LOCK_EX | fcntl.LOCK_NB)
    except (BlockingIOError, PermissionError):
        return False
    return True


def _machine() -> bytes:
    return (os.environ["COMPUTERNAME"] if sys.platform == "win32" else os.uname().nodename).encode()


def _is_abandoned(folder: Path) -> bool:
    """Its owner names its machine only once it has the lock, which may not reach other machines."""
    with suppress(OSError), open(folder / _OWNER, "r+b", buffering=0) as owner:
        is_ours = owner.read() == _machine()
        owner.seek(0)
        return is_ours and try_lock(owner.fileno())
    return False


@contextmanager
def scratch_folder(parent: str | None = None) -> Iterator[Path]:
    """A private folder in `parent`, or in the system's temporary one, removed at the end."""
    from tempfile import TemporaryDirectory, gettempdir

    with suppress(OSError):
        for folder in filter(_is_abandoned, Path(parent or gettempdir()).glob(f"{_PREFIX}*")):
            shutil.rmtree(folder, ignore_errors=True)
    with (
        TemporaryDirectory(prefix=_PREFIX, dir=parent, ignore_cleanup_errors=True) as name,
        open(Path(name, _OWNER), "wb", buffering=0) as owner,
    ):
        with suppress(OSError):  # Without locks, the folder is never taken for abandoned.
            if try_lock(owner.fileno()):
                owner.write(_machine())
        yield Path(name)
