"""Whether a piece of text is an entry of a reference list, in any of the common styles.

An entry opens with its authors and gives a year set off by punctuation. Prose has names and years
too, but in running sentences: "Smith (2001) argues", "in 1859".
"""

from __future__ import annotations

import re

_CAPITAL = "[A-ZÀ-ÖØ-ÞĀ-ſȘȚΆ-ΩЀ-Я]"
_NAME = rf"(?:(?:van|von|der|den|de|del|da|di|du|dos|la|le|ter|al)[ -]){{0,2}}{_CAPITAL}[\w'’-]+"
_INITIALS = rf"(?:{_CAPITAL}\.[ -]?){{1,4}}"
_YEAR = r"(?:(?:1[5-9]|20)\d\d[a-z]?|n\. ?d\.|in press|forthcoming)"
_UNCASED = "[\u0590-\u06ff\u0900-\u0e7f\u3040-\u9fff\uac00-\ud7af]"
_LABEL = re.compile(r"\s*(?:[\[［(]\d{1,3}[\]］)]|\d{1,3}[.)]|[-*•])?\s*")
_PERSON = re.compile(
    rf"{_NAME}(?: {_NAME})?,? {_INITIALS}"  # APA, Harvard, GOST: Alder, P.
    rf"|{_NAME}(?: {_NAME})? {_CAPITAL}{{1,3}}(?:[,.]| \()"  # Vancouver: Alder PJ,
    rf"|{_NAME}(?: {_NAME})?, {_CAPITAL}{{1,3}}(?:,| &| and| {_YEAR},) "  # AGPS: Alder, PJ 2001,
    rf"|{_INITIALS} ?{_NAME}(?:[,.]| and | et al)"  # IEEE: P. Alder,
    # MLA, Chicago: Alder, Paul.
    rf"|{_NAME}(?: {_NAME})?, {_NAME}(?: {_NAME}| {_CAPITAL})?"
    r"(?:[.:;]|,? (?:and|&|et al)\b| ?[(/]|, eds?\.)"
    rf"|[—_-]{{3,}}[.,]"  # the same author again
)
# A body, or people with their first names first, and then the year or a title.
_WORD = rf"(?:{_NAME}|{_CAPITAL}\.?|of|for|and|the|on|&|et al)"
_OTHER_AUTHOR = re.compile(
    rf"(?={_CAPITAL}){_WORD}(?:,? {_WORD}){{0,24}}(?:\.? \({_YEAR}[,)]|\. \S|, [\"“])"
    rf"|[\"“][^\"“”]{{5,200}}[.,?][\"”] {_CAPITAL}"
    rf"|{_UNCASED}(?:{_UNCASED}|[ ,，、・]){{1,40}}(?:[.．] ?\S|[(（]{_YEAR}|[『「《：:])"
)
_DATED = re.compile(
    rf"[(（]{_YEAR}(?:, [\w ]{{3,15}})?[)）](?:[.,:．]|$| ?[^\sa-zа-я])"
    rf"|[(,] ?{_NAME}(?: {_NAME}){{0,3}} {_YEAR}\)$|’ \[{_YEAR}\] "  # OSCOLA: (OUP 2004)
    # German, with a place and no publisher: Hamburg 2001.
    rf"|\w[.,] (?!In |By |Since |Until ){_NAME}(?: {_NAME})? {_YEAR}(?:\.$|, S\. )"
    rf"|(?:, {_CAPITAL}{{1,3}}| et al\.?) {_YEAR}, "
    rf"|(?:[.,;，．、]|\b(?:Jan|Feb|Mar|Apr|May|Ju[nl]|Aug|Sep|Oct|Nov|Dec)\w*) ?{_YEAR}年?"
    r"(?:[.;:(．。]|$| [A-Z][a-z]{2}[ ;]|[,，] ?(?:[^\sa-zа-я]|pp?\.|vol|www|http|doi))"
)
_PUBLISHED = re.compile(
    r"https?://|www\.|\b(?i:doi|isbn|arxiv|vol|pp|eds?)[.: ]|\d ?\(\d+\)|[,:，] ?\d+ ?[-–] ?\d+\.?$"
    r"|\b(?:Press|Journal|Publish\w+|Proceedings|Verlag|Retrieved|Accessed)\b|\[[JMDC]\]"
    r"|[『《]| // "
)
_LONGEST_AUTHORS = 400  # characters


def has_publication_details(text: str) -> bool:
    return _PUBLISHED.search(text) is not None


def _after_label(text: str) -> str:
    return _LABEL.sub("", text[:_LONGEST_AUTHORS], 1)


def names_a_person(text: str) -> bool:
    return _PERSON.match(_after_label(text)) is not None


def opens_like_an_entry(line: str) -> bool:
    return names_a_person(line) or _OTHER_AUTHOR.match(_after_label(line)) is not None


def is_entry(text: str) -> bool:
    """For a text that opens like an entry."""
    is_dated, is_published = _DATED.search(text) is not None, has_publication_details(text)
    if names_a_person(text):
        return is_dated or (is_published and re.search(r"https?://|www\.", text) is not None)
    return is_dated and (
        is_published or re.search(r"\w[.:] .*: .*, \d{4}\.$|\d\)\. .*\. ", text) is not None
    )
