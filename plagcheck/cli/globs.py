"""Wildcards in paths, whether the shell has expanded them or has left that to the program."""

from __future__ import annotations

import os
from collections.abc import Iterator, Sequence
from dataclasses import dataclass, field
from typing import Any

import click

from plagcheck.cli.console import print_warning
from plagcheck.cli.options import PATH


def _expand_home(path: str) -> str:
    """A Windows shell leaves `~` and variables as they are."""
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
    """Expand the wildcards in a parameter's inputs. A file to write is named exactly."""
    if not isinstance(value, str | tuple):
        return value
    paths = [_expand_home(each) for each in ([value] if isinstance(value, str) else value)]
    if parameter.type is PATH:
        paths = [match for path in paths for match in _matching(path)]
    if isinstance(value, tuple):
        return tuple(paths)
    if len(paths) > 1:
        raise click.BadParameter(f"{value} fits {len(paths):,} files, where one is needed.")
    return paths[0]


@dataclass
class _Use:
    """One option on the command line: its words, its value, and the bare words that follow."""

    option: click.Option | None
    words: list[str]
    value: str | None = None
    following: list[str] = field(default_factory=list)

    @property
    def flag(self) -> str:
        return max(self.option.opts, key=len) if self.option else ""

    @property
    def paths(self) -> list[str]:
        return [self.value or "", *self.following]


def _split_uses(context: click.Context, arguments: Sequence[str]) -> Iterator[_Use]:
    options = (each for each in context.command.params if isinstance(each, click.Option))
    valued = {flag: option for option in options if not option.is_flag for flag in option.opts}
    use, words = _Use(None, []), iter(arguments)
    for word in words:
        if word == "-" or not word.startswith("-"):
            use.following.append(word)
            continue
        yield use
        flag, equals, value = word.partition("=")
        if not word.startswith("--"):  # Short flags combine, as in -pi FILE and -iFILE.
            at = next((at for at in range(1, len(word)) if f"-{word[at]}" in valued), 1)
            flag, equals, value = f"-{word[at]}", "", word[at + 1 :]
        use = _Use(valued.get(flag), [word], value)
        if word == "--":
            use.following += words
        elif use.option and not (equals or value):
            use.value = next(words, None)
            use.words += [] if use.value is None else [use.value]
    yield use


def _folder(path: str) -> str:
    return os.path.dirname(os.path.normpath(path))


def _kind(path: str) -> str:
    return "/" if os.path.isdir(path) else os.path.splitext(path)[1].lower()


def _common_start(texts: Sequence[str]) -> str:
    return os.path.commonprefix(texts)  # noqa: RUF071


def _is_sorted(paths: Sequence[str]) -> bool:
    """Shells sort by code point or by the locale, which passes over case and punctuation."""
    keys = (str, str.lower, lambda path: "".join(filter(str.isalnum, path.lower())))
    is_ascii = all(path.isascii() for path in paths)
    return not is_ascii or any(list(paths) == sorted(paths, key=key) for key in keys)


def _is_expansion(paths: Sequence[str]) -> bool:
    """Whether the paths are all that a glob such as `corpus/*` or `a/**/b*.txt` matches."""
    from glob import escape, glob

    names = [os.path.basename(os.path.normpath(path)) for path in paths]
    folders = {_folder(path) for path in paths}
    root = os.path.dirname(_common_start([os.path.join(each, "") for each in folders]))
    if len(set(paths)) < 2 or not _is_sorted(paths) or (len(folders) > 1 and not root):
        return False
    kinds = {os.path.splitext(name)[1] for name in names}
    pattern = escape(_common_start(names)) + "*"
    pattern += escape(kinds.pop()) if len(kinds) == 1 and len(set(names)) > 1 else ""
    given = set(map(os.path.normpath, paths))
    for depth in ("",) if len(folders) == 1 else ("*", "**"):
        found = glob(os.path.join(escape(root), depth, pattern), recursive=True)
        if set(map(os.path.normpath, found)) == given:
            return True
    return False


def _count_taken(use: _Use, others: Sequence[str], needed: int) -> int:
    """How many of the following paths belong to the option, and not to the command.

    `others` are the command's paths from elsewhere on the line, and `needed` is how many more
    it must have. Where a wrong guess could leave a document unchecked, this raises an error.
    """
    assert use.option
    flag, paths, first = use.flag, use.paths, use.paths[0]
    if not needed and str(use.option.metavar).endswith("..."):
        return len(use.following)
    # A shell puts a glob's matches side by side, so they are the paths up to some change of kind.
    root = _folder(first)
    in_folder = next((n for n, path in enumerate(paths) if _folder(path) != root), len(paths))
    alike = next((n for n, path in enumerate(paths) if _kind(path) != _kind(first)), len(paths))
    top = os.path.normpath(first).split(os.sep)[0] + os.sep
    in_tree = next((n for n, p in enumerate(paths) if not os.path.normpath(p).startswith(top)), 0)
    ends = {in_folder, min(alike, in_folder), in_tree, len(paths) - needed}
    sizes = sorted((n for n in ends if 2 <= n <= len(paths) - needed), reverse=True)
    size = next((n for n in sizes if _is_expansion(paths[:n])), 0)
    rest = [*others, *paths[size or in_folder :]]
    is_apart = bool(root) and all(_folder(path) != root for path in rest)
    is_like_glob = size or (in_folder in sizes and is_apart and os.path.lexists(first))
    if is_like_glob and use.option.metavar == "GLOB":
        raise click.UsageError(f"The shell expanded the pattern after {flag}. Put it in quotes.")
    if is_like_glob and not use.option.multiple:
        raise click.UsageError(f"{flag} takes one path, but {paths[1]} follows {first}. Give one.")
    if use.option.type is not PATH or not use.option.multiple:
        return 0
    if is_like_glob and not needed and (size or in_folder) == len(paths):
        return len(use.following)
    if size and needed and is_apart:
        return size - 1
    if is_like_glob or (not needed and alike > 1):
        doubtful = paths[size if size and not needed else 1]
        raise click.UsageError(
            f"It is unclear whether {doubtful} belongs to {flag}. Name the documents first, "
            f"and then give {flag} before each of its own paths or globs."
        )
    if not needed and not os.path.isdir(first):
        print_warning(f"{flag} takes only {first}. If {paths[1]} is for it too, repeat {flag}")
    return 0


def _takes_paths(option: click.Option | None) -> bool:
    return option is not None and (isinstance(option.type, click.Path) or option.metavar == "GLOB")


def assign_paths(context: click.Context, arguments: Sequence[str], min_paths: int) -> list[str]:
    """Rewrite `--against A B` as `--against A --against B`, where B is meant for the option.

    A shell turns `--against corpus/*` into many words. Click would give the option only the first,
    and check the others as suspects, so that a copy of one of them would pass as clean.
    """
    uses = list(_split_uses(context, arguments))
    if any(use.option and use.option.name in ("files_from", "pairs") for use in uses):
        min_paths = 0  # The documents are listed in a file.
    doubtful = [use for use in uses if use.following and _takes_paths(use.option)]
    # Whole globs are settled first, so that their files do not pass for the command's own paths.
    for use in sorted(doubtful, key=lambda use: not _is_expansion(use.paths)):
        others = [path for each in uses if each is not use for path in each.following]
        for _ in range(_count_taken(use, others, max(min_paths - len(others), 0))):
            use.words += [use.flag, use.following.pop(0)]
    return [word for use in uses for word in (*use.words, *use.following)]
