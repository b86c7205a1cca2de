"""Which accounts are one author: the members of a team, or one student in several downloads."""

from __future__ import annotations

import re
from collections import Counter, defaultdict
from collections.abc import Mapping
from itertools import product

from plagcheck.classroom.layouts import MOODLE, Account
from plagcheck.classroom.people import most
from plagcheck.classroom.platforms import SubmittedFile

# The text of each of an account's files, by the file's name. An unread file's text is empty.
Work = dict[str, str]

_MIN_DRAFT_OVERLAP = 0.3  # of the word trigrams, for two namesakes' work to be a draft and a final


def _team_of(member: Account, works: Mapping[Account, Work]) -> str | None:
    """The shortest start of TEAM-MEMBER under which all accounts hold the same files."""
    # In "Group-1-Ann Lee", a part with a digit or of one letter still belongs to the team's name.
    for hyphen in re.finditer(r"-(?![^-]*\d|\w-)", member.name):
        prefix = member.name[: hyphen.end()]
        mates = (each for each in works if each.name.startswith(prefix))
        if all(works[each] == works[member] for each in mates):
            return prefix[:-1]
    return None


def _teams(works: Mapping[Account, Work]) -> dict[Account, Account]:
    """Before version 4.1, Moodle writes a team's submission once for each member."""
    if not most("-" in account.name for account in works):
        return {}
    teams = {account: team for account in works if (team := _team_of(account, works))}
    names = set(teams.values())
    # Anne-Marie Lee and Anne-Sophie Ray are no team, even if one has copied the other.
    are_first_names = len(names) == 1 and all(map(str.isalpha, names))
    sizes = Counter(teams.values())
    in_company = most(sizes[teams.get(account, "")] > 1 for account in works)
    if len(names) == len(teams) or are_first_names or (len(teams) < len(works) and not in_company):
        return {}
    return {account: Account(team) for account, team in teams.items()}


def _trigrams(work: Work) -> set[tuple[str, ...]]:
    words = " ".join(work.values()).lower().split()
    return set(zip(words, words[1:], words[2:]))


def _most_alike(new: Mapping[Account, Work], old: Mapping[Account, Work]) -> dict[Account, Account]:
    """Match namesakes of two downloads one to one, from the most alike work down."""
    ours, theirs = ({key: _trigrams(work) for key, work in side.items()} for side in (new, old))
    overlaps = {
        (a, b): len(ours[a] & theirs[b]) / max(1, min(len(ours[a]), len(theirs[b])))
        for a, b in product(ours, theirs)
    }
    links: dict[Account, Account] = {}
    for a, b in sorted(overlaps, key=lambda pair: -overlaps[pair]):
        if overlaps[a, b] >= _MIN_DRAFT_OVERLAP and a not in links and b not in links.values():
            links[a] = b
    return links


def _same_students(
    new: Mapping[Account, Work], old: Mapping[Account, Work]
) -> dict[Account, Account]:
    """The earlier account of each student in a later download of the same class."""
    by_name: dict[str, tuple[dict[Account, Work], ...]] = defaultdict(lambda: ({}, {}))
    for side, works in enumerate((new, old)):
        for account, work in works.items():
            by_name[account.name][side][account] = work
    links: dict[Account, Account] = {}
    for ours, theirs in by_name.values():
        if len(ours) == len(theirs) == 1:
            links.update(zip(ours, theirs))
        elif ours and theirs:
            links |= _most_alike(ours, theirs)
    # Two classes with few names in common are different people, some of whom are namesakes.
    return links if 2 * len(links) >= min(len(new), len(old)) else {}


def link_accounts(
    submissions: Mapping[str, SubmittedFile], texts: Mapping[str, str]
) -> dict[str, Account]:
    """One account for each author, by path. `texts` has the text of the files that were read."""
    downloads: dict[str, dict[Account, Work]] = defaultdict(lambda: defaultdict(dict))
    for path, each in submissions.items():
        if each.layout is MOODLE:
            downloads[each.download][each.account][each.file] = texts.get(path, "")
    linked: dict[tuple[str, Account], Account] = {}
    earlier: dict[Account, Work] = {}
    for download, works in downloads.items():
        teams = _teams(works) if texts else {}
        authors = {teams.get(account, account): work for account, work in works.items()}
        links = _same_students(authors, earlier)
        earlier |= {links.get(author, author): work for author, work in authors.items()}
        for account in works:
            author = teams.get(account, account)
            linked[download, account] = links.get(author, author)
    return {
        path: linked.get((each.download, each.account), each.account)
        for path, each in submissions.items()
    }


def one_name_for_each_id(accounts: Mapping[str, Account]) -> dict[str, Account]:
    """Keep the first spelling of the name for each id, as a second attempt may have another."""
    first: dict[str, Account] = {}
    return {
        path: first.setdefault((account.id or account.name).casefold(), account)
        for path, account in accounts.items()
    }
