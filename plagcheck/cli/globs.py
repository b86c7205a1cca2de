"""Wildcards in paths. A Windows shell leaves them, and `~`, for the program to expand."""

from __future__ import annotations

import os
from typing import Any

import click

from plagcheck.cli.options import PATH


def _spelled_out(path: str) -> str:
    if os.name != "nt" or os.path.lexists(path):
        return path
    return os.path.expandvars(os.path.expanduser(path))


def _matching(path: str) -> list[str]:
    """A path that exists is never a glob, and brackets are first taken as part of a name."""
    patterns = [path.replace("[", "[[]"), path] if "*" in path or "?" in path else []
    if os.name == "nt" and "[" in path:
        patterns.append(path)
    if not patterns or os.path.lexists(path):
        return [path]
    from glob import glob

    return next(filter(None, (sorted(glob(each, recursive=True)) for each in patterns)), [path])


def expand(context: click.Context, parameter: click.Parameter, value: Any) -> Any:
    """Only inputs are globs: a file to write is named exactly."""
    if not isinstance(value, str | tuple):
        return value
    paths = [_spelled_out(each) for each in ([value] if isinstance(value, str) else value)]
    if parameter.type is PATH:
        paths = [match for path in paths for match in _matching(path)]
    if isinstance(value, tuple):
        return tuple(paths)
    if len(paths) > 1:
        raise click.BadParameter(f"{value} fits {len(paths):,} files, where one is needed.")
    return paths[0]


def expanding_paths(command: click.Command) -> click.Command:
    for parameter in command.params:
        if isinstance(parameter.type, click.Path) and parameter.callback is None:
            parameter.callback = expand
    return command
