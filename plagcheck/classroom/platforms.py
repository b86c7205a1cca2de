"""How Moodle, Canvas and Blackboard name the files of a download."""

from __future__ import annotations

import re
from collections import defaultdict
from collections.abc import Iterable, Iterator, Sequence
from dataclasses import dataclass

from plagcheck.classroom.names import shared_parts

# A folder, or the start of a file's name in the flat form. The default team has no id.
_MOODLE = re.compile(r"(?P<name>.+?)(?:_(?P<id>\d+))?_assignsubmission_[a-z]")
# An upload, a typed answer or a link. Anonymous marking gives a code for the name and the id.
_CANVAS = re.compile(
    r"(?:(?:LATE_)?anon_(?P<code>[A-Za-z0-9]{5})|(?P<name>.+?)_(?:(?:LATE|late)_)?(?P<id>[1-9]\d*))"
    r"_(?:(?P<file>[1-9]\d*)_.|(?:text|link)\.html$)"
)
# ASSIGNMENT_USER_attempt_TIME, and then _FILE for an upload or .txt for the receipt.
_BLACKBOARD = re.compile(
    r"(?P<prefix>.+?_.+?)_(?:attempt|intento|poging|tentativ[aeo]|versuch)"
    r"_\d{4}(?:-\d\d){5}(?:(?P<receipt>\.txt$)|_)",
    re.IGNORECASE,
)


@dataclass(frozen=True)
class Account:
    """A student or a team on a platform. `id` tells two of one name apart."""

    name: str
    id: str = ""


def is_blackboard_receipt(path: str) -> bool:
    found = _BLACKBOARD.match(path.rpartition("/")[2])
    return bool(found and found["receipt"])


def is_canvas_link(path: str) -> bool:
    """A page that only leads to the address that a student handed in."""
    found = _CANVAS.match(path.rpartition("/")[2])
    return bool(found and not found["file"] and path.endswith("_link.html"))


def _outermost(pattern: re.Pattern[str], paths: Iterable[str]) -> dict[str, re.Match[str]]:
    """The platform names the outermost part that fits. A student names all that is inside it."""
    parts = ((path, path.split("/")) for path in paths if path.count("_") > 1)
    fits = ((path, next(filter(None, map(pattern.match, each)), None)) for path, each in parts)
    return {path: found for path, found in fits if found}


def _moodle(paths: Sequence[str]) -> Iterator[tuple[str, Account]]:
    for path, found in _outermost(_MOODLE, paths).items():
        yield path, Account(found["name"], found["id"] or "")


def _blackboard(paths: Sequence[str]) -> Iterator[tuple[str, Account]]:
    """Both the assignment and the user may hold a `_`. The assignment is what all files share."""
    parts = {p: found["prefix"].split("_") for p, found in _outermost(_BLACKBOARD, paths).items()}
    shared = max(1, shared_parts(parts.values()))
    for path, each in parts.items():
        user = "_".join(each[shared:])
        yield path, Account(user, user)


def _canvas_account(found: re.Match[str]) -> Account:
    code = found["code"]
    return Account(f"Anonymous {code}", code) if code else Account(found["name"], found["id"])


def _is_canvas_folder(fits: Sequence[re.Match[str]], entries: int) -> bool:
    """Other files have such names too, as minutes_2025_11_draft.txt does, and must still pair.

    In a download most files fit, an id has one name, few ids share a name, and none is a year.
    """
    accounts = set(map(_canvas_account, fits))
    names, ids = {each.name for each in accounts}, {each.id for each in accounts}
    dates = (re.fullmatch(r"(19|20)\d\d(\d{4})?_\d\d?", f"{m['id']}_{m['file']}") for m in fits)
    return (
        2 * len({found.string for found in fits}) >= entries
        and len(ids) == len(accounts)
        and 2 * len(names) > max(2, len(ids))
        and not all(dates)
    )


def _canvas(paths: Sequence[str]) -> Iterator[tuple[str, Account]]:
    folders: dict[str, dict[str, re.Match[str]]] = defaultdict(dict)
    for path, found in _outermost(_CANVAS, paths).items():
        folders[path[: f"/{path}".index(f"/{found.string}")]][path] = found
    entries: dict[str, set[str]] = defaultdict(set)
    for path in paths if folders else ():
        folder = ""
        for part in path.split("/"):
            entries[folder].add(part)
            folder += part + "/"
    for folder, fits in folders.items():
        if _is_canvas_folder(list(fits.values()), len(entries[folder])):
            yield from ((path, _canvas_account(found)) for path, found in fits.items())


def platform_accounts(paths: Iterable[str]) -> dict[str, Account]:
    """The account behind each of the paths that a platform has named."""
    accounts: dict[str, Account] = {}
    rest = list(paths)
    for platform in (_moodle, _blackboard, _canvas):
        accounts.update(platform(rest))
        rest = [path for path in rest if path not in accounts]
    return accounts


def platform_author(path: str) -> str | None:
    """Whose file this may be, going by one path alone. It errs towards naming someone."""
    if account := platform_accounts([path]).get(path):
        return account.name
    found = _outermost(_CANVAS, [path]).get(path)
    return _canvas_account(found).name if found else None
