"""The evidence in one document: a passage with its places, and the notes."""

from __future__ import annotations

from collections.abc import Iterator, Mapping

from plagcheck.detect.result import PARAPHRASED, PROBABLE, REWORDED, VERBATIM, Passage, Result
from plagcheck.report.differences import rows_of
from plagcheck.report.findings import ReportedFinding, kind_of
from plagcheck.report.style import cells, clip, harmless, percent
from plagcheck.report.terminal.side_by_side import side_by_side
from plagcheck.report.terminal.view import TerminalView
from plagcheck.report.wording import CREDIT, cited_by, place
from plagcheck.text.notes import DISGUISES, counted

_MAX_OTHER_PLACES = 2
_MAX_RENAMED = 4
_MAX_SENTENCES = 2  # of a passage found by meaning, without --passages


def _label(view: TerminalView, passage: Passage, is_code: bool) -> str:
    facts = [kind_of(passage), counted(passage.words, "token" if is_code else "word")]
    if passage.kind not in (VERBATIM, PROBABLE):
        facts.append(f"{percent(passage.similarity)} similar")
    if passage.quoted or passage.cited:
        facts.append(CREDIT[passage.quoted, passage.cited])
    return "    " + view.style.paint(", ".join(facts), "bold")


def _sentences(
    view: TerminalView, titles: tuple[str, str], result: Result, passage: Passage
) -> Iterator[str]:
    """Each sentence beside its counterpart. In a translation no word is marked, as all differ."""
    rows = rows_of(result.text, passage)
    shown = rows if view.everything else rows[:_MAX_SENTENCES]
    is_marked = passage.kind == REWORDED or (passage.kind == PARAPHRASED and view.style.colour)
    for at, row in enumerate(shown):
        texts = result.text[slice(*row.span)], (passage.source_text or "")[slice(*row.source_span)]
        heading, *lines = side_by_side(titles, texts, view.style, 4, is_marked and bool(texts[1]))
        likeness = f"{percent(row.similarity)} similar" if row.similarity else "no counterpart"
        yield from [heading] * (at == 0)
        yield "    " + view.style.paint(
            f"-- {'identical' if row.is_identical else likeness}", "dim"
        )
        yield from lines
    if hidden := len(rows) - len(shown):
        yield f"    and {counted(hidden, 'more sentence')}. Show all with --passages"


def passage_lines(
    view: TerminalView, result: Result, passage: Passage, names: Mapping[str, str]
) -> Iterator[str]:
    """`names` holds what to call a document, where that is not its path."""
    style, text = view.style, result.text[passage.start : passage.end]
    name = passage.file or names.get(result.document, result.document)
    here = harmless(place(name, passage.line, passage.page))
    is_bracketed = view.everything and passage.kind == REWORDED and not style.colour
    is_code = result.language is not None
    yield _label(view, passage, is_code) + " ([these] differ)" * (is_bracketed and not is_code)
    yield from view.paragraph(cited_by(passage), 6)
    if passage.renamed:
        shown = passage.renamed if view.everything else passage.renamed[:_MAX_RENAMED]
        listed = ", ".join(f"{name} <- {other}" for name, other in shown)
        yield from view.paragraph(f"renamed: {listed}{', ...' * (shown != passage.renamed)}", 6)
    if passage.source is None:
        yield f"      {here}"
    else:
        source = names.get(passage.source, passage.source)
        there = harmless(place(source, passage.source_line, passage.source_page))
        if passage.sentences and (view.everything or passage.kind != REWORDED):
            yield from _sentences(view, (here, there), result, passage)
            return
        if view.everything and is_code:
            from plagcheck.report.terminal.code import code_side_by_side

            yield from code_side_by_side((here, there), result, passage, style, 4)
            return
        if view.everything:
            yield from side_by_side((here, there), (text, passage.source_text or ""), style, 4)
            return
        fits = cells(f"      {here} <- {there}") <= style.width
        yield from [f"      {here} <- {there}"] if fits else [f"      {here}", f"      <- {there}"]
    opening = style.legible(" ".join(text[:1000].split()))
    yield "      " + style.paint(f'"{clip(opening, style.width - 8)}"', "dim")


def finding_lines(
    view: TerminalView, result: Result, finding: ReportedFinding, names: Mapping[str, str]
) -> Iterator[str]:
    """The finding's longest passage, and then the other places that have the same text."""
    yield from passage_lines(view, result, finding.main, names)
    others = [
        place(names.get(each.source, each.source), each.source_line, each.source_page)
        for each in finding.passages[1:]
        if each.source
    ]
    shown = others if view.everything else others[:_MAX_OTHER_PLACES]
    more = f" and {len(others) - len(shown):,} more" * (len(shown) < len(others))
    yield from view.paragraph(f"also in {', '.join(shown)}{more}", 6) if shown else ()


def note_lines(view: TerminalView, result: Result) -> Iterator[str]:
    for note in result.notes:
        looks = "bold yellow" if note.code in DISGUISES else "yellow"
        yield from view.paragraph(f"! {note.code}: {note.message}", 2, looks)
