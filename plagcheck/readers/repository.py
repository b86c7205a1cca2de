"""The Git repository around the current folder, if there is one."""

from __future__ import annotations

import os
from collections.abc import Sequence
from pathlib import Path

_NAMES_PER_CALL = 100  # a command line has a limited length


def top_folder() -> str:
    """The top of the repository, or else the current folder."""
    here = Path.cwd()
    return str(next((up for up in (here, *here.parents) if os.path.exists(up / ".git")), here))


def named_from(top: str, path: str) -> str:
    """One spelling for a path: from `top` if it lies there, else in full."""
    return os.path.abspath(path).removeprefix(os.path.join(top, "")).replace(os.sep, "/")


def _git(*arguments: str) -> set[str]:
    import subprocess

    try:
        done = subprocess.run(
            ["git", "--literal-pathspecs", *arguments],
            stdin=subprocess.DEVNULL,
            capture_output=True,
        )
    except OSError:
        return set()
    return set(map(os.fsdecode, done.stdout.split(b"\0")))


def deleted_among(missing: Sequence[str]) -> set[str]:
    """The missing files that Git once tracked. A sparse checkout's absent files are not deleted."""
    here, deleted = os.getcwd(), set[str]()
    for at in range(0, len(missing), _NAMES_PER_CALL):
        paths = missing[at : at + _NAMES_PER_CALL]
        staged = _git("ls-files", "-t", "-z", "--", *paths)
        past = _git(
            *("log", "--all", "--root", "--no-renames", "--no-show-signature", "--relative"),
            *("--format=", "--name-only", "-z", "--", *paths),
        )
        for path in paths:
            name = named_from(here, path)
            if f"H {name}" in staged or (name in past and f"S {name}" not in staged):
                deleted.add(path)
    return deleted
