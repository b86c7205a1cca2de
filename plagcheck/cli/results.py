"""Writing the results of check, align and pairs in the chosen format."""

from __future__ import annotations

import sys
from collections.abc import Iterable, Iterator, Mapping, Sequence
from dataclasses import dataclass, replace
from itertools import chain, islice
from pathlib import Path
from typing import TYPE_CHECKING, TextIO

from plagcheck.cli.running import Output, Run
from plagcheck.text.notes import counted

if TYPE_CHECKING:
    from plagcheck.cli.classroom import Classroom
    from plagcheck.cli.detection import Checking
    from plagcheck.detect.result import Pair, Result
    from plagcheck.readers.document import Failure
    from plagcheck.report.html import RunFacts
    from plagcheck.report.terminal.screen import Screen

FORMATS = ("text", "json", "csv", "html", "sarif", "github")


@dataclass(frozen=True)
class Report:
    """`about` holds what a page should say besides the shared settings.

    `unread_sources` are files of the corpus that failed, so that a clean result says less.
    `skipped` and the authors may grow until the last outcome has come, so writers read them last.
    `readings` are the only sources that an author's page may name; None leaves that open.
    """

    checking: Checking
    run: Run
    about: dict[str, str]
    unread_sources: Sequence[Failure] = ()
    skipped: Sequence[str] = ()
    classroom: Classroom | None = None
    readings: Sequence[str] | None = None

    @property
    def output(self) -> Output:
        return self.run.output

    @property
    def _authors(self) -> Mapping[str, str]:
        return self.classroom.roster.authors if self.classroom else {}

    def write(
        self, outcomes: Iterable[Result | Failure], pairs: Sequence[Pair] | None = None
    ) -> bool:
        """Returns whether anything was flagged."""
        from plagcheck.detect.result import Result

        folder = self.classroom.reports if self.classroom else None
        keeps = folder or self.checking.write_baseline or pairs is not None
        flagged, kept = False, []

        def watched() -> Iterator[Result | Failure]:
            nonlocal flagged
            for outcome in outcomes:
                flagged |= isinstance(outcome, Result) and outcome.flagged
                kept.extend([outcome] if keeps else [])
                yield outcome

        with self.output.open() as out:
            self._write(out, watched(), pairs)
        results = [outcome for outcome in kept if isinstance(outcome, Result)]
        if pairs is not None and self.output.format in ("json", "csv") and not self.output.quiet:
            self._tell_common_wording(results)
        if folder:
            self._hand_over(folder, kept, pairs)
        if self.checking.write_baseline:
            self._accept(self.checking.write_baseline, results)
            return False
        return flagged if pairs is None else any(pair.flagged for pair in pairs)

    def _facts(self) -> RunFacts:
        from plagcheck.report.html import RunFacts

        return RunFacts(
            self.checking.threshold,
            self.checking.min_words,
            self.checking.exclude,
            authors=self._authors,
            skipped=self.skipped,
            unread_sources=self.unread_sources,
            readings=self.readings,
        )

    def _hand_over(
        self, folder: str, outcomes: Sequence[Result | Failure], pairs: Sequence[Pair] | None
    ) -> None:
        from plagcheck.report.html import write_author_pages

        pages = write_author_pages(folder, outcomes, pairs, self._facts())
        self.run.say(f"Wrote {counted(len(pages), 'page')} to {folder}, one for each author.")

    def _accept(self, path: str, results: Sequence[Result]) -> None:
        from plagcheck.detect.exclude.baseline import write_baseline

        count = write_baseline(Path(path), results)
        self.run.say(f"Accepted {counted(count, 'passage')} in {path}")

    def _write(
        self, out: TextIO, outcomes: Iterable[Result | Failure], pairs: Sequence[Pair] | None
    ) -> None:
        match self.output.format:
            case "text":
                out.writelines(line + "\n" for line in self._lines(out, outcomes, pairs))
            case "html":
                from plagcheck.report.html import write_html

                stated = self.about | self.checking.described()
                write_html(out, list(outcomes), stated, pairs, self._facts())
            case "sarif":
                from plagcheck.report.machine.sarif import write_sarif

                write_sarif(out, self._gated(outcomes, pairs), self.skipped)
            case "github":
                from plagcheck.report.machine.github import write_github

                write_github(out, self._gated(outcomes, pairs), self.skipped)
            case format:
                from plagcheck.report.machine.records import write_pairs, write_results

                unchecked = self.skipped, self.unread_sources
                if pairs is None:
                    write_results(out, format, outcomes, *unchecked)
                else:
                    write_pairs(out, format, list(outcomes), pairs, *unchecked, self._authors)

    def _screen(self, out: TextIO) -> Screen:
        from plagcheck.report.style import Style
        from plagcheck.report.terminal.screen import Screen

        return Screen(
            Style.of(out),
            self.checking.threshold,
            everything=self.checking.passages,
            quiet=self.output.quiet,
            authors=self._authors,
            skipped=self.skipped,
            unread_sources=self.unread_sources,
            is_file=self.output.path is not None and out is not sys.stderr,
            skip_self=self.checking.skip_self,
        )

    def _lines(
        self, out: TextIO, outcomes: Iterable[Result | Failure], pairs: Sequence[Pair] | None
    ) -> Iterator[str]:
        if pairs is not None:
            from plagcheck.report.terminal.pairs import pair_lines

            return pair_lines(self._screen(out), list(outcomes), pairs)
        from plagcheck.report.terminal.results import result_lines

        rest = iter(outcomes)
        head = list(islice(rest, 1))
        roster = self.classroom and self.classroom.roster
        if self.checking.passages and roster and head and roster.may_have_author(head[0].document):
            head += rest  # details are printed as they come, but authors are known only at the end
        return result_lines(self._screen(out), chain(head, rest))

    def _tell_common_wording(self, results: Sequence[Result]) -> None:
        """A list of pairs has no place for it."""
        from plagcheck.report.terminal.totals import common_lines

        lines = common_lines(self._screen(sys.stderr), results)
        sys.stderr.writelines(line + "\n" for line in lines if line)

    def _gated(
        self, outcomes: Iterable[Result | Failure], pairs: Sequence[Pair] | None
    ) -> Iterator[Result | Failure]:
        """A CI system must show an error just where the exit code has its cause."""
        from plagcheck.detect.result import Result

        shares = [(pair.a, pair.a_score) for pair in pairs or ()]
        shares += [(pair.b, pair.b_score) for pair in pairs or () if not pair.b_is_source]
        above = {name for name, score in shares if score > self.checking.threshold}
        for outcome in outcomes:
            if pairs is not None and isinstance(outcome, Result):
                outcome = replace(outcome, flagged=outcome.document in above)
            yield outcome
        yield from self.unread_sources

    @property
    def is_on_screen(self) -> bool:
        """Then it names the skipped files, and standard error need not name them again."""
        return self.output.format == "text" and not self.output.path and sys.stdout.isatty()

    @property
    def streams_to_screen(self) -> bool:
        """A progress bar would garble results that stream to the same terminal."""
        streams = self.output.format != "text" or self.checking.passages
        return streams and self.output.path is None and sys.stdout.isatty()
