"""A run as every view reads it, with each verdict settled."""

from __future__ import annotations

from collections.abc import Iterable, Iterator, Mapping, Sequence
from dataclasses import dataclass, field, replace
from functools import cached_property
from typing import TYPE_CHECKING

from plagcheck.classroom.authors import NONE, find_authors
from plagcheck.classroom.doubts import LookAlikes
from plagcheck.classroom.roster import Roster
from plagcheck.classroom.verdicts import judged_by_pairs, pairs_with_sources, with_reason
from plagcheck.detect.result import Pair, Result
from plagcheck.detect.settings import Settings
from plagcheck.errors import PlagcheckError
from plagcheck.readers.document import Failure
from plagcheck.readers.languages import CODE_UNREAD, skipped_code_warning
from plagcheck.readers.reading import ReadLog
from plagcheck.text.notes import Note

# A plain `check` makes no cases, and starts faster without their modules.
if TYPE_CHECKING:
    from plagcheck.classroom.cases import Case, Submission
    from plagcheck.classroom.groups import Group


@dataclass(eq=False, repr=False)
class ReportData:
    """`found` has the outcomes as the detector gave them, and `ranked` the pairs of a set.

    `found` may be an iterator that is still checking. It then ends with the roster, which like the
    skipped files and the warnings is whole only once every file has been met.
    """

    found: Iterable[Result | Failure | Roster]
    ranked: Sequence[Pair] | None = None
    settings: Settings = field(default_factory=Settings)
    roster: Roster = field(default_factory=Roster)
    log: ReadLog = field(default_factory=ReadLog)
    unread_sources: Sequence[Failure] = ()
    readings: Sequence[str] | None = None
    """The paths of the only sources that an author's page may name. None allows any."""
    about: Mapping[str, str] = field(default_factory=dict)
    """The command and the files that it named, by their labels."""
    digests: Mapping[str, str] | None = field(default=None, kw_only=True)
    """The SHA-256 of each document's file, if the documents' names are no paths to read it from."""
    _is_streamed: bool = field(default=False, init=False)
    _has_flag: bool = field(default=False, init=False)

    @property
    def is_set(self) -> bool:
        """Whether the documents were compared with each other, as `pairs` does."""
        return self.ranked is not None

    def __iter__(self) -> Iterator[Result | Failure]:
        """Each document's result or failure. While a run streams, none of them is kept."""
        if "outcomes" in vars(self) or isinstance(self.found, Sequence):
            return iter(self.outcomes)
        return self._settle()

    def _settle(self) -> Iterator[Result | Failure]:
        if self._is_streamed:
            raise PlagcheckError("the results were streamed, and not kept. Leave out stream=True")
        self._is_streamed = True
        for each in self.found:
            if isinstance(each, Roster):
                self.roster = each
            elif isinstance(each, Failure) or self.is_set:
                yield each
            else:
                self._has_flag |= each.flagged
                yield with_reason(each, self.settings)

    @cached_property
    def outcomes(self) -> tuple[Result | Failure, ...]:
        """The results and failures, in the order of the input."""
        if self.ranked is None:
            return tuple(self._settle())
        return tuple(judged_by_pairs(self._settle(), self._judged_pairs, self.settings))

    @cached_property
    def results(self) -> tuple[Result, ...]:
        return tuple(each for each in self.outcomes if isinstance(each, Result))

    @property
    def flagged(self) -> bool:
        """Whether anything is flagged. A file that is `unread` is neither flagged nor clean."""
        if self.ranked is not None:
            return any(pair.flagged for pair in self.ranked)
        return self._has_flag if self._is_streamed else any(r.flagged for r in self.results)

    @cached_property
    def _judged_pairs(self) -> list[Pair]:
        pairs = self.ranked
        if pairs is None:
            found = (
                p for result in self.results for p in pairs_with_sources(result, self.settings)
            )
            pairs = [replace(pair, a_author=self.authors.get(pair.a)) for pair in found]
        return [with_reason(pair, self.settings) for pair in pairs]

    @cached_property
    def pairs(self) -> tuple[Pair, ...]:
        """The pairs of files that share text, from the most alike down."""
        groups = {(p.a, p.b): p.group for case in self.cases for p in case.pairs if p.flagged}
        return tuple(
            replace(pair, group=groups.get((pair.a, pair.b))) if pair.flagged else pair
            for pair in self._judged_pairs
        )

    @cached_property
    def _members(self) -> dict[str, Submission]:
        from plagcheck.classroom.cases import submissions_of

        return submissions_of([each.document for each in self.results], self.roster)

    @cached_property
    def submissions(self) -> tuple[Submission, ...]:
        return tuple(dict.fromkeys(self._members.values()))

    @cached_property
    def cases(self) -> tuple[Case, ...]:
        """The flagged ones first. A faint likeness of two programs is a pair, and no case."""
        from plagcheck.classroom.cases import find_cases, rank
        from plagcheck.classroom.groups import number_groups

        scored = {(r.document, source.source) for r in self.results for source in r.sources}
        pairs = [
            pair
            for pair in self._judged_pairs
            if pair.flagged or pair.similarity is None or (pair.a, pair.b) in scored
        ]
        authors = find_authors({pair.b for pair in pairs if pair.b_is_source})
        pairs = [
            replace(p, b_author=authors.get(p.b)) if p.b_is_source and not p.b_author else p
            for p in pairs
        ]
        cases = find_cases(self.results, pairs, self._members, self.settings)
        return tuple(sorted(number_groups(self._with_doubts(cases)), key=rank))

    def _with_doubts(self, cases: list[Case]) -> list[Case]:
        """Say of each flagged case if its two sides may be one person."""
        if not self.is_set or self.roster.rule == NONE:
            return cases
        files = {each.name: each.documents for each in self.submissions}
        names = LookAlikes(files, self.roster.attributions)
        return [
            replace(case, notes=(*case.notes, *names.notes(case.a, case.b)))
            if case.flagged and not case.b_is_source
            else case
            for case in cases
        ]

    @cached_property
    def groups(self) -> tuple[Group, ...]:
        from plagcheck.classroom.groups import groups_of

        return tuple(groups_of(self.cases))

    @property
    def authors(self) -> Mapping[str, str]:
        """Each file's author, for unread files too."""
        return self.roster.authors

    @property
    def unread(self) -> tuple[Failure, ...]:
        """The files that could not be read, be they suspects or sources."""
        return tuple(self.log.failures)

    @property
    def skipped(self) -> tuple[str, ...]:
        """The files that were passed over as no documents."""
        return tuple(self.log.skipped)

    @property
    def warnings(self) -> tuple[Note, ...]:
        notes = [w if isinstance(w, Note) else Note("input", w) for w in self.log.warnings]
        unread_code = skipped_code_warning(self.skipped, reads_code=self.settings.code)
        return (Note(CODE_UNREAD, unread_code), *notes) if unread_code else tuple(notes)

    @property
    def opening(self) -> tuple[str, ...]:
        """The lines with which every view begins: who wrote what, and if most of them are flagged.

        A `check` of documents without authors has none.
        """
        lines = [self.roster.summary]
        if self.is_set:
            from plagcheck.classroom.widespread import widespread_flags

            lines.append(widespread_flags(self.cases, self.submissions, self.results) or "")
        return tuple(filter(None, lines))

    @property
    def limits(self) -> str:
        """What this run could not find, which a reader of a clean result must know."""
        if self.settings.verbatim_only:
            return "With --verbatim-only, reworded text is not found."
        if self.settings.code:
            return "A program that was rewritten heavily, or in another language, is not found."
        if self.settings.model:
            return ""
        return "Heavy rewrites and translations are found only with --deep."

    def described(self) -> dict[str, str]:
        """The settings that decide a verdict, by their labels. They name no file."""
        settings = self.settings
        common, length = settings.ignore_common, settings.length_limit
        is_by_share = settings.threshold is not None or not settings.code
        shown = {
            "Threshold": is_by_share and f"{settings.share_limit * 100:g}%",
            "Compared as": settings.code and "programs",
            "Flagged length": length and f"{length:,} words",
            "Shortest passage": not settings.code and f"{settings.min_words} words",
            "Excluded": ", ".join(settings.excluded) or "nothing",
            "Common text": common
            and (f"ignored in over {common} sources" if common != "auto" else "ignored"),
            "Rewording": "not looked for"
            if settings.verbatim_only
            else settings.model and "also by meaning",
            "Own entry": settings.skip_self and "skipped",
        }
        return {label: str(value) for label, value in shown.items() if value}
