"""One page for each author, to hand over. It tells nothing of anyone else."""

from __future__ import annotations

import os
from collections import ChainMap, Counter, defaultdict
from collections.abc import Iterable, Sequence
from dataclasses import dataclass, field, replace
from itertools import chain, combinations
from pathlib import Path, PurePosixPath

from plagcheck.classroom.authors import attribute_paths
from plagcheck.classroom.names import file_names, short_names
from plagcheck.classroom.people import looks_handed_in, names_in
from plagcheck.classroom.platforms import platform_author
from plagcheck.classroom.roster import Roster
from plagcheck.detect.result import Pair, Result
from plagcheck.errors import PlagcheckError, cause_of
from plagcheck.readers.document import Failure
from plagcheck.readers.reading import ReadLog
from plagcheck.report.data import ReportData
from plagcheck.report.html.anonymous import Anonymiser
from plagcheck.report.html.data import with_partners
from plagcheck.report.html.file_names import page_names
from plagcheck.report.html.identifiers import ClassDetails, Identifier
from plagcheck.report.html.page import AUTHOR_PAGE_MARK, Decisions, write_html
from plagcheck.report.html.redaction import Names, Redactor, spellings_of
from plagcheck.report.output import open_output

_MAX_RUN = 12  # capitalised words in which a name is sought
_DISMISSED = "a person looked at the shared text, and dismissed the case"
_HEAD = 300  # bytes of a page in which its mark lies


@dataclass(eq=False)
class _Author:
    """A document without an author is one of its own, and its short path is the `name`."""

    name: str
    is_path: bool
    outcomes: list[Result | Failure] = field(default_factory=list)
    skipped: list[str] = field(default_factory=list)

    @property
    def stem(self) -> str:
        return _without_extension(self.name) if self.is_path else self.name

    @property
    def file_stems(self) -> list[str]:
        """The file names that may spell the author's name, where nothing else surely does."""
        if self.is_path:
            return [self.stem]
        is_id = " " not in self.name or any(map(str.isdigit, self.name))
        unnamed = [path for path in self.paths if is_id and platform_author(path) is None]
        return [PurePosixPath(path).stem for path in unnamed]

    @property
    def results(self) -> list[Result]:
        return [outcome for outcome in self.outcomes if isinstance(outcome, Result)]

    @property
    def paths(self) -> list[str]:
        return [*(outcome.document for outcome in self.outcomes), *self.skipped]


def write_author_pages(
    folder: str, report: ReportData, decisions: Decisions | None = None
) -> list[Path]:
    """Returns the files. The only files that are replaced are such pages of an earlier run.

    Work whose flagged cases are all dismissed in `decisions` is not shown as flagged.
    """
    pairs = [pair for case in report.cases for pair in case.pairs] if report.is_set else []
    authors = _authors(with_partners(_as_decided(report, decisions or {}), pairs), report)
    roster = _Roster(authors, pairs, report.readings)
    targets = [Path(folder, name) for name in page_names(author.stem for author in authors)]
    _prepare(folder, targets, roster.paths())
    unread = len(report.unread_sources)
    about = {"Sources that could not be read": str(unread)} if unread else {}
    for author, target in zip(authors, targets):
        own, skipped = roster.own_part(author)
        name = own[0].document if author.is_path else author.name
        authored = {} if author.is_path else {each.document: name for each in own}
        told = ReportData(
            own,
            None,
            report.settings,
            Roster(authors=authored),
            ReadLog(skipped=skipped),
            about=about,
        )
        with open_output(str(target)) as out:
            write_html(out, told, name)
    return targets


def _as_decided(report: ReportData, decisions: Decisions) -> list[Result | Failure]:
    dismissed: set[str] = set()
    flagged: set[str] = set()
    for case in report.cases if decisions else ():
        is_dismissed = decisions.get(case.id, {}).get("decision") == "dismissed"
        for pair in (each for each in case.pairs if each.flagged):
            members = [pair.a] if pair.b_is_source else [pair.a, pair.b]
            (dismissed if is_dismissed else flagged).update(members)
    return [
        replace(each, flagged=False, flagged_by=None, reason=_DISMISSED)
        if isinstance(each, Result) and each.document in dismissed and each.document not in flagged
        else each
        for each in report.outcomes
    ]


def _without_extension(path: str) -> str:
    stem, extension = os.path.splitext(path)
    return stem if extension[1:].isalnum() else path


def _authors(outcomes: Sequence[Result | Failure], report: ReportData) -> list[_Author]:
    short = short_names(each.document for each in outcomes if each.document not in report.authors)
    authors: dict[tuple[str, bool], _Author] = {}
    for outcome in outcomes:
        path = outcome.document
        key = (short[path], True) if path in short else (report.authors[path], False)
        authors.setdefault(key, _Author(*key)).outcomes.append(outcome)
    for path in report.skipped:
        if author := authors.get((report.authors.get(path, ""), False)):
            author.skipped.append(path)
    # Sorted, so that two names that make the same file name keep their numbers from run to run.
    return [authors[key] for key in sorted(authors)]


def _sources(outcomes: Iterable[Result | Failure]) -> list[str]:
    results = (outcome for outcome in outcomes if isinstance(outcome, Result))
    return list(dict.fromkeys(each.source for result in results for each in result.sources))


def _spellings(
    authors: Sequence[_Author], ordinary: frozenset[str]
) -> dict[_Author, list[list[str]]]:
    """The ways in which each author's name is known, each as its words."""
    filed = {a: [name for stem in a.file_stems for name in spellings_of(stem)] for a in authors}
    # A file name of ordinary words alone is a title.
    filed = {a: [name for name in own if not ordinary.issuperset(name)] for a, own in filed.items()}
    # A word in most authors' file names, such as "essay", is no part of anyone's name.
    spread = Counter(word for names in filed.values() for word in set(chain(*names)))
    most = max(2, sum(map(bool, filed.values()))) / 2
    return {
        author: [
            *([] if author.is_path else spellings_of(author.name)),
            *([word for word in name if spread[word] <= most] for name in names),
        ]
        for author, names in filed.items()
    }


class _Roster:
    """Everyone whose name must stay off the others' pages."""

    def __init__(
        self, authors: Sequence[_Author], pairs: Sequence[Pair], readings: Sequence[str] | None
    ) -> None:
        self._readings = None if readings is None else [Path(each).absolute() for each in readings]
        self._owners = {path: author for author in authors for path in author.paths}
        self._folders = {PurePosixPath(path).parent.name for path in self._owners}
        self._file_names = {PurePosixPath(path).name for path in self._owners}
        self._outside = [
            name
            for name in _sources(each for author in authors for each in author.outcomes)
            if name not in self._owners
        ]
        self._own_work = {
            (result.document, source)
            for author in authors
            for result in author.outcomes
            if isinstance(result, Result)
            for source in result.own_sources
        }
        known = {pair.b: pair.b_author for pair in pairs if pair.b_is_source}
        # For each source that is someone's work: its author, or else the name of its file.
        others = {
            path: known.get(path) or platform_author(path) or PurePosixPath(path).stem
            for path in self._outside
            if known.get(path) or self._looks_handed_in(path)
        }
        self._class = ClassDetails({author: author.results for author in authors})
        spellings = _spellings(authors, self._class.ordinary_words)
        # These may be readings after all, so they are not called submissions, but go unnamed.
        rest = [path for path in self._outside if path not in others]
        short = short_names([*self._owners, *rest])
        doubtful = {*(p for p in rest if looks_handed_in(short[p])), *attribute_paths(rest)}
        self._doubtful = {
            path: [each for name in names_in(short[path]) for each in spellings_of(name)]
            for path in doubtful
        }
        self._names = {path: spellings[author] for path, author in self._owners.items()}
        self._names |= {path: spellings_of(name) for path, name in others.items()}
        outsiders = (self._names[path] for path in others)
        self._everyone = Names(chain(*spellings.values(), *outsiders))
        self._bearers: defaultdict[tuple[str, ...], set[_Author]] = defaultdict(set)
        for author, details in self._class.details.items():
            for each in details:
                self._bearers[each.words].add(author)
                if each.is_name:  # "Ruiz, Ana" is "Ana Ruiz".
                    self._bearers[(*each.words[1:], each.words[0])].add(author)

    def paths(self) -> list[str]:
        return [*self._owners, *self._outside]

    def _looks_handed_in(self, path: str) -> bool:
        """An index or --against may hold this class's essays, or an earlier year's."""
        place = PurePosixPath(path)
        is_beside = place.parent.name in self._folders or place.name in self._file_names
        return is_beside or platform_author(path) is not None

    def _is_reading(self, path: str) -> bool:
        if path in self._doubtful:
            return False
        if self._readings is None:
            return True
        return any(Path(path).absolute().is_relative_to(each) for each in self._readings)

    def own_part(self, author: _Author) -> tuple[list[Result | Failure], list[str]]:
        """The author's outcomes and skipped files, as their page may show them."""
        sources = _sources(author.outcomes)
        known = ChainMap(self._names, self._doubtful)
        matched = Names(name for path in sources for name in known.get(path, ()))
        text = "\n".join(each.text for each in author.results)
        own_names = self._names[author.paths[0]]
        redact = Redactor(own_names, text, self._everyone, matched, self._class.ordinary_words)
        aliases = self._aliases(author, sources, redact)

        partners = {self._owners[path] for path in sources if path in self._owners}

        def is_anothers(identifier: Identifier) -> bool:
            words = identifier.words
            # A name may stand in a longer run of capitals, as in "Thanks Ana Ruiz".
            runs = [words[a:b] for a, b in combinations(range(len(words[:_MAX_RUN]) + 1), 2)]
            runs = runs if identifier.is_name else [words]
            bearers = (self._bearers.get(run, set()) - {author} for run in runs)
            # What an unmatched classmate's heading has too is the course's, such as a teacher.
            return any(others and others <= partners for others in bearers)

        readings = (path for path in sources if path not in self._names and self._is_reading(path))
        anonymiser = Anonymiser(
            dict.fromkeys(self._owners, "another submission") | aliases,
            {*author.paths, *readings},
            redact,
            self._class.find_private,
            is_anothers,
            self._class.ordinary_words,
        )
        own = [
            anonymiser.result(each)
            if isinstance(each, Result)
            else Failure(aliases[each.document], anonymiser.message(each.error), code=each.code)
            for each in author.outcomes
        ]
        return own, [aliases[path] for path in author.skipped]

    def _aliases(self, author: _Author, sources: Sequence[str], redact: Redactor) -> dict[str, str]:
        """The author's files and the readings keep their file names. Other work gets a number."""
        own = file_names(author.paths)
        aliases = {path: redact(name).text for path, name in own.items()}
        others = [path for path in sources if path not in own]
        earlier = [path for path in others if any((p, path) in self._own_work for p in own)]
        aliases |= dict.fromkeys(earlier, "Own earlier work")
        others = [path for path in others if path not in earlier]
        people = [path for path in others if path in self._names]
        aliases |= {path: f"Another submission {at}" for at, path in enumerate(people, 1)}
        rest = [path for path in others if path not in self._names]
        unnamed = [path for path in rest if not self._is_reading(path)]
        aliases |= {path: f"Unnamed source {at}" for at, path in enumerate(unnamed, 1)}
        readings = filter(self._is_reading, rest)
        aliases |= {path: redact(PurePosixPath(path).name).text for path in readings}
        bearers: defaultdict[str, list[str]] = defaultdict(list)
        for path, alias in aliases.items():
            bearers[alias].append(path)
        return {
            path: alias if at == 1 else f"{alias} ({at})"
            for alias, paths in bearers.items()
            for at, path in enumerate(paths, 1)
        }


def _prepare(folder: str, targets: Sequence[Path], inputs: Iterable[str]) -> None:
    """Refuses before the first page is written, so that a slip changes nothing."""
    try:
        existing = [target for target in targets if os.path.lexists(target)]
        read = {os.path.realpath(path) for path in inputs if "\0" not in path} if existing else ()
        for target in existing:
            if os.path.realpath(target) in read:
                raise PlagcheckError(f"{target} is also an input. Give --reports another folder")
            if not _is_author_page(target):
                raise PlagcheckError(
                    f"{target} exists, and --reports did not write it. Give it another folder"
                )
        os.makedirs(folder, exist_ok=True)
    except OSError as error:
        raise PlagcheckError(
            f"cannot write to {folder}: {cause_of(error)}. Give --reports another folder"
        ) from error


def earlier_pages(folder: str, written: Sequence[Path]) -> list[str]:
    """The names of the authors' pages in a folder that this run did not write."""
    others = set(Path(folder).glob("*.html")) - set(written)
    # Where the disk ignores case, a page that was written again may keep its old spelling.
    folded = {page.name.casefold(): page for page in written}
    return sorted(
        page.name
        for page in filter(_is_author_page, others)
        if not ((twin := folded.get(page.name.casefold())) and twin.samefile(page))
    )


def _is_author_page(path: Path) -> bool:
    if not path.is_file():
        return False
    with path.open("rb") as page:
        return AUTHOR_PAGE_MARK.encode() in page.read(_HEAD)
