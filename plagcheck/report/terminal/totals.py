"""What a run says once: the credit given, the common wording, and the files not checked."""

from __future__ import annotations

from collections import Counter
from collections.abc import Iterable, Iterator, Sequence

from plagcheck.classroom.names import file_names, short_names
from plagcheck.classroom.platforms import is_blackboard_receipt, is_platform_file
from plagcheck.detect.result import Passage, Result
from plagcheck.readers.document import Failure
from plagcheck.readers.records.response import split_columns
from plagcheck.report.style import clip, harmless
from plagcheck.report.terminal.view import TerminalView
from plagcheck.report.wording import CREDIT
from plagcheck.text.notes import counted

Credits = Counter[tuple[bool, bool]]
_MAX_PROMPT_WORDS = 80
_MAX_WORDINGS, _MAX_FAILURES, _MAX_REASONS, _MAX_SKIPPED = 5, 20, 5, 8


def opening_lines(view: TerminalView) -> Iterator[str]:
    understood, *warnings = view.report.opening or [""]
    yield from () if view.quiet else view.paragraph(understood)
    for warning in warnings:
        yield from view.paragraph(warning, 0, "yellow")


def credited_words(passages: Iterable[Passage]) -> Credits:
    """One document's words by their credit. Text that several sources hold counts once."""
    words, reached = Credits(), 0
    for each in sorted(passages, key=lambda passage: (passage.start, -passage.end)):
        if each.end > reached:
            new = (each.end - max(reached, each.start)) / max(1, each.end - each.start)
            cited = round((each.words if each.cited else each.cited_words) * new)
            words[each.quoted, True] += cited
            words[each.quoted, False] += round(each.words * new) - cited
            reached = each.end
    return +words


def credit_of(result: Result) -> Credits:
    """Code is neither quoted nor cited, so a program has none."""
    return credited_words(() if result.language else result.passages)


def credit_lines(words: Credits, indent: int = 0) -> Iterator[str]:
    if words:
        yield from ("", " " * indent + "Credit given for the shared words")
        width = len(f"{max(words.values()):,}") + indent + 2
        yield from (f"{words[key]:>{width},}  {label}" for key, label in CREDIT.items())


def common_lines(view: TerminalView, results: Sequence[Result]) -> Iterator[str]:
    if not any(each.documents for result in results for each in result.excluded):
        return
    from plagcheck.report.common_wording import common_wording

    wordings = common_wording(results)
    shown = wordings if view.everything else wordings[:_MAX_WORDINGS]
    yield from ["", "Common wording, which does not count"] if shown else []
    for each in shown:
        lead = f"in {counted(each.documents, 'document')}: "
        text = view.style.legible(each.text)
        text = text if view.everything else clip(text, view.style.width - len(lead) - 4)
        yield from view.paragraph(f'{lead}"{text}"', 2)
    if hidden := len(wordings) - len(shown):
        yield f"  and {hidden:,} more. Show all with --passages"
    if any(len(each.text.split()) > _MAX_PROMPT_WORDS for each in wordings):
        yield from view.paragraph(
            "If a long one was copied, count it with --ignore-common off", 2, "dim"
        )


def _with_author(view: TerminalView, path: str, otherwise: str) -> str:
    author = view.authors.get(path)
    file = path.rstrip("/")  # A skipped folder ends in a slash.
    return f"{author} ({file_names([file])[file]}{path[len(file) :]})" if author else otherwise


def failure_lines(view: TerminalView, failures: Sequence[Failure]) -> Iterator[str]:
    shown = failures if view.everything or view.is_file else failures[:_MAX_FAILURES]
    label = view.style.paint("NOT CHECKED", "bold yellow")
    for failure in shown:
        yield f"{label}  {harmless(_with_author(view, failure.document, failure.document))}"
        if len(failures) <= _MAX_REASONS or view.is_file:
            yield from view.paragraph(failure.error, 2, "dim")
    if hidden := len(failures) - len(shown):
        yield f"{label}  and {hidden:,} more. Show all with --passages"


def skipped_lines(view: TerminalView) -> Iterator[str]:
    (paths, columns), is_whole = split_columns(view.report.skipped), view.everything or view.is_file
    listed = paths if is_whole else [path for path in paths if not is_platform_file(path)]
    receipts = sum(map(is_blackboard_receipt, paths)) * (not is_whole)
    others = len(paths) - len(listed) - receipts
    shown = listed if is_whole else listed[:_MAX_SKIPPED]
    short = {} if is_whole or max(map(len, shown), default=0) <= view.room else short_names(shown)
    names = [_with_author(view, path, short.get(path, path)) for path in shown]
    names += [counted(receipts, "receipt") + " with no typed answer"] * bool(receipts)
    names += [counted(others, "file") + " by the platform or the teacher"] * bool(others)
    names += [f"and {len(listed) - len(shown):,} more"] * (len(listed) > len(shown))
    if names:
        yield from ("", "Skipped, and not checked")
        yield from view.paragraph(", ".join(names), 2)
    if columns:
        yield from ("", "Columns that hold no free text by students, and were not compared")
        yield from view.paragraph("; ".join(columns), 2)
