"""Whether a piece of text is an entry of a reference list, in any of the common styles.

An entry has up to three signs: it opens with its authors, it has a year that is set off by
punctuation, and it says where the work was published. Prose has names and years too, but in
running sentences: "Smith (2001) argues", "in 1859". Every function here takes a text's shape.
"""

from __future__ import annotations

import re

from plagcheck.apparatus.lines import UNCASED, UNSPACED, count_running_words, count_words
from plagcheck.core.patterns import lazy_pattern

_MAX_RUNNING_WORDS = 45  # This is enough for a long title, and the title of the book that has it.
_MAX_TITLE_WORDS = 36
_MAX_LOOSE_WORDS = 14  # An entry with no author may have this many running words.

_NAME = r"(?:(?:v[ao]n|d[aeiu][nrls]?|dos|l[ae]|te[nr]|[ae]l|abu|bin)[ -]){0,2}[A-Z][\w'-]++"
_SURNAME = rf"{_NAME}(?: {_NAME}){{0,2}}"
_INITIALS = r"(?:[A-Z]\.[ -]?){1,4}"
_LETTER = f"[{UNCASED}{UNSPACED}]"
# The years include those of the Islamic, Persian and Thai calendars.
_YEAR = r"(?:1[3-9]|2[05])\d\d(?!\d)[a-z]?|n\. ?d\.|s\. ?[fd]\.|o\. ?J\.|in press|forthcoming"
_LABEL = lazy_pattern(
    rf"(?:\[[\w+ .,-]{{1,24}}\]|\(\d{{1,3}}\)|\d{{1,3}}(?:[.)](?!\d)| (?=[A-Z]|{_LETTER}))|[-*])\s*"
)
_PERSON = lazy_pattern(
    rf"{_SURNAME}(?:,? {_INITIALS}"  # APA, Harvard, GOST: Alder, P.
    r"| [A-Z]{1,3}(?:[,.]| \(| and | et al| \d{4})"  # Vancouver: Alder PJ,
    r"|, [A-Z]{1,3}(?:,| &| and| \(?\d{4})"  # AGPS: Alder, PJ 2001,
    # MLA, Chicago: Alder, Paul.
    rf"|, {_SURNAME}(?: [A-Z]| )?(?:[.:;]|,? (?:and|et al|und|et|y|e) ?\b| &| ?[(/]|, eds?\.))"
    rf"|{_INITIALS} ?{_SURNAME}(?:[,.:]| and | & | et | \()"  # IEEE: P. Alder,
    r"|[_-]{3,}[.,]"  # The same author again.
)
# Some styles label an entry with its citation: [Alder and Birch, 2001] Alder, P. and ...
_CITATION_LABEL = lazy_pattern(
    rf"[(\[][A-Za-z][^()\[\]]{{1,60}} \d{{4}}[a-z]?[)\]] (?={_PERSON.pattern})"
)
# A body, or people with their first names first, and then the year or a title.
_OTHER_AUTHOR = lazy_pattern(
    rf"(?=[A-Z])(?:(?:{_NAME}|[A-Z]\.?|[a-z]{{1,3}}|&),? ++){{0,40}}?(?:{_NAME}|al)"
    r"(?:\.? [(\[](?:\d{4}|[a-z]\. ?[a-zJ]\.|[A-Z]+[)\]]|[Ee]ds?\.)|\. \S|[,:] [\"'])"
    rf"|{_NAME}(?: [A-Z]\.)? {_NAME}(?: and {_SURNAME})?\.$"
    rf"|{_NAME}(?: [A-Z]\.)? {_SURNAME}[,:] [A-Z]"
    r"|[A-Z][^,;]{0,60} v\.? [A-Z]"
    r"|\"[^\"]{5,200}(?:[.,?]\"|\"[.,]) [A-Z(]"
    rf"|{_LETTER}(?:{_LETTER}|[ ,~*]){{1,60}}(?:\. ?\S|\(\d{{4}}|[\":])"
)
_BY_AUTHOR = lazy_pattern(rf" (?:by|von|par|por|door) (?:{_INITIALS} ?{_NAME}|{_NAME} [A-Z])")
_ANY_YEAR = lazy_pattern(_YEAR)
_BEFORE_YEAR = lazy_pattern(
    r"(?:[.,;(\[\"] ?|[.,(] ?(?:\d\d? )?(?:de )?[A-Za-z]{3,10}\.? (?:de |\d\d?, )?"
    rf"|[.,(] ?(?!In |By |Since |Until ){_SURNAME} |(?:, [A-Z]{{1,3}}| et al) )$"
)
_AFTER_YEAR = lazy_pattern(
    rf"{UNSPACED}?(?:(?:, [\w ]{{3,20}})?[)\]](?:[.,:;]|$| ?[^\sa-z]| ?http| ?www)"
    r"|[.;:(]|$| [A-Z][a-z]{2}[ ;]| \(|, ?(?:[^\sa-z]|[a-z]{1,3}\.|pages|vol|n[or] |www|http|doi))"
)
_CITATION = lazy_pattern(r"\((?:see |cf\. )?[A-Z][^():]{1,60}(?:,| al\.) \d{4}[^()]{0,60}\)")
_PUBLISHED = lazy_pattern(
    r"://|www\.| // |\d ?\(\d+\)|\[[A-Z/]{1,5}\]|[,:.] ?\d+ ?--? ?\d+\.?$|\d+ [xp]\.$"
    r"|\b(?:(?:doi|DOI|ISBN|arXiv|[Vv]ol|pp|[Ee]d[sn]?|Hrsg|Aufl)[.: ]|pages \d|[Ssp]\. ?\d"
    r"|Press|Journal|Publish[ei]|Proceedings|Verlag|Edit(?:or|ion)|Retrieved|Accessed|[Tt]hesis)"
    r"|[.,(] ?[A-Z][\w ,.]{1,24} ?: [A-Z][^.:]{1,50}(?:[,;] \d{4}|\.$)"  # Leeds: Harbour, 2001
)
_LAW_REPORT = lazy_pattern(r"[A-Z][^,;]{0,60} v\.? [A-Z][^;]{1,60}[\[(]\d{4}[\])] (?:\d+ )?[A-Z]+")
_ACCESSED = lazy_pattern(r"\b(?:Accessed|Retrieved|Viewed|Abgerufen|Consult[ae]\w*|Acesso)\b")
_LAST_DETAIL = lazy_pattern(r"(?:://\S+|www\.\S+|\d ?- ?\d+\.?|\d{4}[)\]]\.?)$")
_LAST_PAGES = lazy_pattern(r"[.,:s] ?\d+--?\d+\.$")
_BEFORE_TITLE = lazy_pattern(r"(?:\)|\.,? \d{4}[a-z]?)\.$|^$")
_SENTENCE = lazy_pattern(rf".+?(?:[.?!][\"']?(?: |$|(?={UNSPACED}))|$)")


def label_length(line: str) -> int:
    """The length of the number, key or bullet that a line opens with."""
    found = _LABEL.match(line) or _CITATION_LABEL.match(line)
    return found.end() if found else 0


def names_a_person(line: str) -> bool:
    return _PERSON.match(line, label_length(line)) is not None


def names_an_author(line: str) -> bool:
    at = label_length(line)
    return bool(_PERSON.match(line, at) or _OTHER_AUTHOR.match(line, at))


def is_dated(text: str) -> bool:
    return any(
        _AFTER_YEAR.match(text, year.end())
        and _BEFORE_YEAR.search(text, max(0, year.start() - 32), year.start())
        for year in _ANY_YEAR.finditer(text)
    )


def _is_wordy(sentence: str, running: int) -> bool:
    """Whether a sentence is a title or prose, and no list of names, places or numbers."""
    return running > _MAX_LOOSE_WORDS or (running >= 5 and 2 * running > count_words(sentence))


def entry_length(text: str) -> int:
    """How much of a text can be one entry. Prose after it, such as an annotation, is no part."""
    length = total = titles = 0
    for found in _SENTENCE.finditer(text):
        sentence = found[0].rstrip()
        if len(sentence) < 20:
            running, is_wordy = 0, False
        else:
            running = count_running_words(sentence)
            is_wordy = _is_wordy(sentence, running)
        total += running
        if total > _MAX_RUNNING_WORDS or (is_wordy and count_words(sentence) > _MAX_TITLE_WORDS):
            break
        if is_wordy and not (_PUBLISHED.search(sentence) or _LAST_DETAIL.search(sentence)):
            # A title has at most two sentences, and comes before the place of publication.
            titles += 1
            before, author = text[:length], _PERSON.match(text, label_length(text))
            after_author = re.sub(
                r"\((?:[Ee]ds?|Hrsg)\.\)", "", before[author.end() if author else 0 :]
            )
            if titles > 2 or _PUBLISHED.search(after_author):
                break
            if titles > 1 or not _BEFORE_TITLE.search(before, max(0, length - 30)):
                continue
        length = found.start() + len(sentence)
    return length


def is_whole_entry(line: str) -> bool:
    """A quick test for the most common line of a list: an entry that ends with its pages."""
    return (
        _LAST_PAGES.search(line, max(0, len(line) - 16)) is not None
        and count_running_words(line) <= _MAX_LOOSE_WORDS
        and is_dated(line)
    )


def count_signs(entry: str) -> int:
    """From 0 for prose to 3 for what can be nothing but an entry.

    With 1 it is an entry only in a list, or under the heading of one.
    """
    running = count_running_words(entry)
    if running > 2 and _CITATION.search(entry) and not names_a_person(entry):
        return 0
    dated, published = is_dated(entry), _PUBLISHED.search(entry) is not None
    if names_a_person(entry):
        if dated or "://" in entry or "www." in entry:
            return 1 + dated + published
    elif dated and names_an_author(entry):
        is_terse = not _is_wordy(entry, running)
        if published or re.search(r"\d\)?[.:] .*\. [^\sa-z]|\w[.:] .*, \d{4}\.$", entry):
            return 2 + (published and is_terse)
        if is_terse and re.search(r", .*, .* \d{4}\.$", entry):
            return 2
        if UNSPACED in entry and '"' in entry:
            return 2
    if _LAW_REPORT.match(entry, label_length(entry)) and running < 5:
        return 2
    if dated and "://" in entry and running <= _MAX_TITLE_WORDS and _ACCESSED.search(entry):
        return 2
    ends_in_detail = _LAST_DETAIL.search(entry, max(0, len(entry) - 200)) is not None
    if dated and published and ends_in_detail and _BY_AUTHOR.search(entry):
        return 2
    if running > _MAX_LOOSE_WORDS or (_is_wordy(entry, running) and not ends_in_detail):
        return int(dated and running <= _MAX_LOOSE_WORDS and names_an_author(entry))
    if dated and ((published and ends_in_detail) or _BY_AUTHOR.search(entry)):
        return 2 if published or not _is_wordy(entry, running) else 1
    return int(
        published
        or names_a_person(entry)
        or bool(_BY_AUTHOR.search(entry))
        or (not _is_wordy(entry, running) and bool(_ANY_YEAR.search(entry)))
    )
