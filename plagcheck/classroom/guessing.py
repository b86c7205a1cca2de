"""Guessing who wrote each file. Each rule takes the files that those before it left."""

from __future__ import annotations

import re
import unicodedata
from collections import defaultdict
from collections.abc import Callable, Iterable, Mapping, Sequence
from dataclasses import dataclass, replace

from plagcheck.classroom.layouts import Account
from plagcheck.classroom.names import short_names
from plagcheck.classroom.people import KnownNames, is_mail, names_by_id, names_work
from plagcheck.classroom.platforms import SubmittedFile
from plagcheck.classroom.versions import folder_name, stem_of, without_version, words_of

BY_FOLDER, BY_ID = "the folders", "an id in the file names"
BY_NAME, BY_VERSION = "the name on a loose file", "names that differ only by a version"
_MIN_LINKS = 3
_RECORD = re.compile(r"\.(?:jsonl?|ndjson|[ct]sv|xlsx?|ods|parquet)(?:\.\w+|/[^/]*)?#", re.I)


@dataclass(frozen=True)
class Attribution:
    """Whose a file is, and how that is known.

    `rule` completes "going by". `home` is the folder that holds the class. Without
    `is_sure`, two people could have been taken for one. With `is_given`, the user said so.
    """

    account: Account
    rule: str
    is_sure: bool = True
    home: str = ""
    is_given: bool = False


Attributions = Mapping[str, Attribution]


def by_platform(
    submissions: Mapping[str, SubmittedFile], accounts: Mapping[str, Account]
) -> dict[str, Attribution]:
    """An account without an id is only a name, which another download may have for someone else."""
    downloads: dict[Account, set[str]] = defaultdict(set)
    for path, account in accounts.items():
        downloads[account].add(submissions[path].download)
    # Moodle's ids change, so two downloads are linked by their names, of which a few may be chance.
    linked = {account for account, homes in downloads.items() if len(homes) > 1}
    by_name = {a for p, a in accounts.items() if a in linked and a.id != submissions[p].account.id}
    doubtful, found = by_name if len(by_name) < _MIN_LINKS else set(), {}
    for path, account in accounts.items():
        layout, download = submissions[path].layout, submissions[path].download
        is_sure = bool(account.id) or not (account in linked or layout.is_names_alone)
        is_sure &= account not in doubtful
        found[path] = Attribution(account, f"{layout.platform}'s file names", is_sure, download)
    return found


def _without_versions(folder: str) -> str:
    """Drafts and finals are one class. A date is kept, since it may be another year's."""
    parts = (without_version(folder_name(part), keeps_time=True) for part in folder.split("/"))
    return "/".join(filter(None, parts))


def _places(folders: Iterable[str]) -> dict[str, str]:
    """For each folder, an id for the authors in it, which tells them from namesakes elsewhere."""
    places = {folder: _without_versions(folder) or "." for folder in folders}
    short = short_names(places.values())
    return {folder: short[place] for folder, place in places.items()}


def _by_folder(paths: Sequence[str], texts: Mapping[str, str]) -> dict[str, Attribution]:
    from plagcheck.classroom.folders import find_submission_folders

    folders = find_submission_folders(paths, texts)
    places, found = _places(each.parent for each in folders), dict[str, Attribution]()
    for each in folders:
        account = Account(each.author, places[each.parent])
        rule = BY_VERSION if each.is_joined and not each.is_sure else BY_FOLDER
        found |= dict.fromkeys(each.paths, Attribution(account, rule, each.is_sure, each.parent))
    return found


def _split(path: str) -> tuple[str, str]:
    """The folder with its slash, and the file's name without its extension."""
    folder, slash, name = path.rpartition("/")
    return folder + slash, stem_of(name)


def _by_id(paths: Sequence[str]) -> dict[str, Attribution]:
    stems: dict[str, dict[str, str]] = defaultdict(dict)
    for path in paths:
        folder, stem = _split(path)
        stems[folder][path] = stem
    places, found = _places(stems), {}
    for folder, own in stems.items():
        names = names_by_id(own.values())
        # Ids that each come once only number the files.
        recur = len(set(names.values())) < len(names)
        for path, stem in own.items():
            if (name := names.get(stem)) and (recur or is_mail(name)):
                account = Account(name, "" if is_mail(name) else places[folder])
                found[path] = Attribution(account, BY_ID, is_mail(name), folder)
    return found


def _by_version(paths: Sequence[str], total: int) -> dict[str, Attribution]:
    """Of `essay v1` and `essay v2` nothing is known, nor of a name that most of the files have."""
    versions: dict[tuple[str, ...], list[str]] = defaultdict(list)
    places = _places({_split(path)[0] for path in paths})
    for path in paths:
        folder, stem = _split(path)
        versions[places[folder], *words_of(without_version(stem))].append(path)
    found = {}
    for (place, *_), own in versions.items():
        name = without_version(_split(own[0])[1])
        is_rare = len(own) < total and len(own) <= max(3, total / 2)
        if len(set(map(_split, own))) > 1 and is_rare and not names_work(name):
            for path in own:
                found[path] = Attribution(Account(name, place), BY_VERSION, False, _split(path)[0])
    return found


def _by_known_name(paths: Iterable[str], known: Attributions) -> dict[str, Attribution]:
    """The name may also be that of an archive, or of a folder beside a platform's download."""
    accounts = {each.account: each for each in known.values()}
    names = KnownNames({account: account.name for account in accounts})
    homes = {part for each in known.values() for part in each.home.split("/")}
    found = {}
    for path in paths if known else ():
        *folders, file = path.split("/")
        for part in stem_of(file), *(each for each in reversed(folders) if each not in homes):
            account = names.bearer(folder_name(part))
            is_folder = part in folders and folder_name(part) == part
            if account and not (is_folder and accounts[account].rule == BY_FOLDER):
                found[path] = Attribution(account, BY_NAME, False, _split(path)[0])
                break
    return found


def guess_authors(
    paths: Iterable[str], texts: Mapping[str, str], known: Attributions
) -> dict[str, Attribution]:
    """Add to the authors that a platform named. `texts` has the files that were read.

    The records of a table get no author here, as each may be by someone else.
    """
    files = [path for path in dict.fromkeys(paths) if not _RECORD.search(path)]
    found = dict(known)

    def apply(rule: Callable[[list[str]], Attributions], candidates: Iterable[str]) -> None:
        found.update(rule([path for path in candidates if path not in found]))

    apply(lambda left: _by_folder(left, texts), files)
    loose = [path for path in files if path in texts or not texts]
    # Files that were mailed in can look like a platform's own, but only a download has ids.
    certain = {path: each for path, each in found.items() if each.is_sure and each.account.id}
    found |= _by_known_name((p for p, each in known.items() if not each.is_sure), certain)
    apply(_by_id, loose)
    apply(lambda left: _by_known_name(left, found), loose)
    apply(lambda left: _by_version(left, len(loose)), loose)
    return _composed(found)


def _composed(found: Attributions) -> dict[str, Attribution]:
    """macOS stores an accent apart from its letter, and the name is the same one."""
    return {
        path: replace(each, account=replace(each.account, name=name))
        for path, each in found.items()
        if (name := unicodedata.normalize("NFC", each.account.name))
    }
