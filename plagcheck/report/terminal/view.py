"""Results for a person at a terminal."""

from __future__ import annotations

import textwrap
from collections import Counter
from collections.abc import Iterable, Iterator, Sequence
from dataclasses import dataclass, replace
from itertools import chain, islice

from plagcheck.detect.result import REWORDED, Pair, Passage, Result
from plagcheck.readers.document import Failure
from plagcheck.report.style import Style, cells, clip, harmless, percent
from plagcheck.text.notes import DISGUISES, counted

_DETAILED_UP_TO = 3  # documents; more get a table
_MOST_SOURCES, _MOST_PASSAGES, _MOST_UNFLAGGED = 10, 20, 10
_MOST_FLAGGED_PAIRS = 50  # they grow with the square of the documents
_CAUTION = "Shared text is evidence for a person to judge, not proof of copying."


def _place(name: str, line: int | None, page: int | None) -> str:
    return harmless(f"{name}:{line}") + (f" (page {page})" if page else "")


def _shown_first(rows: Sequence[tuple[bool, list[str]]], noun: str, everything: bool) -> list[str]:
    """Every row that is marked as important, and a few of the others."""
    lines, spare = [], len(rows) if everything else _MOST_UNFLAGGED
    for is_important, row in rows:
        spare -= not is_important
        lines += row if is_important or spare >= 0 else []
    return lines + [f"  and {counted(-spare, f'more {noun}')}, not flagged"] * (spare < 0)


def _needs_a_look(result: Result) -> bool:
    return result.flagged or any(note.code != "encoding" for note in result.notes)


def _matches_itself(result: Result) -> bool:
    return any(source.source == result.document for source in result.sources)


@dataclass(frozen=True)
class TerminalView:
    """`everything` shows all passages, each beside its source. `quiet` drops the summary."""

    style: Style
    threshold: float
    everything: bool = False
    quiet: bool = False

    @property
    def _threshold(self) -> str:
        return f"threshold {self.threshold * 100:g}%"

    def _paragraph(self, text: str, indent: int = 0, looks: str = "") -> Iterator[str]:
        lines = textwrap.wrap(
            harmless(text),
            self.style.width,
            initial_indent=" " * indent,
            subsequent_indent=" " * (indent + 2 * bool(indent)),
            break_long_words=False,
            break_on_hyphens=False,
        )
        return (self.style.paint(line, looks) for line in lines)

    def _two_names(self, first: str, joint: str, second: str, indent: int) -> list[str]:
        """Names are never cut, since people copy them. A long second one gets its own line."""
        if cells(first + joint + second) + indent + 2 <= self.style.width:
            return [f"{first} {joint} {second}"]
        return [first, f"{' ' * indent}{joint} {second}"]

    def _passage(self, result: Result, passage: Passage) -> Iterator[str]:
        here = _place(result.document, passage.line, passage.page)
        text = result.text[passage.start : passage.end]
        label = f"{passage.kind}, {counted(passage.words, 'word')}"
        is_bracketed = self.everything and passage.kind == REWORDED and not self.style.colour
        yield "    " + self.style.paint(label, "bold") + " ([these] differ)" * is_bracketed
        if passage.source is None:
            yield f"      {here}"
        else:
            there = _place(passage.source, passage.source_line, passage.source_page)
            if self.everything:
                from plagcheck.report.terminal.side_by_side import side_by_side

                texts = text, passage.source_text or ""
                yield from side_by_side((here, there), texts, self.style, 4)
                return
            first, *rest = self._two_names(here, "<-", there, 6)
            yield from (f"      {first}", *rest)
        opening = self.style.legible(" ".join(text[:1000].split()))
        yield "      " + self.style.paint(f'"{clip(opening, self.style.width - 8)}"', "dim")

    def _notes(self, result: Result) -> Iterator[str]:
        for note in result.notes:
            looks = "bold yellow" if note.code in DISGUISES else "yellow"
            yield from self._paragraph(f"! {note.code}: {note.message}", 2, looks)

    def _detail(self, result: Result | Failure) -> Iterator[str]:
        paint, name = self.style.paint, harmless(result.document)
        if isinstance(result, Failure):
            yield f"{paint('NOT CHECKED', 'bold yellow')}  {name}"
            yield from self._paragraph(result.error, 2)
            return
        verdict = paint("FLAGGED", "bold red") if result.flagged else paint("not flagged", "green")
        yield f"{verdict}  {paint(name, 'bold')}"
        words = counted(result.words - result.excluded_words, "word")
        found = f"{counted(len(result.passages), 'passage')} in {words}"
        yield from self._paragraph(f"Score {percent(result.score)}: {found} ({self._threshold})", 2)
        if result.aligned_with and not result.sources:
            yield f"  Compared with {harmless(result.aligned_with)}"
        excluded: Counter[str] = Counter()
        for span in result.excluded:
            excluded[span.reason] += span.words
        if excluded:
            listed = ", ".join(f"{counted(n, 'word')} ({why})" for why, n in excluded.items())
            yield from self._paragraph(f"Excluded: {listed}", 2)
        yield from self._notes(result)
        sources = result.sources if self.everything else result.sources[:_MOST_SOURCES]
        yield from ["", "  Sources"] if sources else []
        yield from (f"    {percent(s.score):>4}  {harmless(s.source)}" for s in sources)
        if hidden := len(result.sources) - len(sources):
            yield f"    and {hidden:,} more"
        longest = sorted(result.passages, key=lambda passage: -passage.words)
        shown = longest if self.everything else longest[:_MOST_PASSAGES]
        yield from ["", "  Passages"] if shown else []
        for at, passage in enumerate(sorted(shown, key=lambda passage: passage.start)):
            yield from [""] * (self.everything and at > 0)
            yield from self._passage(result, passage)
        if hidden := len(longest) - len(shown):
            yield f"    and {hidden:,} shorter ones. Show all with --passages"

    def _row(self, result: Result) -> list[str]:
        mark = self.style.paint("FLAGGED", "bold red") if result.flagged else " " * 7
        lead = f"  {mark} {percent(result.score):>4}  "
        name = harmless(result.document)
        origin = result.sources[0].source if result.sources else result.aligned_with
        more = f" +{len(result.sources) - 1}" if len(result.sources) > 1 else ""
        first, *rest = (
            self._two_names(name, "<-", harmless(origin) + more, 16) if origin else [name]
        )
        codes = ", ".join(dict.fromkeys(note.code for note in result.notes))
        return [
            lead + first,
            *rest,
            *[" " * 16 + self.style.paint(f"! {codes}", "yellow")] * bool(codes),
        ]

    def _table(self, results: Sequence[Result]) -> Iterator[str]:
        """In a long list, documents with nothing to show are only counted."""
        is_long = len(results) > _MOST_UNFLAGGED
        listed = [r for r in results if r.score or _needs_a_look(r) or not is_long]
        rows = [(_needs_a_look(result), self._row(result)) for result in listed]
        yield from _shown_first(rows, "document", self.everything)
        if blank := len(results) - len(listed):
            noun = "other document" if listed else "document"
            yield f"  {percent(0):>12}  {counted(blank, noun)}"

    def _unread(self, failures: Sequence[Failure]) -> Iterator[str]:
        label = self.style.paint("NOT CHECKED", "bold yellow")
        return (f"  {label}   {harmless(failure.document)}" for failure in failures)

    def _closing(self, summary: str, failures: int, has_passages: bool) -> Iterator[str]:
        unread = f" {failures:,} could not be read." if failures else ""
        yield from self._paragraph(f"{summary} ({self._threshold}).{unread}", 0, "bold")
        if has_passages and not self.everything:
            yield from self._paragraph("For the evidence, add --passages or -o report.html")

    def results(self, outcomes: Iterable[Result | Failure]) -> Iterator[str]:
        remaining = iter(outcomes)
        head = list(islice(remaining, _DETAILED_UP_TO + 1))
        is_table = len(head) > _DETAILED_UP_TO and not self.everything
        results: list[Result] = []
        failures: list[Failure] = []
        for outcome in chain(head, remaining):
            if not is_table:
                yield from [""] * bool(results or failures)
                yield from self._detail(outcome)
            if isinstance(outcome, Failure):
                failures.append(outcome)
            else:
                results.append(replace(outcome, text="", passages=outcome.passages[:1]))
        if is_table:
            results.sort(key=lambda result: -result.score)
            yield from self._table(results)
            yield from self._unread(failures)
        if self.quiet:
            return
        flagged = sum(result.flagged for result in results)
        if len(head) > 1:
            noun = "pair" if any(result.aligned_with for result in results) else "document"
            summary = f"{flagged:,} of {counted(len(results), noun)} flagged"
            summary = summary if results else "Nothing was checked"
            yield ""
            yield from self._closing(summary, len(failures), is_table and flagged > 0)
        if flagged:
            yield from [""] * (len(head) == 1)
            if any(map(_matches_itself, results)):
                yield from self._paragraph("A document matches its own entry. See --skip-self")
            yield from self._paragraph(_CAUTION, 0, "dim")

    def pairs(self, outcomes: Sequence[Result | Failure], pairs: Sequence[Pair]) -> Iterator[str]:
        results = {each.document: each for each in outcomes if isinstance(each, Result)}
        failures = [each for each in outcomes if isinstance(each, Failure)]
        flagged = sum(pair.flagged for pair in pairs)
        is_crowded = flagged > _MOST_FLAGGED_PAIRS and not self.everything
        rows: list[tuple[bool, list[str]]] = []
        for pair in pairs[:_MOST_FLAGGED_PAIRS] if is_crowded else pairs:
            mark = self.style.paint("FLAGGED", "bold red") if pair.flagged else " " * 7
            a, b = (
                f"{harmless(name)} ({percent(share)})"
                for name, share in ((pair.a, pair.a_score), (pair.b, pair.b_score))
            )
            first, *rest = self._two_names(a, "&", b, 16)
            row = [""] * (self.everything and bool(rows))
            row += [f"  {mark} {percent(pair.score):>4}  {first}", *rest]
            for passage in pair.passages if self.everything else ():
                row += ["", *self._passage(results[pair.a], passage)]
            rows.append((pair.flagged, row))
        yield from _shown_first(rows, "pair", self.everything)
        if is_crowded:
            more = counted(flagged - _MOST_FLAGGED_PAIRS, "more flagged pair")
            yield f"  and {more}. List all with --format csv"
        yield from self._unread(failures)
        noted = [result for result in results.values() if result.notes]
        for result in noted if self.everything else noted[:_MOST_PASSAGES]:
            yield from ("", harmless(result.document), *self._notes(result))
        if len(noted) > _MOST_PASSAGES and not self.everything:
            yield f"and notes on {len(noted) - _MOST_PASSAGES:,} more documents"
        if self.quiet:
            return
        yield from [""] * bool(rows or failures or noted)
        summary = f"{counted(flagged, 'pair')} flagged among {counted(len(results), 'document')}"
        yield from self._closing(summary, len(failures), bool(pairs))
        if len(pairs) > 2 * len(results):
            yield from self._paragraph(
                "If set wording joins so many pairs, add --template or --ignore-common"
            )
        yield from self._paragraph(_CAUTION, 0, "dim") if flagged else ()
