"""The evidence in one document: a passage with its places, and the notes."""

from __future__ import annotations

from collections.abc import Iterator, Mapping

from plagcheck.detect.result import PROBABLE, REWORDED, VERBATIM, Passage, Result
from plagcheck.report.style import cells, clip, harmless, percent
from plagcheck.report.terminal.screen import Screen
from plagcheck.report.terminal.totals import CREDIT
from plagcheck.text.notes import DISGUISES, counted

_MOST_SENTENCES = 2  # of a passage found by meaning, without --passages


def _place(name: str, line: int | None, page: int | None) -> str:
    return harmless(f"{name}:{line}") + (f" (page {page})" if page else "")


def _label(screen: Screen, passage: Passage) -> str:
    facts = [passage.kind, counted(passage.words, "word")]
    if passage.kind not in (VERBATIM, PROBABLE):
        facts.append(f"{percent(passage.similarity)} similar")
    if passage.quoted or passage.cited:
        facts.append(CREDIT[passage.quoted, passage.cited])
    return "    " + screen.style.paint(", ".join(facts), "bold")


def _sentences(
    screen: Screen, titles: tuple[str, str], result: Result, passage: Passage
) -> Iterator[str]:
    """Shared words cannot show a paraphrase or a translation, so its sentences always do."""
    from plagcheck.report.terminal.side_by_side import side_by_side

    shown = passage.sentences if screen.everything else passage.sentences[:_MOST_SENTENCES]
    theirs, offset = passage.source_text or "", passage.source_start or 0
    for at, pair in enumerate(shown):
        there = theirs[max(0, pair.source_start - offset) : pair.source_end - offset]
        texts = result.text[pair.start : pair.end], there
        heading, *lines = side_by_side(titles, texts, screen.style, 4, marked=False)
        yield from [heading] * (at == 0)
        yield "    " + screen.style.paint(f"-- {percent(pair.similarity)} similar", "dim")
        yield from lines
    if hidden := len(passage.sentences) - len(shown):
        yield f"    and {counted(hidden, 'more sentence')}. Show all with --passages"


def passage_lines(
    screen: Screen, result: Result, passage: Passage, names: Mapping[str, str]
) -> Iterator[str]:
    """`names` holds what to call a document, where that is not its path."""
    style, text = screen.style, result.text[passage.start : passage.end]
    here = _place(names.get(result.document, result.document), passage.line, passage.page)
    is_bracketed = screen.everything and passage.kind == REWORDED and not style.colour
    yield _label(screen, passage) + " ([these] differ)" * is_bracketed
    if passage.source is None:
        yield f"      {here}"
    else:
        source = names.get(passage.source, passage.source)
        there = _place(source, passage.source_line, passage.source_page)
        if passage.sentences and passage.kind not in (VERBATIM, REWORDED):
            yield from _sentences(screen, (here, there), result, passage)
            return
        if screen.everything:
            from plagcheck.report.terminal.side_by_side import side_by_side

            yield from side_by_side((here, there), (text, passage.source_text or ""), style, 4)
            return
        fits = cells(f"      {here} <- {there}") <= style.width
        yield from [f"      {here} <- {there}"] if fits else [f"      {here}", f"      <- {there}"]
    opening = style.legible(" ".join(text[:1000].split()))
    yield "      " + style.paint(f'"{clip(opening, style.width - 8)}"', "dim")


def note_lines(screen: Screen, result: Result) -> Iterator[str]:
    for note in result.notes:
        looks = "bold yellow" if note.code in DISGUISES else "yellow"
        yield from screen.paragraph(f"! {note.code}: {note.message}", 2, looks)
