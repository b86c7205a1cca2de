"""Wildcards in paths, whether the shell has expanded them or has left that to the program."""

from __future__ import annotations

import os
from collections.abc import Callable, Iterator, Sequence
from contextlib import suppress
from dataclasses import dataclass, field
from itertools import takewhile
from typing import Any

import click

from plagcheck.cli.console import print_status, print_warning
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
    """One option on the command line: its words, its value, and the bare words that follow.

    `remark` tells the user that the option took some of those.
    """

    option: click.Option | None
    words: list[str]
    value: str | None = None
    following: list[str] = field(default_factory=list)
    remark: str = ""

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


def _is_expansion(paths: Sequence[str], *, whole: bool = False) -> bool:
    """Whether the paths are all that a glob such as `corpus/*` or `a/**/b*.txt` matches.

    With `whole`, the glob must be `*` or `*.ext`. Any two names may begin alike by chance.
    """
    from glob import escape, glob

    names = [os.path.basename(os.path.normpath(path)) for path in paths]
    folders = {_folder(path) for path in paths}
    root = os.path.dirname(_common_start([os.path.join(each, "") for each in folders]))
    if len(set(paths)) < 2 or not _is_sorted(paths) or (len(folders) > 1 and not root):
        return False
    if len({path.count(os.sep) for path in paths}) > 1 and any(map(os.path.isdir, paths)):
        return False  # a folder, and then a file that lies deeper
    kinds = {os.path.splitext(name)[1] for name in names}
    pattern = "*" if whole else escape(_common_start(names)) + "*"
    pattern += escape(kinds.pop()) if len(kinds) == 1 and len(set(names)) > 1 else ""
    given = set(map(os.path.normpath, paths))
    for depth in ("",) if len(folders) == 1 else ("*", "**"):
        found = glob(os.path.join(escape(root), depth, pattern), recursive=True)
        if set(map(os.path.normpath, found)) == given:
            return True
    return False


def _count_leading(test: Callable[[str], object], paths: Sequence[str]) -> int:
    return sum(1 for _ in takewhile(test, paths))


def _glob_size(paths: Sequence[str], *, whole: bool = False) -> int:
    """How many of the first paths are all that some glob matches, or 0."""
    # A shell puts a glob's matches side by side, so they are the paths up to some change of kind.
    first = paths[0]
    top = os.path.normpath(first).split(os.sep)[0] + os.sep
    in_folder = _count_leading(lambda path: _folder(path) == _folder(first), paths)
    alike = _count_leading(lambda path: _kind(path) == _kind(first), paths)
    in_tree = _count_leading(lambda path: os.path.normpath(path).startswith(top), paths)
    sizes = sorted({in_folder, min(alike, in_folder), in_tree, len(paths)}, reverse=True)
    return next((size for size in sizes if _is_expansion(paths[:size], whole=whole)), 0)


def _is_index(path: str) -> bool:
    from plagcheck.core.storage.container import MAGIC

    with suppress(OSError):
        if os.path.isdir(path):
            shown = [name for name in os.listdir(path) if not name.startswith(".")]
            return bool(shown) and all(name.endswith(".plag") for name in shown)
        if os.path.isfile(path):
            with open(path, "rb") as stream:
                return stream.read(len(MAGIC)) == MAGIC or path.endswith(".plag")
    return False


def _named(paths: Sequence[str]) -> str:
    return ", ".join(paths[:3]) + (f" and {len(paths) - 3:,} more" if len(paths) > 3 else "")


def _take(use: _Use, count: int) -> None:
    for _ in range(count):
        use.words += [use.flag, use.following.pop(0)]


def _require_one(use: _Use, paths: Sequence[str]) -> None:
    """Refuse a glob that the shell expanded after an option that takes one path or a pattern."""
    from plagcheck.readers.overwriting import is_report

    assert use.option
    if use.option.metavar == "GLOB" and _glob_size(paths):
        raise click.UsageError(
            f"The shell expanded the pattern after {use.flag}. Put it in quotes."
        )
    if _glob_size(paths, whole=True) and not is_report(paths[0]):
        raise click.UsageError(
            f"{use.flag} takes one path, but {paths[1]} follows {paths[0]}. Give one."
        )


def _assign(use: _Use, others: Sequence[str], needed: int, *, can_be_both: bool) -> None:
    """Give the option those of the following paths that are meant for it.

    `others` are the command's paths from elsewhere on the line, and `needed` is how many more it
    must have. A path in doubt stays a document, so that it is checked. With `can_be_both` it is a
    source too, so that a copy of it is found.
    """
    assert use.option
    flag, first = use.flag, use.paths[0]
    paths = use.paths[: max(len(use.paths) - needed, 1)]
    if use.option.type is not PATH or not use.option.multiple:
        return _require_one(use, paths)
    if not needed and str(use.option.metavar).endswith("..."):
        return _take(use, len(use.following))
    if use.option.name == "index":
        return _take(use, _count_leading(_is_index, paths[1:]))

    def is_apart(size: int) -> bool:
        """Whether the first paths have a folder that none of the documents lies in."""
        rest = [*others, *use.paths[size:]]
        return bool(_folder(first)) and all(_folder(path) != _folder(first) for path in rest)

    def is_beside(path: str) -> bool:
        return _folder(path) == _folder(first) and os.path.isdir(path) == os.path.isdir(first)

    size = _glob_size(paths, whole=True)
    # Nobody names one document twice, so a repeated name comes from a glob.
    if size and (is_apart(size) or set(others) & set(paths[:size])):
        use.remark = f"{flag} takes all {size:,} of {_named(paths[:size])}."
        return _take(use, size - 1)
    beside = _count_leading(is_beside, paths)
    # Any sorted names may come from a glob, as from `[ab]*`, and any in one folder from braces.
    is_like_glob = is_apart(beside) or (not needed and _is_sorted(paths[:beside]))
    doubtful = paths[1 : max(_glob_size(paths), beside if is_like_glob else 0)]
    if doubtful and can_be_both:
        use.words += ["--skip-self", *(word for path in doubtful for word in (flag, path))]
        print_warning(
            f"took {_named(doubtful)} both to check and to check against, since either may be "
            f"meant. Name the documents before {flag}, and repeat {flag} for each source"
        )
    elif doubtful or (not needed and not os.path.isdir(first)):
        print_warning(
            f"{flag} takes only {first}, so took {_named(doubtful or paths[1:])} to check. "
            f"To give it more, repeat {flag}"
        )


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
        can_be_both = (context.command.name, use.flag) == ("check", "--against")
        _assign(use, others, max(min_paths - len(others), 0), can_be_both=can_be_both)
    if not {"-q", "--quiet"} & set(arguments):
        for remark in filter(None, (use.remark for use in uses)):
            print_status(remark)
    return [word for use in uses for word in (*use.words, *use.following)]
