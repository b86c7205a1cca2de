"""One author's results, with everything about other people taken out.

Two rules make that hold by construction. New values are built field by field, so that a field
added to a result cannot leak unnoticed. And a classmate's text is never searched for what to hide:
every word of it is hidden, unless the author's own text shows it or it is an ordinary word.
"""

from __future__ import annotations

import re
from collections.abc import Callable, Collection, Iterator, Mapping
from dataclasses import dataclass, replace

from plagcheck.detect.result import Excluded, Passage, Result, SentencePair, Source
from plagcheck.detect.verdict import with_verdict
from plagcheck.readers.languages import CODE_UNREAD
from plagcheck.report.html.identifiers import Identifier, is_personal
from plagcheck.report.html.redaction import WORD_MASK, Redacted, Redactor, split_words, words_of
from plagcheck.text.notes import Note

# A sentence or a clause that names a flag.
_ADVICE = re.compile(r"(?:^|[.;] )(?:(?![.;] ).)*?(?<![\w-])--[a-z](?:(?![.;] ).)*")


@dataclass(frozen=True)
class Anonymiser:
    """Prepares the results of one author for their page."""

    aliases: Mapping[str, str]  # what to call each path
    readings: Collection[str]  # the sources that are no classmate's work
    redact: Redactor
    find_private: Callable[[str], list[Identifier]]
    is_anothers: Callable[[Identifier], bool]  # whether it is among someone else's details
    ordinary_words: frozenset[str]

    def message(self, text: str) -> str:
        """A message with its paths replaced, and without its advice on the command's flags."""
        text = _ADVICE.sub("", text).strip() or "it needs a setting that only a teacher can change"
        for path in sorted((path for path in self.aliases if path in text), key=len, reverse=True):
            text = text.replace(path, self.aliases[path])
        return self.redact(text).text

    def _note_message(self, note: Note) -> str:
        if note.code == "same-references":  # Its source may have no passage, and so no alias.
            return "nearly all of its reference list is also in another document"
        if note.code == CODE_UNREAD:
            return "its code was not compared"
        return self.message(note.message)

    def result(self, result: Result) -> Result:
        own = Redacted(result.text, [*self.redact.find(result.text), *self._copied_details(result)])
        shown = frozenset(words_of(own.text))

        def places(spans: tuple[tuple[int, int], ...]) -> tuple[tuple[int, int], ...]:
            return tuple((own.place(start), own.place(end)) for start, end in spans)

        bare = Result(
            self.aliases[result.document],
            result.words,
            result.score,
            result.containment,
            result.flagged,
            tuple(
                Source(self.aliases[s.source], s.score, s.verbatim_score, s.reworded_score)
                for s in result.sources
            ),
            tuple(self._passage(passage, own, shown) for passage in result.passages),
            tuple(
                Note(note.code, self._note_message(note), places=places(note.places))
                for note in result.notes
            ),
            # With no count of documents, the class's common wording is not listed.
            tuple(
                Excluded(own.place(e.start), own.place(e.end), e.line, e.words, e.reason)
                for e in result.excluded
            ),
            result.excluded_words,
            text=own.text,
            verbatim_score=result.verbatim_score,
            reworded_score=result.reworded_score,
            quotes=places(result.quotes),
            language=result.language,
            reason=result.reason and self.message(result.reason),
        )
        return with_verdict(bare, result.flagged_by)

    def _copied_details(self, result: Result) -> Iterator[tuple[int, int]]:
        """A classmate's personal details in the author's own text. Any other name is a subject."""
        shared = [p for p in result.passages if p.source_text and p.source not in self.readings]
        for each in self.find_private(result.text):
            around = (
                " ".join(filter(None, (p.source_before, p.source_text, p.source_after)))
                for p in shared
                if p.start < each.end and each.start < p.end
            )
            is_copied = is_personal(each, result.text) and any(
                set(words_of(text)).issuperset(each.words) for text in around
            )
            if (is_copied or self.is_anothers(each)) and not self.redact.is_own_name(each.words):
                yield each.start, each.end

    def _excerpt(self, passage: Passage, own: Redacted, shown: frozenset[str]) -> Redacted:
        """A reading's text without known names, or a classmate's with only the words allowed."""
        text = passage.source_text or ""
        hidden = self.redact.find(text)
        if passage.source in self.readings:
            return Redacted(text, hidden)
        matched = set(words_of(own.text[own.place(passage.start) : own.place(passage.end)]))
        for start, end, key in split_words(text):
            # A name or a number could be pieced together from words that lie far apart, so
            # those must stand in the matched passage itself.
            is_plain = text[start].islower() and key.isalpha()
            if not (key in matched or (is_plain and (key in shown or key in self.ordinary_words))):
                hidden.append((start, end))
        # No part of a name or an address stays, even where the passage's edge cuts it.
        before, after = passage.source_before or "", passage.source_after or ""
        for each in self.find_private(before + text + after):
            start, end = max(0, each.start - len(before)), min(len(text), each.end - len(before))
            if start < end and not matched.issuperset(each.words):
                hidden.append((start, end))
        return Redacted(text, hidden, WORD_MASK)

    def _passage(self, passage: Passage, own: Redacted, shown: frozenset[str]) -> Passage:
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
            return replace(bare, source=passage.source and self.aliases[passage.source])
        theirs, origin = self._excerpt(passage, own, shown), passage.source_start or 0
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
            source=self.aliases[passage.source],
            source_line=passage.source_line,
            source_page=passage.source_page,
            source_text=theirs.text,
            sentences=sentences,
        )
