"""Writing the results of check, align and pairs in the chosen format."""

from __future__ import annotations

import sys
from collections.abc import Iterable, Iterator, Sequence
from dataclasses import dataclass
from itertools import chain, islice
from pathlib import Path
from typing import TYPE_CHECKING, TextIO

from plagcheck.cli.running import Run
from plagcheck.report.style import Style
from plagcheck.text.notes import counted

if TYPE_CHECKING:
    from plagcheck.cli.classroom import Classroom
    from plagcheck.cli.detection import Checking
    from plagcheck.detect.result import Pair, Result
    from plagcheck.detect.settings import Settings
    from plagcheck.readers.document import Failure
    from plagcheck.report.facts import RunFacts
    from plagcheck.report.terminal.view import TerminalView

FORMATS = ("text", "json", "csv", "html", "sarif", "github")


def _without_faint(pairs: Sequence[Pair], outcomes: Iterable[Result | Failure]) -> list[Pair]:
    """The pairs without faint likenesses of programs, which only JSON and CSV list."""
    scored = {(o.document, s.source) for o in outcomes for s in getattr(o, "sources", ())}
    return [pair for pair in pairs if pair.similarity is None or (pair.a, pair.b) in scored]


@dataclass(frozen=True)
class Report:
    """`about` is what a page says besides the settings. `RunFacts` explains the other fields."""

    checking: Checking
    settings: Settings
    run: Run
    about: dict[str, str]
    unread_sources: Sequence[Failure] = ()
    skipped: Sequence[str] = ()
    classroom: Classroom | None = None
    readings: Sequence[str] | None = None

    def write(
        self, outcomes: Iterable[Result | Failure], pairs: Sequence[Pair] | None = None
    ) -> bool:
        """Write the output, the authors' pages and the baseline. Return whether any is flagged."""
        from plagcheck.detect.result import Result

        folder, baseline = self.classroom and self.classroom.reports, self.checking.write_baseline
        flagged, kept, output = False, [], self.run.output

        def watched() -> Iterator[Result | Failure]:
            nonlocal flagged
            for outcome in outcomes:
                flagged |= isinstance(outcome, Result) and outcome.flagged
                kept.extend([outcome] if folder or baseline or pairs is not None else [])
                yield outcome

        listed = pairs
        if pairs and self.run.reading.code:
            outcomes = list(outcomes)
            pairs = _without_faint(pairs, outcomes)
        with output.open() as out:
            self._write(out, watched(), listed if output.format in ("json", "csv") else pairs)
        results = [outcome for outcome in kept if isinstance(outcome, Result)]
        if pairs is not None and output.format in ("json", "csv") and not output.quiet:
            from plagcheck.report.terminal.totals import common_lines

            # A list of pairs has no place for the common wording.
            lines = common_lines(self._view(sys.stderr), results)
            sys.stderr.writelines(line + "\n" for line in lines if line)
        if folder:
            from plagcheck.report.html import write_author_pages

            pages = write_author_pages(folder, kept, pairs, self._facts())
            self.run.say(f"Wrote {counted(len(pages), 'page')} to {folder}, one for each author.")
        if baseline:
            from plagcheck.detect.baseline import write_baseline

            accepted = write_baseline(Path(baseline), results)
            self.run.say(f"Accepted {counted(accepted, 'passage')} in {baseline}")
            return False
        return flagged if pairs is None else any(pair.flagged for pair in pairs)

    def _facts(self) -> RunFacts:
        from plagcheck.report.facts import RunFacts

        return RunFacts(
            self.settings.threshold,
            self.settings.min_words,
            self.settings.excluded,
            self.settings.skip_self,
            self.checking.deep,
            self.checking.verbatim_only,
            self.classroom.roster.authors if self.classroom else {},
            self.skipped,
            self.unread_sources,
            self.readings,
            code=self.run.reading.code,
            flag_words=self.settings.length_limit,
        )

    def _write(
        self, out: TextIO, outcomes: Iterable[Result | Failure], pairs: Sequence[Pair] | None
    ) -> None:
        facts = self._facts()
        match self.run.output.format:
            case "text":
                out.writelines(line + "\n" for line in self._lines(out, outcomes, pairs))
            case "html":
                from plagcheck.report.html import write_html

                stated = self.about | facts.described() | self.checking.described()
                write_html(out, list(outcomes), stated, pairs, facts)
            case "sarif":
                from plagcheck.report.machine.sarif import write_sarif

                write_sarif(out, self._for_ci(outcomes, pairs), facts)
            case "github":
                from plagcheck.report.machine.github import write_github

                write_github(out, self._for_ci(outcomes, pairs), facts)
            case format:
                from plagcheck.report.machine.records import write_records

                write_records(out, format, outcomes, pairs, facts)

    def _view(self, out: TextIO) -> TerminalView:
        from plagcheck.report.terminal.view import TerminalView

        return TerminalView(
            **vars(self._facts()),
            style=Style.of(out),
            everything=self.checking.passages,
            quiet=self.run.output.quiet,
            is_file=self.run.output.path is not None and out is not sys.stderr,
        )

    def _lines(
        self, out: TextIO, outcomes: Iterable[Result | Failure], pairs: Sequence[Pair] | None
    ) -> Iterator[str]:
        if pairs is not None:
            from plagcheck.report.terminal.pairs import pair_lines

            return pair_lines(self._view(out), list(outcomes), pairs)
        from plagcheck.report.terminal.results import result_lines

        rest = iter(outcomes)
        head = list(islice(rest, 1))
        roster = self.classroom and self.classroom.roster
        if self.checking.passages and roster and head and roster.may_have_author(head[0].document):
            head += rest  # details are printed as they come, but authors are known only at the end
        return result_lines(self._view(out), chain(head, rest))

    def _for_ci(
        self, outcomes: Iterable[Result | Failure], pairs: Sequence[Pair] | None
    ) -> Iterator[Result | Failure]:
        """The outcomes and unread sources, flagged so that CI shows the cause of the exit code."""
        from plagcheck.report.verdicts import rules_in_set, with_verdicts

        if pairs is not None:
            outcomes = with_verdicts(outcomes, rules_in_set(pairs, self._facts().share_limit))
        return chain(outcomes, self.unread_sources)

    @property
    def is_on_screen(self) -> bool:
        """Whether the report goes to a terminal as text, and so names the skipped files itself."""
        return self.run.output.format == "text" and self.run.output.is_terminal

    @property
    def streams_to_screen(self) -> bool:
        """Whether results go to the terminal as they come, where a bar would garble them."""
        streams = self.run.output.format != "text" or self.checking.passages
        return streams and self.run.output.is_terminal
