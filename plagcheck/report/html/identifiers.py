"""Finding what identifies a person in a text, by its form: names, numbers and mail addresses."""

from __future__ import annotations

import re
from collections import Counter
from collections.abc import Hashable, Iterable, Iterator, Mapping, Sequence
from dataclasses import dataclass
from itertools import pairwise
from typing import Generic, TypeVar

from plagcheck.detect.result import Excluded, Passage, Result
from plagcheck.report.html.redaction import MAIL_ADDRESS, FoldedWord, split_words, words_of
from plagcheck.text.shingles import dropped_words

Person = TypeVar("Person", bound=Hashable)
Element = TypeVar("Element", bound=Hashable)
_YEAR = r"(?:1[5-9]|20)\d\d"
# A word with four digits or more, a user name such as kit42, or a telephone number in groups.
_NUMBER = re.compile(
    rf"(?<!\w)(?!{_YEAR}s?\b(?![ ()/-]{{1,2}}\d{{3}})|{_YEAR}[-/]{_YEAR}\b)"
    r"(?:\d{2,}(?:[ ()/.-]{1,2}\d{2,}){2,}|\d{3,}[ /-]\d{3,}|\w*\d{4}\w*|[^\W\d]{3,}\d{2,})(?!\w)"
)
_HANDLE = re.compile(r"(?<![\w.])@\w[\w.]*\w")
# The short value of a field, which finds a name in lower case or in a script without capitals.
_FIELD = re.compile(r"^[^\n:：.]{1,24}[:：][ \t]*([^\W\d][^\n\d:@!?]{0,28}[^\W\d])[ \t\r]*$", re.M)
# A Chinese, Japanese or Korean name, standing alone beside a word in Latin letters.
_CJK = "[\u3400-\u9fff\uac00-\ud7a3]"
_CJK_NAME = re.compile(
    rf"(?<!{_CJK}){_CJK}{{2,4}}(?=[ (（]{{1,2}}[A-Z])"
    rf"|(?:(?<=[a-z] )|(?<=[a-z] \()){_CJK}{{2,4}}(?!{_CJK})"
)
_INTRODUCTION = re.compile(
    r"\b(?:I am|I['’]m|name is|signed by|me llamo|nombre es|je m['’]appelle|ich heiße):? $", re.I
)
_MIN_PERSONAL_DIGITS = 6  # A shorter number is more often an amount.
_MIN_WRAPPED_LINE = 45  # characters
_BETWEEN_NAMES = re.compile(r"[ \xa0]+|[-'’]|[.,] ?")
_HEAD_LINES, _TAIL_LINES, _MAX_LINE_WORDS = 25, 6, 14  # where a cover or a signature stands
_MIN_WRITERS = 2  # So many people must write a word independently for it to be ordinary.
_MIN_PUBLIC = 4  # A detail on fewer covers than this is always a student's own.


@dataclass(frozen=True)
class Identifier:
    start: int
    end: int
    words: tuple[str, ...]
    is_name: bool = False


def find_identifiers(text: str, plain_words: frozenset[str]) -> list[Identifier]:
    """Mail addresses, handles, long numbers, short fields, and runs of capitalised words.

    A run of `plain_words` alone, such as a heading, is no name. A number before a run makes it a
    street address, whatever its words are.
    """
    found = [
        Identifier(*match.span(), tuple(words_of(match[0])))
        for pattern in (MAIL_ADDRESS, _HANDLE, _NUMBER, _CJK_NAME)
        for match in pattern.finditer(text)
    ]
    found += [Identifier(*m.span(1), tuple(words_of(m[1])), True) for m in _FIELD.finditer(text)]
    for run in _capitalised_runs(text):
        words = tuple(word.key for word in run)
        is_street = words[0][:1].isdigit() and not re.fullmatch(_YEAR, words[0])
        names = [word for word in words if not word[:1].isdigit()]
        if len(names) > 1 and (is_street or not plain_words.issuperset(names)):
            start = run[0 if is_street else len(words) - len(names)].start
            found.append(Identifier(start, run[-1].end, words if is_street else (*names,), True))
    return found


def _capitalised_runs(text: str) -> Iterator[list[FoldedWord]]:
    """Neighbouring capitalised words of one line and sentence, with any number before them."""
    function_words = frozenset(dropped_words("en")) - {"will", "may"}
    run: list[FoldedWord] = []
    for word in split_words(text):
        is_capital = text[word.start].isupper() and word.key not in function_words
        gap = text[run[-1].end : word.start] if run else ""
        ends_sentence = gap.startswith(".") and len(run[-1].key) > 2
        if run and (not is_capital or ends_sentence or not _BETWEEN_NAMES.fullmatch(gap)):
            yield run
            run = []
        if is_capital or text[word.start].isdigit():
            run.append(word)
    yield from [run] if run else []


def _heading_lines(result: Result) -> str:
    """The short lines near either end of a text, where people put their details."""
    text = _without(result, (each for each in result.excluded if each.reason == "bibliography"))
    lines = [(before, line) for before, line in pairwise(["", *text.splitlines()]) if line.strip()]
    outer = lines[:_HEAD_LINES] + lines[_HEAD_LINES:][-_TAIL_LINES:]
    # The title of a reference list stands right above it, in any language.
    titles = {
        result.text[: each.start].rstrip().rpartition("\n")[2].strip()
        for each in result.excluded
        if each.reason == "bibliography" and each.start > 0
    }
    kept = (line for before, line in outer if not _is_prose(before, line))
    return "\n".join(line for line in kept if line.strip() not in titles)


def _is_prose(before: str, line: str) -> bool:
    """Whether a line is a sentence, a greeting, or the rest of a wrapped sentence `before` it."""
    words, end = line.split(), line.rstrip("\"'”’) \r")[-1:]
    lower = sum(word.islower() and word.strip(".,;:!?").isalpha() for word in words)
    if len(words) > _MAX_LINE_WORDS or (len(words) > 7 and 2 * lower > len(words)):
        return True
    is_wrapped = len(before) > _MIN_WRAPPED_LINE and _is_prose("", before)
    is_rest = is_wrapped and before.rstrip("\"'”’) \r")[-1:] not in ".!?"
    return is_rest or end == "," or (lower > 1 and end in ".!?")


def is_personal(identifier: Identifier, text: str) -> bool:
    """Whether its form or place shows that it identifies a writer, and is not their subject."""
    written = text[identifier.start : identifier.end]
    if identifier.is_name:
        return bool(_INTRODUCTION.search(text, max(0, identifier.start - 20), identifier.start))
    digits = sum(map(str.isdigit, written))
    return "@" in written or not digits or digits >= _MIN_PERSONAL_DIGITS


def _lower_case_words(text: str) -> set[str]:
    prose = MAIL_ADDRESS.sub(" ", text)
    return {w.key for w in split_words(prose) if prose[w.start].islower() and w.key.isalpha()}


def _without(result: Result, parts: Iterable[Passage | Excluded]) -> str:
    pieces, reached = [], 0
    for start, end in sorted((each.start, each.end) for each in parts):
        pieces.append(result.text[reached:start])
        reached = max(reached, end)
    return "\n\n".join([*pieces, result.text[reached:]])


class ClassDetails(Generic[Person]):
    """What a class's texts show about its members, and which words identify none of them."""

    def __init__(self, results: Mapping[Person, Sequence[Result]]):
        texts = [result.text for own in results.values() for result in own]
        # What lies in no passage and no exclusion is surely its writer's own.
        unshared = [
            "\n\n".join(_without(each, (*each.passages, *each.excluded)) for each in own)
            for own in results.values()
        ]
        self._plain = frozenset().union(*map(_lower_case_words, texts))
        self.ordinary_words = _widespread(map(_lower_case_words, unshared), _MIN_WRITERS)
        self.ordinary_words |= frozenset(dropped_words("en"))
        headings = {
            who: {each.words: each for one in own for each in self._find(_heading_lines(one))}
            for who, own in results.items()
        }
        # Names that several writers chose for themselves, such as Thomas Jefferson, are a subject.
        in_prose = (
            {each.words for each in self._find(text) if each.is_name} - own.keys()
            for text, own in zip(unshared, headings.values())
        )
        self._public = _widespread(in_prose, _MIN_WRITERS)
        # A course or a teacher is named on many covers. A number must be on most to be public.
        names = ([key for key, each in own.items() if each.is_name] for own in headings.values())
        self._public |= _widespread(names, max(_MIN_PUBLIC, len(results) // 6))
        self._public |= _widespread(headings.values(), max(_MIN_PUBLIC, len(results) // 2 + 1))
        self.details = {
            who: [each for words, each in own.items() if words not in self._public]
            for who, own in headings.items()
        }

    def _find(self, text: str) -> list[Identifier]:
        return find_identifiers(text, self._plain)

    def find_private(self, text: str) -> list[Identifier]:
        """The identifiers in a text, but for those that belong to the course or its subject."""
        return [each for each in self._find(text) if each.words not in self._public]


def _widespread(sets: Iterable[Iterable[Element]], count: int) -> frozenset[Element]:
    """The members of at least `count` of the sets."""
    spread = Counter(member for each in sets for member in each)
    return frozenset(member for member, uses in spread.items() if uses >= count)
