"""Finding the folders that each hold one author's work, at whatever depth they lie."""

from __future__ import annotations

import os
import re
import zipfile
from collections import Counter
from collections.abc import Iterable, Iterator, Mapping, Sequence
from dataclasses import dataclass, field
from functools import cached_property, partial
from statistics import median
from typing import NamedTuple

from plagcheck.classroom.people import (
    has_id,
    has_long_id,
    most,
    names_by_id,
    names_someone,
    names_work,
    numbers_work,
)
from plagcheck.classroom.versions import folder_name, has_time, stem_of, without_version, words_of
from plagcheck.index.catalog import file_behind
from plagcheck.readers.choosing import is_hidden
from plagcheck.readers.languages import language_of
from plagcheck.readers.recognition import format_by_name

_BUILD_FILE = re.compile(
    r"src|pom\.xml|build\.(?:gradle(?:\.kts)?|xml|sbt)|package\.json|makefile|cmakelists\.txt"
    r"|pyproject\.toml|cargo\.toml|go\.mod|gemfile|rakefile|composer\.json|\.github|.*\.(?:sln|csproj|rproj|cabal)"
)
_ENTRY_POINT = re.compile(r"(?:main|app|index|program|solution)\.\w+")
_MAX_FILES = 8
"""A folder with more files side by side is taken for a class, unless they make one program."""
_FEW_FILES = 3
"""A folder with a person's name may hold this many, however few such folders there are."""
_TASK_SHARE = 0.2
"""It may hold any number, if over this share of the names in it are also in a sibling."""


@dataclass
class _Folder:
    name: str = ""
    path: str = ""  # with a closing slash, except for the root
    folders: dict[str, _Folder] = field(default_factory=dict)
    files: dict[str, str] = field(default_factory=dict)  # the path of each, by its name

    def walk(self) -> Iterator[str]:
        yield from self.files.values()
        for folder in self.folders.values():
            yield from folder.walk()

    @cached_property
    def work(self) -> list[str]:
        """The files below that may be someone's writing or program, from here on."""
        own = [name for name in self.files if _is_work(name)]
        return own + [f"{name}/{each}" for name, f in self.folders.items() for each in f.work]

    @cached_property
    def chain(self) -> list[_Folder]:
        """This folder, and those that it merely wraps."""
        inner = [each for each in self.folders.values() if each.work]
        is_wrapper = len(inner) == 1 and len(inner[0].work) == len(self.work)
        return [self, *inner[0].chain] if is_wrapper else [self]

    @cached_property
    def width(self) -> int:
        """How many people's work could lie side by side in it, at any depth."""
        names = {stem_of(name) for name in self.files if _is_work(name)}
        names |= {each.name for each in self.folders.values() if each.work}
        here = len(
            {without_version(name) for name in names if numbers_work(name) or not names_work(name)}
        )
        return max([here, *(each.width for each in self.folders.values())])

    @cached_property
    def shape(self) -> set[str]:
        """The names in it, without what differs from author to author."""
        own = set(words_of(self.name))
        parts = {part for each in self.chain for part in (*each.files, *each.folders)}
        parts |= {path.rpartition("/")[2] for path in self.work}
        bare = (words_of(without_version(stem_of(part))) for part in parts if part[:1] != ".")
        return {" ".join(word for word in words if word not in own) for words in bare}

    @property
    def inner(self) -> list[_Folder]:
        """The folders with work that lie side by side in it."""
        return [each for each in self.chain[-1].folders.values() if each.work]

    def has(self, name: re.Pattern[str]) -> bool:
        entries = (entry for each in self.chain for entry in (*each.files, *each.folders))
        return any(name.fullmatch(entry.lower()) for entry in entries)

    @cached_property
    def programs(self) -> list[str]:
        return [self.path + each for each in self.work if language_of(each)]

    @cached_property
    def is_project(self) -> bool:
        """Whether it is the top of a program, and not a class with a build file of its own."""
        if not self.programs or not (self.has(_BUILD_FILE) or self.has(_ENTRY_POINT)):
            return False
        inner = (each for each in self.chain[-1].folders.values() if not names_work(each.name))
        return sum(each.is_project for each in inner) < 3 or "src" in self.folders


class SubmissionFolder(NamedTuple):
    """`parent` holds it beside the others. Without `is_sure`, it could hold several people's work.

    With `is_joined`, another folder has the same author, since their names differ by a version.
    """

    parent: str
    author: str
    paths: list[str]
    is_sure: bool
    is_joined: bool


def _is_work(name: str) -> bool:
    is_read = language_of(name) or format_by_name(name) not in (None, "image", "unsupported")
    return bool(is_read) and not name.startswith(".")


def _tree(paths: Iterable[str]) -> _Folder:
    root = _Folder()
    for path in paths:
        folder, (*parents, name) = root, path.split("/")
        for part in parents:
            if part not in folder.folders:
                folder.folders[part] = _Folder(folder_name(part), f"{folder.path}{part}/")
            folder = folder.folders[part]
        folder.files[name] = path
    return root


class _Repositories:
    """Knows which folders hold `.git`, which reading passes over without naming it."""

    def __init__(self) -> None:
        self._in_archives: dict[str, set[str]] = {}

    def holds(self, folder: _Folder) -> bool:
        return any(self._has_git(each.path) for each in folder.chain)

    def _has_git(self, path: str) -> bool:
        if (archive := file_behind(path.rstrip("/"))) is None:
            return os.path.exists(f"{path}.git")
        if archive not in self._in_archives:
            try:
                with zipfile.ZipFile(archive) as listing:
                    names = [f"{archive}/{name}/" for name in listing.namelist()]
            except (OSError, ValueError, NotImplementedError, zipfile.BadZipFile):
                names = []
            self._in_archives[archive] = {
                n[: n.index("/.git/") + 1] for n in names if "/.git/" in n
            }
        return path in self._in_archives[archive]


def _is_one_program(folder: _Folder, texts: Mapping[str, str]) -> bool:
    """The files of one program name each other, as those of a class do not."""
    stems = {path: stem_of(path.rpartition("/")[2]) for path in folder.programs[:100]}
    words = {path: set(re.findall(r"[^\W\d]\w{2,}", texts.get(path, ""))) for path in stems}
    named = sum(
        any(s in words[other] for other in stems if stems[other] != s) for s in stems.values()
    )
    return 3 * named > len(stems) and 2 * len(set(stems.values())) > len(stems)


def _has_exercises(folder: _Folder) -> bool:
    """The files of one student's exercises have different names, where a class repeats a few."""
    files = [path.rpartition("/")[2] for path in folder.work]
    return 3 * len(set(files)) > 2 * len(files)


def _share_tasks(siblings: Sequence[_Folder]) -> bool:
    """Students give their exercises the same names, where each tutor has other students."""
    names = [
        {name.replace(" ", "") for name in each.shape if not names_work(name)} for each in siblings
    ]
    spread = Counter(name for own in names for name in own if name.isalpha())
    return most(_TASK_SHARE * len(own) < sum(spread[name] > 1 for name in own) for own in names)


def _are_submissions(siblings: Sequence[_Folder], texts: Mapping[str, str]) -> bool:
    """Of two levels that may be the authors, the one with more names is taken.

    So three folders of thirty essays are classes, though the essays have the same names in each.
    """
    if most(each.is_project for each in siblings):
        return True
    spread = Counter(name for each in siblings for name in each.shape)
    are_alike = most(any(2 * spread[name] > len(siblings) for name in f.shape) for f in siblings)
    are_people = most(names_someone(each.name) for each in siblings)
    are_programs = most(bool(each.programs) for each in siblings)
    width = median(each.width for each in siblings)
    has_exercises = are_programs and width <= _MAX_FILES and most(map(_has_exercises, siblings))
    # Without subfolders, `tides/ann.py` beside `moon/ann.py` would look the same.
    has_exercises &= width < len(siblings) or any(each.inner for each in siblings)
    if (are_people or has_exercises) and len(siblings) > _FEW_FILES and _share_tasks(siblings):
        return True
    inner = [folder for each in siblings for folder in each.inner]
    repeats = Counter(each.name for each in inner)
    # Each section has other students, whose folders are alike in their turn.
    are_others = most(repeats[f.name] == 1 and not names_work(f.name) for f in inner)
    may_be_sections = are_others and not are_people and len(inner) >= 2 * len(siblings)
    if may_be_sections and _are_submissions(inner, texts):
        return False
    is_narrow = width < min(len(siblings), _MAX_FILES + 1) or (are_people and width <= _FEW_FILES)
    if is_narrow and (are_alike or are_people or most(len(f.work) == 1 for f in siblings)):
        return True
    return are_programs and most(map(partial(_is_one_program, texts=texts), siblings))


def _holds_a_class(folder: _Folder, siblings: int, texts: Mapping[str, str]) -> bool:
    """The programs of a whole class name each other's files too, as each has a `Book`."""
    is_wide = len(folder.inner) > max(_MAX_FILES, siblings)
    return is_wide and _are_submissions(folder.inner, texts)


def _author_names(folders: Sequence[_Folder]) -> dict[str, str]:
    """By each folder's path. Versions of one name are joined, unless most folders have it."""
    by_id = names_by_id(each.name for each in folders)
    bare = {each.path: by_id.get(each.name) or without_version(each.name) for each in folders}
    uses = Counter(bare.values())
    limit = min(len(folders) - 1, max(_FEW_FILES, len(folders) / 2))
    names = {each.path: each.name for each in folders}
    return names | {p: n for p, n in bare.items() if uses[n] <= limit and not names_work(n)}


def _find(
    parent: _Folder, texts: Mapping[str, str], repositories: _Repositories
) -> Iterator[SubmissionFolder]:
    folders = [each for name, each in parent.folders.items() if not is_hidden(name)]
    siblings = [each for each in folders if each.work]
    cloned = {each.path for each in siblings if len(siblings) > 1 and repositories.holds(each)}
    # A teacher may keep each year's class in a repository too.
    cloned -= {each.path for each in siblings if names_work(each.name) and each.width > _MAX_FILES}
    cloned = cloned if len(cloned) > 1 else set()
    numbered = {f.path for f in siblings if numbers_work(f.name) or has_time(f.name)}
    numbered = numbered if len(numbered) > _FEW_FILES else set()
    named = [
        f for f in siblings if f.path in cloned or f.path in numbered or not names_work(f.name)
    ]
    is_class = len(named) > max(1, len(siblings) / 2) and (
        2 * len(cloned) > len(named) or _are_submissions(named, texts)
    )
    authors = _author_names(folders) if is_class or cloned else {}
    uses = Counter(authors.values())
    max_width = max(_MAX_FILES, 3 * median(each.width for each in named)) if is_class else 0
    for each in folders:
        is_program = is_class and _is_one_program(each, texts)
        # A folder for the late work of several students may lie beside those of one each.
        may_be_one = each.path in numbered or not names_work(each.name)
        may_be_one &= each.width <= max_width or is_program or has_id(each.name)
        if is_class and may_be_one and not names_someone(each.name):
            may_be_one &= not _holds_a_class(each, len(siblings), texts)
        if each.path not in cloned and not (is_class and (each.is_project or may_be_one)):
            yield from _find(each, texts, repositories)
            continue
        author, is_joined = authors[each.path], uses[authors[each.path]] > 1
        is_built = is_program or (each.is_project and each.has(_BUILD_FILE))
        is_sure = each.path in cloned or (is_built and len(named) > 2)
        is_sure = (is_sure and not is_joined) or (has_long_id(author) and len(named) > _FEW_FILES)
        yield SubmissionFolder(parent.path, author, list(each.walk()), is_sure, is_joined)


def find_submission_folders(
    paths: Iterable[str], texts: Mapping[str, str]
) -> list[SubmissionFolder]:
    """Siblings that are alike inside or hold `.git`. `texts` has the files that were read."""
    return list(_find(_tree(paths), texts, _Repositories()))
