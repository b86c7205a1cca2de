"""Who wrote each file, by the rule that --group-by names and the roster that overrules it."""

from __future__ import annotations

import re
import unicodedata
from collections import Counter, defaultdict
from collections.abc import Iterable, Mapping, Sequence
from dataclasses import replace

from plagcheck.classroom.accounts import link_accounts, one_name_for_each_id
from plagcheck.classroom.gradescope import read_submitters
from plagcheck.classroom.guessing import Attribution, Attributions, by_platform, guess_authors
from plagcheck.classroom.info_files import by_info_files
from plagcheck.classroom.layouts import Account
from plagcheck.classroom.names import display_names, without_shared_folders
from plagcheck.classroom.platforms import (
    SubmittedFile,
    file_of,
    find_submissions,
    is_platform_file,
)
from plagcheck.classroom.receipts import Receipt
from plagcheck.classroom.summary import column_rule
from plagcheck.detect.settings import Settings
from plagcheck.errors import SettingError
from plagcheck.readers.document import Document
from plagcheck.readers.records.response import Response
from plagcheck.readers.roster_file import COURSE, apply_listing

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


def names_of(attributions: Attributions) -> dict[str, str]:
    return unique_names({path: each.account for path, each in attributions.items()})


def by_rule(paths: Iterable[str], rule: str) -> dict[str, Attribution]:
    """The authors that a rule other than `auto` gives."""
    if rule == NONE:
        return {}
    # macOS stores an accent apart from its letter, and the name is the same one.
    composed = {path: unicodedata.normalize("NFC", path) for path in paths}
    listed = list(composed.values())
    found = _by_folder(listed) if rule == FOLDER else _by_pattern(listed, author_pattern(rule))
    return {
        path: Attribution(found[name], f"--group-by {rule}", is_given=True)
        for path, name in composed.items()
        if name in found
    }


def attribute_paths(paths: Iterable[str], rule: str = AUTO) -> dict[str, Attribution]:
    """Whose each file of a class is, going by the paths alone, as those in an index."""
    if rule != AUTO:
        return by_rule(paths, rule)
    submissions = find_submissions(listed := list(paths))
    return guess_authors(listed, {}, by_platform(submissions, link_accounts(submissions, {})))


def find_authors(paths: Iterable[str], rule: str = AUTO) -> dict[str, str]:
    """The author of each path that has one. Under `auto`, only a platform's names count."""
    if rule == AUTO:
        return unique_names(link_accounts(find_submissions(paths), {}))
    return names_of(by_rule(paths, rule))


def handed_in(sources: Iterable[str]) -> dict[str, str]:
    """What to call those sources that come from a platform's download, such as last year's."""
    authors = find_authors(sources)
    return display_names(authors, authors)


def platform_authors(
    submissions: Mapping[str, SubmittedFile],
    paths: Iterable[str],
    texts: Mapping[str, str],
    receipts: Iterable[Receipt],
) -> dict[str, Attribution]:
    """The authors in a download, by their full names where only a platform's own file has them."""
    accounts, submitters = link_accounts(submissions, texts), read_submitters(paths)
    full = {
        account: replace(account, name=receipt.name)
        for receipt in receipts
        if receipt.name and (account := accounts.get(receipt.document.name))
    }
    for path, account in accounts.items():
        listed = submitters.get((submissions[path].download, account.name))
        accounts[path] = listed or full.get(account, account)
    return by_platform(submissions, accounts)


def _by_column(records: Iterable[Document], *, is_given: bool) -> dict[str, Attribution]:
    """The authors of a table's rows. Without an id, two rows of one name may be two people."""
    responses = {each.name: each for each in records if isinstance(each, Response)}
    accounts = {name: Account(each.author, each.author_id) for name, each in responses.items()}
    found = {}
    for name, account in one_name_for_each_id(accounts).items():
        rule, table = column_rule(responses[name].author_columns), responses[name].file
        is_sure = is_given or bool(account.id)
        found[name] = Attribution(account, rule, is_sure, f"{table or file_of(name)}#", is_given)
    return found


def _companions(
    guessed: Attributions, listed: Mapping[str, str], texts: Mapping[str, str]
) -> dict[str, str]:
    """What a written roster has no row for, if all the work of its author got one other name.

    These are pictures, receipts and a team's copies. Left behind, they would be a further student.
    """
    files: dict[Account, list[str]] = defaultdict(list)
    submissions = find_submissions(guessed)
    for path, each in guessed.items():
        files[each.account].append(path)
    moved: dict[str, str] = {}

    def is_team(path: str) -> bool:
        return path in submissions and submissions[path].account != guessed[path].account

    for own in files.values():
        names = {listed[path] for path in own if path in listed}
        known = {texts.get(path) for path in own if path in listed}
        rest = [path for path in own if path not in listed]
        read = [path for path in rest if texts.get(path, "").strip() and not is_platform_file(path)]
        if (
            len(names) == 1
            and COURSE not in names
            and all(texts[path] in known and is_team(path) for path in read)
        ):
            moved |= dict.fromkeys(rest, names.pop())
    return moved


def _overruled(guessed: Attributions, listed: Mapping[str, str]) -> dict[str, Attribution]:
    """A listed name may be that of an author whom the guess found, with or without their id."""
    accounts = {name.casefold(): guessed[path].account for path, name in names_of(guessed).items()}
    found = {path: each for path, each in guessed.items() if path not in listed}
    for path, name in listed.items():
        if name:
            account = accounts.get(name.casefold(), Account(name))
            home = guessed[path].home if path in guessed else path[: path.rfind("/") + 1]
            found[path] = Attribution(account, "the roster", True, home, is_given=True)
    return found


def attribute_class(
    documents: Sequence[Document],
    paths: Sequence[str],
    texts: Mapping[str, str],
    platform: Attributions,
    settings: Settings,
    guesses: bool,
) -> dict[str, Attribution]:
    """Each file's author, or COURSE or LEFT_OUT. A later source overrules an earlier one."""
    rule, field = settings.group_by, settings.reading.author_field
    found = dict(platform) if rule == AUTO else by_rule(paths, rule)
    if rule == AUTO and (guesses or settings.code):
        found = guess_authors(paths, texts, found)
        found |= by_info_files(paths, found)
    if rule == AUTO or field:
        # The rows of a table that a student handed in are that student's work.
        records = (each for each in documents if each.name not in platform)
        found |= _by_column(records, is_given=bool(field))
    if settings.roster is None:
        return found
    listed = apply_listing(settings.roster, paths)
    return _overruled(found, _companions(found, listed, texts) | listed)
