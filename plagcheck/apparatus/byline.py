"""Guessing a work's title and authors from its opening lines. A guess only ever makes a note."""

from __future__ import annotations

import re
from collections.abc import Iterator

from plagcheck.apparatus.lines import ends_sentence, shape, split_lines
from plagcheck.core.patterns import lazy_pattern
from plagcheck.text.stopwords import stop_words

OPENING = 1500  # characters
_MAX_NAMES = 4
_MIN_TITLE_WORDS, _MAX_TITLE = 4, 200

_NAME = lazy_pattern(
    r"[A-Z][\w'-]+(?: (?:[A-Z]\.?|[A-Z][\w'-]+|v[ao]n|d[aeio]s?)){0,2} [A-Z][\w'-]+"
)
_PIECE = lazy_pattern(r"(?:(?!\b(?i:and|by|et|par|und|von|por|door)\b| - )[^,;:&\d*~(<|])+")
# The name of a place of study, or of someone who is not the author.
_NO_AUTHOR = lazy_pattern(
    r"(?i)univers|college|facult|fakult|depart|institut|school|ecole|laborat|scien|cienc|inform"
    r"|engineer|thes[ei]|dissert|doctor|master|bachelor|journal|proceed|confer|press"
    r"|\b(?:prof\w*|dr|mr?s|mr|dean|dekan)\b"
)
_SUPERVISORS = lazy_pattern(
    r"(?i)\b(?:supervis[eo][dr]s?(?: by| ?:|$)|supervision of|advis[eo]rs?\b|examiners?\b|jury\b"
    r"|direct(?:eur|rice|ion|ora?)s? ?(?:de\b|:)|promotor|\w*betreu|\w*gutachter|orientad|relator)",
    re.M,
)


def _key(text: str) -> list[str]:
    """The words in lower case. Latin letters lose their accents."""
    plain = (new if old < "\u0250" else old for old, new in zip(text, shape(text)))
    return re.findall(r"[^\W\d_]+", "".join(plain).lower())


def _before_supervisors(text: str) -> str:
    """The opening, up to those who are named on a thesis and did not write it."""
    return _SUPERVISORS.split(text[:OPENING], 1)[0]


def _candidates(opening: str) -> Iterator[str]:
    for line in split_lines(opening):
        shaped = shape(line.text)
        if len(shaped) > _MAX_TITLE:
            return
        for piece in _PIECE.finditer(shaped):
            if _NO_AUTHOR.search(piece[0]):
                break
            if _NAME.fullmatch(piece[0].strip()):
                yield line.text[slice(*piece.span())].strip()


def find_authors(text: str) -> list[str]:
    """The first names of people. The words of a title differ by coming again in lower case."""

    def is_ordinary(word: str) -> bool:
        return f" {word} " in text or word in stop_words("en")

    names = (
        name
        for name in _candidates(_before_supervisors(text))
        if 2 * sum(map(is_ordinary, words := re.findall(r"\w{2,}", name.lower()))) <= len(words)
    )
    return list(dict.fromkeys(names))[:_MAX_NAMES]


def names(opening: str, author: str) -> bool:
    """Whether a text has an author's first and last name, or the initial and the last name."""
    first, *_, last = _key(author)
    pattern = rf"\b(?:(?:{first}|{first[0]}) (?:\w+ ){{0,2}}{last}|{last} {first})\b"
    return re.search(pattern, " ".join(_key(_before_supervisors(opening)))) is not None


def has_title_of(opening: str, other: str) -> bool:
    """Whether a text opens with the title of another."""
    lines = split_lines(other)
    if len(lines) < 2 or len(title := lines[0].text) > _MAX_TITLE or ends_sentence(shape(title)):
        return False
    words = _key(title)
    is_title = len(words) >= _MIN_TITLE_WORDS and not _NO_AUTHOR.search(shape(title))
    return is_title and " ".join(words) in " ".join(_key(opening[: 2 * _MAX_TITLE]))
