"""The results of check and align: first the evidence, and last the verdicts."""

from __future__ import annotations

from collections import Counter
from collections.abc import Iterator, Mapping, Sequence
from dataclasses import dataclass, replace
from itertools import chain, islice

from plagcheck.classroom.authors import handed_in
from plagcheck.classroom.names import display_names, short_names
from plagcheck.classroom.roster import may_have_author
from plagcheck.detect.result import PROBABLE, Result
from plagcheck.readers.document import Failure
from plagcheck.report.findings import Shares, group_findings, shares_of
from plagcheck.report.style import cells, harmless, percent
from plagcheck.report.terminal import manuscript, totals
from plagcheck.report.terminal.passages import note_lines
from plagcheck.report.terminal.view import CAUTION, TerminalView, spaced
from plagcheck.report.wording import own_total, split_score
from plagcheck.text.notes import counted

_DETAILED_UP_TO = 3  # documents; more get a table
_MAX_SOURCES, _MAX_UNFLAGGED = 10, 10
_MARK = "FLAGGED  "
_OWN_ENTRY = "A document matches its own entry. See --skip-self"
_NAMESAKE = "A source with its suspect's name is another file, indexed in another folder."


@dataclass(frozen=True)
class _Verdict:
    """What is kept of a result once its evidence is printed. The texts would fill the memory."""

    result: Result
    shares: Shares
    findings: int
    knows_kinds: bool  # A filter knows only that it has seen the words, not how they were copied.

    @classmethod
    def of(cls, result: Result) -> _Verdict:
        passages = result.passages
        # Common wording is quoted at the end, from the text of a document that has it.
        text = result.text if any(each.documents for each in result.excluded) else ""
        own = result.own and replace(result.own, passages=(), elsewhere=())
        return cls(
            replace(result, text=text, passages=(), own=own),
            shares_of(result, passages),
            len(group_findings(passages)),
            any(passage.kind != PROBABLE for passage in passages),
        )


def _needs_a_look(result: Result) -> bool:
    is_close = any(pair.worth_a_look for pair in result.pairs)
    return result.flagged or is_close or any(note.code != "encoding" for note in result.notes)


def _matches_itself(result: Result) -> bool:
    return any(source.source == result.document for source in result.sources)


def _fitting(paths: Sequence[str], width: int) -> dict[str, str]:
    """A name for each path. They stay whole if all of them fit, since people copy paths."""
    fit = all(cells(path) <= width for path in paths)
    return {path: path for path in paths} if fit else short_names(paths, width)


def _title(view: TerminalView, path: str, mark: str = "") -> list[str]:
    author = view.authors.get(path)
    name = view.style.paint(harmless(author or path), "bold")
    return [f"{mark}  {name}".lstrip(), *[f"  {harmless(path)}"] * bool(author)]


def _source_lines(view: TerminalView, result: Result, names: Mapping[str, str]) -> Iterator[str]:
    sources = result.sources if view.everything else result.sources[:_MAX_SOURCES]
    labels = [f"    {harmless(names.get(each.source, each.source))}" for each in sources]
    rows = [shares_of(source, result.passages) for source in sources]
    table = view.table(["  Sources", *labels], rows)
    yield from ["", *table.heading("  Sources")] if sources else []
    for label, source, shares in zip(labels, sources, rows):
        yield from table.row(label, shares)
        if source.source in names:
            yield "      " + view.style.paint(harmless(source.source), "dim")
    if hidden := len(result.sources) - len(sources):
        yield f"    and {hidden:,} more"


def _evidence(view: TerminalView, result: Result) -> Iterator[str]:
    """A document's findings, their sources and credit, its author's own text, and its chapters."""
    path, names = result.document, handed_in(source.source for source in result.sources)
    with_own_name = names | {path: view.authors.get(path, path)}
    yield view.style.paint(f"Findings in {harmless(view.authors.get(path) or path)}", "bold")
    yield from manuscript.ranked_lines(view, result, with_own_name)
    yield from _source_lines(view, result, names)
    yield from totals.credit_lines(totals.credit_of(result), 2)
    yield from manuscript.own_lines(view, result, with_own_name)
    yield from manuscript.chapter_lines(view, result)


def _verdict_lines(view: TerminalView, verdict: _Verdict | Failure) -> Iterator[str]:
    paint = view.style.paint
    if isinstance(verdict, Failure):
        yield from _title(view, verdict.document, paint("NOT CHECKED", "bold yellow"))
        yield from view.paragraph(verdict.error, 2)
        return
    result = verdict.result
    mark = paint("FLAGGED", "bold red") if result.flagged else paint("not flagged", "green")
    yield from _title(view, result.document, mark)
    yield from view.paragraph(f"Reason: {result.reason}.", 2) if result.reason else ()
    unit = "token" if result.language else "word"
    words = counted(result.words - result.excluded_words, unit)
    found = f"{counted(verdict.findings, 'finding')} in {words}{view.stated_threshold}"
    yield from view.paragraph(f"Score {percent(result.score)}: {found}", 2)
    yield from [f"  {split_score(verdict.shares)}"] * verdict.knows_kinds
    if result.own:
        yield from view.paragraph(f"Not in the score: {own_total(result.own)}", 2)
    if result.aligned_with and not result.sources:
        yield f"  Compared with {harmless(result.aligned_with)}"
    excluded: Counter[str] = Counter()
    for span in result.excluded:
        excluded[span.reason] += span.words
    if excluded:
        listed = ", ".join(f"{counted(n, unit)} ({why})" for why, n in excluded.items())
        yield from view.paragraph(f"Excluded: {listed}", 2)
    yield from note_lines(view, result)


def _origin(result: Result) -> str | None:
    return result.sources[0].source if result.sources else result.aligned_with


def _names(view: TerminalView, verdicts: Sequence[_Verdict]) -> dict[str, str]:
    paths = [verdict.result.document for verdict in verdicts]
    names = display_names(filter(view.authors.get, paths), view.authors)
    return names | _fitting([path for path in paths if path not in names], view.room - len(_MARK))


def _table(view: TerminalView, verdicts: Sequence[_Verdict]) -> Iterator[str]:
    """Every document that needs a look, and a few more. The rest are only counted."""
    is_long = len(verdicts) > _MAX_UNFLAGGED
    listed = [v for v in verdicts if v.result.score or _needs_a_look(v.result) or not is_long]
    spare = {id(v) for v in [v for v in listed if not _needs_a_look(v.result)][_MAX_UNFLAGGED:]}
    shown = [verdict for verdict in listed if id(verdict) not in spare]
    results, names, indent = [v.result for v in shown], _names(view, verdicts), " " * len(_MARK)
    sources = list(filter(None, map(_origin, results)))
    origins = handed_in(sources)
    origins |= _fitting([path for path in sources if path not in origins], view.style.width - 20)
    labels = [(_MARK if r.flagged else indent) + harmless(names[r.document]) for r in results]
    table = view.table(labels, (verdict.shares for verdict in shown))
    yield from table.heading() if shown else ()
    for label, verdict, result in zip(labels, shown, results):
        yield from table.row(label, verdict.shares)
        if origin := _origin(result):
            more = f" +{len(result.sources) - 1}" * (len(result.sources) > 1)
            yield f"{indent}  <- {harmless(origins[origin])}{more}"
        yield from view.paragraph(result.reason, len(indent) + 2, "dim")
        if result.own and result.own.words:
            yield from view.paragraph(own_total(result.own), len(indent) + 2, "dim")
        if codes := ", ".join(dict.fromkeys(note.code for note in result.notes)):
            yield from view.paragraph(f"! {codes}", len(indent) + 2, "yellow")
    if spare:
        yield f"{indent}and {counted(len(spare), 'more document')}, not flagged"
    if blank := len(verdicts) - len(listed):
        yield f"{indent}{counted(blank, 'other document' if listed else 'document')} at 0%"


def _closing(
    view: TerminalView, results: Sequence[Result], failures: int, is_table: bool
) -> Iterator[str]:
    flagged = sum(result.flagged for result in results)
    if len(results) + failures > 1:
        noun = "pair" if any(result.aligned_with for result in results) else "document"
        counts = f"{flagged:,} of {counted(len(results), noun)} flagged"
        counts = counts if results else "Nothing was checked"
        yield from view.summary(counts, failures, is_table and flagged > 0)
    if flagged and any(map(_matches_itself, results)):
        yield from view.paragraph(_NAMESAKE if view.report.settings.skip_self else _OWN_ENTRY)
    yield from view.paragraph(view.report.limits, 0, "dim") if flagged < len(results) else ()
    yield from view.paragraph(CAUTION, 0, "dim") if flagged else ()


def result_lines(view: TerminalView) -> Iterator[str]:
    remaining = iter(view.report)
    head = list(islice(remaining, _DETAILED_UP_TO + 1))
    # Details are printed as they come, but authors are known only at the end.
    rule = view.report.settings.group_by
    if view.everything and head and may_have_author(head[0].document, rule):
        head += remaining
    is_table = len(head) > _DETAILED_UP_TO
    kept: list[_Verdict | Failure] = []
    credit = totals.Credits()

    def evidence() -> Iterator[str]:
        for outcome in chain(head, remaining):
            kept.append(outcome if isinstance(outcome, Failure) else _Verdict.of(outcome))
            if isinstance(outcome, Failure):
                continue
            credit.update(totals.credit_of(outcome))
            has_evidence = outcome.passages or (outcome.own and outcome.own.passages)
            if has_evidence and (view.everything or not is_table):
                yield from ("", *_evidence(view, outcome))
            if is_table and view.everything and outcome.notes:  # The table has only their codes.
                yield from () if has_evidence else ("", *_title(view, outcome.document))
                yield from note_lines(view, outcome)

    def rest() -> Iterator[str]:
        verdicts = [each for each in kept if isinstance(each, _Verdict)]
        verdicts.sort(key=lambda verdict: (not verdict.result.flagged, -verdict.result.score))
        failures = [each for each in kept if isinstance(each, Failure)]
        results, names = [verdict.result for verdict in verdicts], _names(view, verdicts)
        context = chain(
            totals.credit_lines(credit) if is_table else (),
            totals.common_lines(view, results),
            totals.skipped_lines(view),
        )
        if is_table:
            lines = [*_table(view, verdicts), *totals.failure_lines(view, failures)]
        else:
            lines = list(spaced(*(_verdict_lines(view, each) for each in kept)))
        if view.report.unread_sources:
            lines += ["", "Sources that could not be read, so that text from them is not found"]
            lines += totals.failure_lines(view, view.report.unread_sources)
        flagged = [f"{names[r.document]} {percent(r.score)}" for r in results if r.flagged]
        closing = list(_closing(view, results, len(failures), is_table))
        yield from spaced(() if view.quiet else context, view.ending(lines, flagged, closing))

    # A table has no evidence before it, and the roster is whole once that has been gone through.
    opening = totals.opening_lines(view)
    if is_table and not view.everything:
        return spaced(evidence(), opening, rest())
    return spaced(opening, evidence(), rest())
