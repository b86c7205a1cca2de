"""Who wrote each file, by the rule that --group-by names."""

from __future__ import annotations

import re
import unicodedata
from collections import Counter
from collections.abc import Iterable, Mapping, Sequence

from plagcheck.classroom.accounts import link_accounts
from plagcheck.classroom.folders import find_submission_folders
from plagcheck.classroom.layouts import Account
from plagcheck.classroom.names import display_names, without_shared_folders
from plagcheck.classroom.platforms import find_submissions
from plagcheck.errors import SettingError

AUTO, FOLDER, NONE = RULES = ("auto", "folder", "none")


def author_pattern(rule: str) -> re.Pattern[str]:
    try:
        return re.compile(unicodedata.normalize("NFC", rule))
    except (re.error, OverflowError) as error:
        raise SettingError(
            f"--group-by takes auto, folder, none or a regular expression, and {rule!r} is none "
            f"of them: {error}"
        ) from None


def _by_folder(paths: Sequence[str]) -> dict[str, Account]:
    """The first level with several folders. A file that lies above it has no author."""
    below = without_shared_folders(path for path in paths if not path.endswith("/"))
    folders = {path: rest.split("/")[:-1] for path, rest in below.items()}
    levels = range(max(map(len, folders.values()), default=0))
    names = ({each[level] for each in folders.values() if len(each) > level} for level in levels)
    level = next((level for level, found in enumerate(names) if len(found) > 1), 0)
    return {path: Account(each[level]) for path, each in folders.items() if len(each) > level}


def project_authors(paths: Iterable[str]) -> dict[str, str]:
    """The authors of programs that come as a folder each, at whatever depth those folders lie."""
    folders = find_submission_folders(paths, {})
    return unique_names({p: Account(f.author, f.parent) for f in folders for p in f.paths})


def _by_pattern(paths: Sequence[str], pattern: re.Pattern[str]) -> dict[str, Account]:
    """The author is the group named `author`, else the first that matched, else the whole match."""
    accounts = {}
    for path in paths:
        # The second search lets ^ stand for the start of the file's own name.
        found = pattern.search(path.rpartition("/")[2]) if pattern.pattern[:1] == "^" else None
        if found := found or pattern.search(path):
            groups = [found.groupdict().get("author"), *found.groups(), found[0]]
            if name := next(filter(None, groups), None):
                accounts[path] = Account(name)
    return accounts


def unique_names(accounts: Mapping[str, Account]) -> dict[str, str]:
    """The name of each path's account. Namesakes get their ids added."""
    bearers = Counter(account.name for account in set(accounts.values()))
    return {
        path: f"{each.name} ({each.id})" if bearers[each.name] > 1 and each.id else each.name
        for path, each in accounts.items()
    }


def find_authors(paths: Iterable[str], rule: str = AUTO) -> dict[str, str]:
    """The author of each path that has one, going by the paths alone."""
    if rule == NONE:
        return {}
    if rule == AUTO:
        return unique_names(link_accounts(find_submissions(paths), {}))
    # macOS stores an accent apart from its letter, and the name is the same one.
    composed = {path: unicodedata.normalize("NFC", path) for path in paths}
    listed = list(composed.values())
    found = _by_folder(listed) if rule == FOLDER else _by_pattern(listed, author_pattern(rule))
    return {path: found[name].name for path, name in composed.items() if name in found}


def handed_in(sources: Iterable[str]) -> dict[str, str]:
    """What to call those sources that come from a platform's download, such as last year's."""
    authors = find_authors(sources)
    return display_names(authors, authors)
