"""How each course platform names the files of a download."""

from __future__ import annotations

import re
from collections import Counter
from collections.abc import Callable
from dataclasses import dataclass

from plagcheck.classroom.people import is_full_name, is_name, most, names_work

GRADESCOPE_METADATA = "submission_metadata.yml"

_YEAR = r"(?:19|20)\d\d"
_BLACKBOARD_ATTEMPT = re.compile(r"attempt|intento|poging|tentativ[aeo]|versuch", re.IGNORECASE)
_GOOGLE_DRIVE = re.compile(r"(?:^|/)Classroom/|-\d{8}T\d{6}Z-\d")
_SAKAI_FILE = re.compile(
    r"timestamp\.txt$|[^/]*_submissionText\.html$|Submission attachment", re.IGNORECASE
)


@dataclass(frozen=True)
class Account:
    """A student or a team on a platform. `id` tells two of one name apart."""

    name: str
    id: str = ""


@dataclass(frozen=True)
class Folder:
    """A folder that may be a download.

    `matches` has a match for each path below it that fits a layout's pattern. `entries` are the
    names of all files and folders directly in it.
    """

    path: str
    matches: list[re.Match[str]]
    entries: set[str]

    def values(self, group: str) -> set[str]:
        return {match[group] for match in self.matches if match[group]}

    def mostly_fits(self) -> bool:
        fitting = {match.string[match.start() :].partition("/")[0] for match in self.matches}
        return 2 * len(fitting) >= len(self.entries)


def _named_accounts(folder: Folder) -> list[Account]:
    return [Account(match["name"], match.groupdict().get("id") or "") for match in folder.matches]


@dataclass(frozen=True)
class Layout:
    """One platform's way of naming files."""

    platform: str
    marker: str
    """Every path that fits has this text, which is faster to look for than the pattern."""
    pattern: str
    """What the platform writes, from the start of a file's or folder's name. The rest of the path
    is the student's own name for the file."""
    accounts: Callable[[Folder], list[Account]] = _named_accounts
    """The account behind each match. By default, the groups `name` and `id` give it. A match whose
    account has no name is left to other rules."""
    is_download: Callable[[Folder], bool] = lambda folder: True
    """Whether the folder bears the pattern out. Files that are wrongly given one author never
    pair, so a pattern that ordinary names can fit needs this test."""
    fits_one_path: bool = True
    """Whether a path that fits suggests a student's work even if `is_download` says no."""
    is_names_alone: bool = False
    """Whether nothing but a name tells the students apart, so that namesakes become one."""
    own_files: str | None = None
    """The files that the platform or the teacher wrote for each student."""
    class_files: str | None = None
    """The files that the platform wrote for the whole class, beside the submissions."""


def _is_one_account_each(accounts: list[Account]) -> bool:
    """In a class, an id has one name, and few ids share a name."""
    names, ids = {each.name for each in accounts}, {each.id for each in accounts}
    spellings = Counter(each.id for each in set(accounts))
    return most(count == 1 for count in spellings.values()) and 2 * len(names) > max(2, len(ids))


def _blackboard_accounts(folder: Folder) -> list[Account]:
    """Both the assignment and the user may hold a `_`. The assignment is what most share."""
    parts = [match["prefix"].split("_") for match in folder.matches]
    prefixes = set(map(tuple, parts))
    starts = Counter(each[:end] for each in prefixes for end in range(1, len(each)))
    siblings = Counter(each[0] for each in prefixes)

    def user(own: list[str]) -> str:
        # In a class of three, two users may begin alike by chance.
        needed = max(min(3, siblings[own[0]]), 0.75 * siblings[own[0]])
        shared = (end for end in range(1, len(own)) if starts[tuple(own[:end])] >= needed)
        return "_".join(own[max(shared, default=1) :])

    return [Account(name, name) for name in map(user, parts)]


def _is_blackboard(folder: Folder) -> bool:
    """In any language, the files have the same word for "attempt"."""
    if any(map(_BLACKBOARD_ATTEMPT.fullmatch, folder.values("attempt"))):
        return True
    ((word, uses),) = Counter(match["attempt"] for match in folder.matches).most_common(1)
    return 2 * uses > len(folder.matches) and (
        len(folder.values("prefix")) > 1 or not word.isascii()
    )


def _is_brightspace(folder: Folder) -> bool:
    return bool(folder.values("date")) or _is_one_account_each(_named_accounts(folder))


def _canvas_accounts(folder: Folder) -> list[Account]:
    """Anonymous marking gives a code in place of the name and the id."""
    return [
        Account(f"Anonymous {m['code']}", m["code"]) if m["code"] else Account(m["name"], m["id"])
        for m in folder.matches
    ]


def _is_canvas(folder: Folder) -> bool:
    """Rules out other files with such names, such as minutes_2025_11_draft.txt."""
    numbers = (f"{match['id']}_{match['file']}" for match in folder.matches)
    are_dates = all(re.fullmatch(rf"{_YEAR}(\d{{4}})?_\d\d?", each) for each in numbers)
    return folder.mostly_fits() and _is_one_account_each(_canvas_accounts(folder)) and not are_dates


def _is_teams(folder: Folder) -> bool:
    """Teams numbers the versions, and gives every student the same folder for an assignment."""
    pairs = {(match["name"], match["assignment"]) for match in folder.matches}
    return bool(folder.values("version")) or len(pairs) > len(folder.values("assignment"))


def _has_students_outermost(folder: Folder) -> bool:
    """Rules out CLASS/STUDENT/Version 1, in which the inner folders differ more than the outer."""
    return len(folder.values("name")) > len(folder.values("assignment"))


def _is_sakai(folder: Folder) -> bool:
    if any(_SAKAI_FILE.match(match.string, match.end()) for match in folder.matches):
        return True
    return most(re.fullmatch(r"[^,]+,.*\S\(.+\)/", match[0]) for match in folder.matches)


def _ilias_accounts(folder: Folder) -> list[Account]:
    return [
        Account(m["team"]) if m["team"] else Account(m["name"].replace("_", " "), m["id"])
        for m in folder.matches
    ]


def _is_ilias(folder: Folder) -> bool:
    if folder.path.endswith(("/Abgaben/", "/Submissions/")) or folder.values("team"):
        return True
    ids = folder.values("id")
    return (
        folder.mostly_fits()
        and _is_one_account_each(_ilias_accounts(folder))
        and 2 * len(folder.values("login")) > len(ids) + 1
        and not all(re.fullmatch(rf"\d\d?|{_YEAR}", each) for each in ids)
    )


def _is_gradescope(folder: Folder) -> bool:
    """Rules out submission_1/ and submission_2/, which may each hold a whole class."""
    are_long = most(re.fullmatch(r"submission_\d{5,}", name) for name in folder.values("name"))
    return are_long or GRADESCOPE_METADATA in folder.entries or folder.path.endswith("_export/")


def _classroom_names(folder: Folder) -> list[str]:
    """The name stands before or after the title. It is empty where that side is no name."""

    def likeness_to_names(side: list[str]) -> tuple[bool, float, float]:
        """Titles may look like names too, but they repeat, or have words in common."""
        full = set(filter(is_full_name, side))
        words = [word for name in set(side) for word in name.split()]
        varies = 2 * max(Counter(side).values()) <= max(2, len(side)) or len(set(side)) > 2
        share = sum(1 if name in full else is_name(name) / 2 for name in side) / len(side)
        return varies, round(share, 1), len(set(words)) / max(1, len(words))

    stems = [match["stem"].split(" - ") for match in folder.matches]
    # A form that takes uploads puts the name last.
    ends = (-1, 0) if "(File responses)" in folder.path else (0, -1)
    side = max(([parts[end].strip() for parts in stems] for end in ends), key=likeness_to_names)
    return [name if is_name(name) and not names_work(name) else "" for name in side]


def _is_classroom(folder: Folder) -> bool:
    """Outside Google Drive, only a title that most files share tells a class from books."""
    names = _classroom_names(folder)
    if not folder.mostly_fits() or not most(names):
        return False
    people = set(filter(None, names))
    if _GOOGLE_DRIVE.search(folder.path):
        return len(people) > 1
    stems = {(name, match["stem"]) for name, match in zip(names, folder.matches) if name}
    titles = Counter(stem.replace(name, "", 1) for name, stem in stems)
    full_names = {name for name in people if len(name.split()) > 1}
    return len(full_names) > 2 and 2 * max(titles.values()) > len(people)


MOODLE = Layout(
    "Moodle",
    marker="_assignsubmission_",
    # The id changes with the assignment, and the default team has none.
    pattern=r"(?P<name>[^/]+?)(?:_(?P<id>\d+))?_assignsubmission_[a-z]+_?/?",
)
BLACKBOARD = Layout(
    "Blackboard",
    marker="-",
    # ASSIGNMENT_USER_attempt_TIME, and then _FILE for an upload or .txt for the receipt.
    pattern=r"(?P<prefix>[^/][^/_]*_[^/]+?)_(?P<attempt>[^/_\d]+)_\d{4}(?:-\d\d){5}(?:_|(?=\.txt$))",
    accounts=_blackboard_accounts,
    is_download=_is_blackboard,
)
CANVAS = Layout(
    "Canvas",
    marker="_",
    # An upload, a typed answer or a link.
    pattern=r"(?:(?:LATE_)?anon_(?P<code>[A-Za-z0-9]{5})"
    r"|(?P<name>[^/]+?)_(?:(?:LATE|late)_)?(?P<id>[1-9]\d*))"
    r"_(?:(?P<file>[1-9]\d*)_(?=[^/])|(?=(?:text|link)\.html$))",
    accounts=_canvas_accounts,
    is_download=_is_canvas,
)
GRADESCOPE = Layout(
    "Gradescope",
    marker="/",
    # A folder of files, or one PDF. Only the metadata file has the students' names.
    pattern=r"(?P<name>submission_\d+(?=/)|\d+(?=\.pdf$))/?",
    is_download=_is_gradescope,
    fits_one_path=False,
    class_files=re.escape(GRADESCOPE_METADATA),
)
# A path belongs to the first layout that fits, so the most distinctive patterns come first.
LAYOUTS = (
    MOODLE,
    BLACKBOARD,
    Layout(
        "Brightspace",
        marker=" - ",
        # USER-ASSIGNMENT - NAME - DATE, as a folder or before the file's name.
        pattern=rf"(?!{_YEAR}-\d{{4}} )(?P<id>\d{{3,}})-\d{{3,}} - (?P<name>[^/]+?)(?: ?- |(?=/))"
        rf"(?:(?P<date>[^/]*?{_YEAR}[^/]*?)(?: - |(?=/)))?/?",
        is_download=_is_brightspace,
        class_files=r"index\.html",
    ),
    Layout(
        "Microsoft Teams",
        marker=" files/",
        pattern=r"(?:Submitted|Working) files/(?P<name>[^/]+)/"
        r"(?=(?P<assignment>[^/]+)/(?P<version>Version \d+/)?)",
        is_download=_is_teams,
    ),
    Layout(
        "Microsoft Teams",
        marker="/Version ",
        pattern=r"(?P<name>[^/]+)/(?=(?P<assignment>[^/]+)/Version \d+/)",
        is_download=_has_students_outermost,
        fits_one_path=False,
    ),
    Layout(
        "Sakai",
        marker=")",
        # LAST, FIRST(USER), as a folder or before the file's name.
        pattern=r"(?P<name>[^/]+?),? ?\((?P<id>[^()/]+)\)[/_]",
        is_download=_is_sakai,
        fits_one_path=False,
        own_files=r"(?:timestamp|comments|members)\.txt|feedbackText\.html"
        r"|Feedback [Aa]ttachment.*|[^/]*(?i:feedback|comentario|フィードバック)[^/]*/.*",
        class_files=r"grades\.(?:csv|xlsx?)",
    ),
    Layout(
        "ILIAS",
        marker="_",
        # LAST_FIRST_LOGIN_ID, within the team's folder if there is one.
        pattern=r"(?:(?P<team>Team[ _]\d+)/)?"
        r"(?P<name>[^/_\d]+_[^/\d]+)_(?P<login>[^/_]+)_(?P<id>\d+)/",
        accounts=_ilias_accounts,
        is_download=_is_ilias,
        fits_one_path=False,
    ),
    GRADESCOPE,
    CANVAS,
    Layout(
        "Google Classroom",
        marker=" - ",
        # NAME - TITLE or TITLE - NAME. Drive adds (1) to a file name that comes twice.
        pattern=r"(?=(?P<stem>[^/]+? - [^/]+?)(?: ?\(\d+\))?\.\w+$)",
        accounts=lambda folder: list(map(Account, _classroom_names(folder))),
        is_download=_is_classroom,
        fits_one_path=False,
        is_names_alone=True,
    ),
)
