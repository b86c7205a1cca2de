"""The results of check and align: a few documents in detail, and more as a table."""

from __future__ import annotations

from collections import Counter
from collections.abc import Iterable, Iterator, Mapping, Sequence
from dataclasses import replace
from itertools import chain, islice

from plagcheck.classroom.authors import handed_in
from plagcheck.classroom.names import display_names, short_names
from plagcheck.detect.result import PROBABLE, Result
from plagcheck.readers.document import Failure
from plagcheck.report.style import cells, harmless, percent
from plagcheck.report.terminal import totals
from plagcheck.report.terminal.passages import note_lines, passage_lines
from plagcheck.report.terminal.view import CAUTION, TerminalView
from plagcheck.report.wording import both_shares
from plagcheck.text.notes import counted

_DETAILED_UP_TO = 3  # documents; more get a table
_MAX_SOURCES, _MAX_PASSAGES, _MAX_UNFLAGGED = 10, 20, 10
_MARK = "FLAGGED  "
_OWN_ENTRY = "A document matches its own entry. See --skip-self"
_NAMESAKE = "A source with its suspect's name is another file, indexed in another folder."


def _needs_a_look(result: Result) -> bool:
    return result.flagged or any(note.code != "encoding" for note in result.notes)


def _matches_itself(result: Result) -> bool:
    return any(source.source == result.document for source in result.sources)


def _fitting(paths: Sequence[str], width: int) -> dict[str, str]:
    """People copy paths, so they stay whole as long as all of them fit."""
    fit = all(cells(path) <= width for path in paths)
    return {path: path for path in paths} if fit else short_names(paths, width)


def _score_lines(view: TerminalView, result: Result) -> Iterator[str]:
    words = counted(result.words - result.excluded_words, "word")
    found = f"{counted(len(result.passages), 'passage')} in {words} ({view.stated_threshold})"
    yield from view.paragraph(f"Score {percent(result.score)}: {found}", 2)
    # A filter knows only that it has seen the words, which makes no claim about rewording.
    if any(passage.kind != PROBABLE for passage in result.passages):
        yield f"  {both_shares(result)}"
    if result.aligned_with and not result.sources:
        yield f"  Compared with {harmless(result.aligned_with)}"
    excluded: Counter[str] = Counter()
    for span in result.excluded:
        excluded[span.reason] += span.words
    if excluded:
        listed = ", ".join(f"{counted(n, 'word')} ({why})" for why, n in excluded.items())
        yield from view.paragraph(f"Excluded: {listed}", 2)


def _source_lines(view: TerminalView, result: Result, names: Mapping[str, str]) -> Iterator[str]:
    sources = result.sources if view.everything else result.sources[:_MAX_SOURCES]
    labels = [f"    {harmless(names.get(each.source, each.source))}" for each in sources]
    table = view.table(["  Sources", *labels])
    yield from ["", *table.heading("  Sources")] if sources else []
    for label, source in zip(labels, sources):
        yield from table.row(label, source)
        if source.source in names:
            yield "      " + view.style.paint(harmless(source.source), "dim")
    if hidden := len(result.sources) - len(sources):
        yield f"    and {hidden:,} more"


def _detail(view: TerminalView, result: Result | Failure) -> Iterator[str]:
    paint, path = view.style.paint, result.document
    author = view.authors.get(path)
    name, below = harmless(author or path), [f"  {harmless(path)}"] * bool(author)
    if isinstance(result, Failure):
        yield from (f"{paint('NOT CHECKED', 'bold yellow')}  {name}", *below)
        yield from view.paragraph(result.error, 2)
        return
    verdict = paint("FLAGGED", "bold red") if result.flagged else paint("not flagged", "green")
    yield from (f"{verdict}  {paint(name, 'bold')}", *below)
    yield from _score_lines(view, result)
    yield from note_lines(view, result)
    names = handed_in(source.source for source in result.sources)
    yield from _source_lines(view, result, names)
    yield from totals.credit_lines(totals.credited_words(result.passages), 2)
    longest = sorted(result.passages, key=lambda passage: -passage.words)
    shown = longest if view.everything else longest[:_MAX_PASSAGES]
    yield from ["", "  Passages"] if shown else []
    for at, passage in enumerate(sorted(shown, key=lambda passage: passage.start)):
        yield from [""] * (view.everything and at > 0)
        yield from passage_lines(view, result, passage, names | {path: author or path})
    if hidden := len(longest) - len(shown):
        yield f"    and {hidden:,} shorter ones. Show all with --passages"


def _origin(result: Result) -> str | None:
    return result.sources[0].source if result.sources else result.aligned_with


def _table(view: TerminalView, results: Sequence[Result]) -> Iterator[str]:
    """Every document that needs a look, and a few more. The rest are only counted."""
    is_long = len(results) > _MAX_UNFLAGGED
    listed = [r for r in results if r.score or _needs_a_look(r) or not is_long]
    spare = {id(r) for r in [r for r in listed if not _needs_a_look(r)][_MAX_UNFLAGGED:]}
    shown = [result for result in listed if id(result) not in spare]
    room, indent = view.room - len(_MARK), " " * len(_MARK)
    paths = [result.document for result in results]
    names = display_names(filter(view.authors.get, paths), view.authors)
    names |= _fitting([path for path in paths if path not in names], room)
    sources = list(filter(None, map(_origin, shown)))
    origins = handed_in(sources)
    origins |= _fitting([path for path in sources if path not in origins], view.style.width - 20)
    labels = [(_MARK if r.flagged else indent) + harmless(names[r.document]) for r in shown]
    table = view.table(labels)
    yield from table.heading() if shown else ()
    for label, result in zip(labels, shown):
        yield from table.row(label, result)
        if origin := _origin(result):
            more = f" +{len(result.sources) - 1}" * (len(result.sources) > 1)
            yield f"{indent}  <- {harmless(origins[origin])}{more}"
        if codes := ", ".join(dict.fromkeys(note.code for note in result.notes)):
            yield from view.paragraph(f"! {codes}", len(indent) + 2, "yellow")
    if spare:
        yield f"{indent}and {counted(len(spare), 'more document')}, not flagged"
    if blank := len(results) - len(listed):
        yield f"{indent}{counted(blank, 'other document' if listed else 'document')} at 0%"


def result_lines(view: TerminalView, outcomes: Iterable[Result | Failure]) -> Iterator[str]:
    remaining = iter(outcomes)
    head = list(islice(remaining, _DETAILED_UP_TO + 1))
    is_table = len(head) > _DETAILED_UP_TO and not view.everything
    results: list[Result] = []
    failures: list[Failure] = []
    credit = totals.Credits()
    for outcome in chain(head, remaining):
        if not is_table:
            yield from [""] * bool(results or failures)
            yield from _detail(view, outcome)
        if isinstance(outcome, Failure):
            failures.append(outcome)
            continue
        credit.update(totals.credited_words(outcome.passages))
        # Texts would fill the memory, and only common wording is quoted later.
        text = outcome.text if any(each.documents for each in outcome.excluded) else ""
        results.append(replace(outcome, text=text, passages=()))
    if is_table:
        yield from _table(view, sorted(results, key=lambda result: -result.score))
        yield from totals.failure_lines(view, failures)
    if view.unread_sources:
        yield from ("", "Sources that could not be read, so that text from them is not found")
        yield from totals.failure_lines(view, view.unread_sources)
    if view.quiet:
        return
    yield from totals.credit_lines(credit) if is_table else ()
    yield from totals.common_lines(view, results)
    yield from totals.skipped_lines(view)
    flagged = sum(result.flagged for result in results)
    if len(head) > 1:
        noun = "pair" if any(result.aligned_with for result in results) else "document"
        summary = f"{flagged:,} of {counted(len(results), noun)} flagged"
        summary = summary if results else "Nothing was checked"
        yield ""
        yield from view.closing(summary, len(failures), is_table and flagged > 0)
    if flagged:
        yield from [""] * (len(head) == 1)
        if any(map(_matches_itself, results)):
            yield from view.paragraph(_NAMESAKE if view.skip_self else _OWN_ENTRY)
        yield from view.paragraph(CAUTION, 0, "dim")
