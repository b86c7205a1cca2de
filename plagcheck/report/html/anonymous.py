"""One author's results, with everything about other people taken out.

New values are built field by field, so that a field added to a result cannot leak unnoticed.
"""

from __future__ import annotations

from collections.abc import Mapping
from dataclasses import replace

from plagcheck.detect.result import Excluded, Passage, Result, SentencePair, Source
from plagcheck.report.html.redaction import Redacted, Redactor
from plagcheck.text.notes import Note


def anonymous_result(
    result: Result, name: str, aliases: Mapping[str, str], redact: Redactor
) -> Result:
    """`name` stands for the result's path, and `aliases` for those of its sources."""
    own = redact(result.text)

    def places(spans: tuple[tuple[int, int], ...]) -> tuple[tuple[int, int], ...]:
        return tuple((own.place(start), own.place(end)) for start, end in spans)

    return Result(
        name,
        result.words,
        result.score,
        result.containment,
        result.flagged,
        tuple(
            Source(aliases[each.source], each.score, each.verbatim_score, each.reworded_score)
            for each in result.sources
        ),
        tuple(_passage(passage, own, aliases, redact) for passage in result.passages),
        tuple(
            Note(
                note.code,
                anonymous_message(note.message, aliases, redact),
                places=places(note.places),
            )
            for note in result.notes
        ),
        # With no count of documents, the class's common wording is not listed.
        tuple(
            Excluded(own.place(each.start), own.place(each.end), each.line, each.words, each.reason)
            for each in result.excluded
        ),
        result.excluded_words,
        text=own.text,
        verbatim_score=result.verbatim_score,
        reworded_score=result.reworded_score,
        quotes=places(result.quotes),
    )


def anonymous_message(message: str, aliases: Mapping[str, str], redact: Redactor) -> str:
    for path in sorted((path for path in aliases if path in message), key=len, reverse=True):
        message = message.replace(path, aliases[path])
    return redact(message).text


def _passage(
    passage: Passage, own: Redacted, aliases: Mapping[str, str], redact: Redactor
) -> Passage:
    """The matched excerpt stays. The text around it, and the fingerprint of its source, go."""
    bare = Passage(
        own.place(passage.start),
        own.place(passage.end),
        passage.line,
        passage.end_line,
        passage.words,
        passage.kind,
        page=passage.page,
        similarity=passage.similarity,
        quoted=passage.quoted,
        cited=passage.cited,
    )
    if passage.source is None or passage.source_text is None:
        return replace(bare, source=passage.source and aliases[passage.source])
    theirs, origin = redact(passage.source_text), passage.source_start or 0
    sentences = tuple(
        SentencePair(
            own.place(each.start),
            own.place(each.end),
            theirs.place(max(0, each.source_start - origin)),
            theirs.place(each.source_end - origin),
            each.similarity,
        )
        for each in passage.sentences
    )
    return replace(
        bare,
        source=aliases[passage.source],
        source_line=passage.source_line,
        source_page=passage.source_page,
        source_text=theirs.text,
        sentences=sentences,
    )
