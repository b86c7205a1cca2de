"""Finding citations by their form."""

from __future__ import annotations

import re
from collections.abc import Iterator

from plagcheck.text.spans import Span

_MAX_NAME_WORDS = 10
CLOSING_MARKS = "\"”“’'»«」』"

# These are compiled on first use, by `re`'s own cache, as most runs have no passage to judge.
_YEAR = r"(?:(?:1[5-9]|20)\d\d[a-z]?|n\.\s?d\.|in press|forthcoming)"
_PAGES = r"\d{1,4}(?:\s?[-–,.:]\s?\d{1,4}){0,5}(?:\s?ff?\.?)?"
_LOCATOR = rf"(?:pp?|pg|paras?|pages?|lines?|S|с)\.?\s?{_PAGES}"
_AFTER_YEAR = rf"(?:[,/]\s?{_YEAR})*(?:\s?[,:，]\s?(?:{_LOCATOR}|{_PAGES}))?"
# An organisation may be followed by its abbreviation: (World Rivers Trust [WRT], 2019).
_ABBREVIATED = r"\s[\[(][A-Z][\w&.]{1,11}[\])]"
_BRACKETED = rf"[(（\[]((?:{_ABBREVIATED}|[^()（）\[\]]){{1,300}}+)[)）\]]"
_DAY_AND_MONTH = r"(?<=,)\s(?:\d\d?\.?\s\w{3,10}\.?|\w{3,10}\.?\s\d\d?,)(?=\s\d{4})"
_AUTHOR_YEAR = rf"(?s)(.*?[^\W\d].*?)[\s,，]+{_YEAR}{_AFTER_YEAR}(?:,\s\D*)?"
_AUTHOR_PAGE = rf"(?s)(\D+?)[\s,]+(?:{_LOCATOR}|{_PAGES})"
# After a quotation, a page, a year, a title or an address is citation enough.
_AFTER_QUOTATION = rf"{_PAGES}|{_YEAR}{_AFTER_YEAR}|[\"“].{{3,100}}[\"”]|(?:https?://|www\.)\S+"
_NUMBERED = rf"\^[\w-]+|[1-9]\d{{0,2}}(?:\s?[-–,;]\s?\d{{1,3}})*(?:,\s?{_LOCATOR})?"
# A raised number, or a plain one that clings to the end of a sentence, as text from a PDF has it.
# After a short word a raised number is a power, as in km². The digit comes first, for speed.
_MORE_NOTES = r"(?:[-–,]\d{1,3}){0,9}"
_NOTE_MARKS = (
    rf"[¹²³⁴-⁹](?:(?<=[^\W\d]{{3}}.)|(?<=[.,;:!?)。{CLOSING_MARKS}].))[⁰¹²³⁴-⁹]*",
    r"[1-9](?:(?<=[^\W\dA-Z]{3}[.,;!?].)|(?<=[^\s\d(][\"”’»」].)|(?<=[\"”’»)][.,].)|(?<=。.)"
    rf"|(?<=[a-z]{{4}}.)(?=\d?[-–,]\d))\d{{0,2}}{_MORE_NOTES}(?![\w%]|[.,:]\d)",
    rf"\^[1-9]\d{{0,2}}{_MORE_NOTES}\^",  # Pandoc's Markdown raises text so.
)
# Capitalised words that stand before a number or a year and name no author.
_NO_AUTHOR = (
    r"(?i)(?:fig(?:ure)?|tab(?:le)?|eq(?:uation)?|chapter|section|appendix|part|step|question"
    r"|article|act|scene|grade|year|week|day|level|phase|stage|type|room|version|page|paragraph"
    r"|jan(?:uary)?|feb(?:ruary)?|march|april|may|june|july|aug(?:ust)?|sept?(?:ember)?"
    r"|oct(?:ober)?|nov(?:ember)?|dec(?:ember)?|spring|summer|autumn|fall|winter|since|in|from"
    r"|until|born|died|about|around|ad|bce?|ce)s?"
)
# Those of them that are surnames too, where no word such as "in" makes a date of them.
_SURNAME = r"(?<!\w)(?:(\w+)\s+)?(?:Page|Day|Weeks|March|May|Spring|(?:Summer|Winter)s?)\s?$"
_BEFORE_A_DATE = r"(?i)in|on|of|last|this|that|since|until|from|the"
# The small words that may stand among the names in a citation.
_AMONG_NAMES = (
    r"see|also|e|g|cf|vgl|as|cited|quoted|qtd|in|and|et|al|und|y|of|for|the|on|a|to|s"
    r"|van|von|de[nrl]?|da|di|du|la|le|bin|d"
)


def _is_name(word: str) -> bool:
    """A word with a capital, or in a script that has none."""
    return not word.islower() and not re.fullmatch(_NO_AUTHOR, word)


def _names_an_organisation(text: str, names: list[str]) -> bool:
    """Such a name has words in lower case in most languages, and so has a web site's."""
    if re.fullmatch(r"[\w-]+(?:\.[a-z]{2,20})+,?", text):
        return True
    capitals = sum(not word.islower() for word in names)
    is_set_off = text.endswith(",") or (_is_name(names[-1]) and 2 * capitals > len(names))
    return _is_name(names[0]) and is_set_off and len(names) <= _MAX_NAME_WORDS


def _names_an_author(text: str) -> bool:
    words = re.findall(r"[^\W\d_]+", re.sub(r"[\"“‘].+[\"”’]", "Title", text))
    names = [word for word in words if not re.fullmatch(_AMONG_NAMES, word)]
    if not names:
        return False
    if any(word.islower() for word in names):
        return _names_an_organisation(text, names)
    # May and March are surnames too, and then a comma or another name follows.
    return _is_name(names[-1]) or (len(names) == 1 and text.endswith((",", "al.")))


def _is_citation(inside: str, before: str, is_square: bool) -> bool:
    """Whether the text in a pair of brackets is a citation, given the text before them."""
    if is_square and re.fullmatch(_NUMBERED, inside):
        return True
    inside, before = (re.sub(_ABBREVIATED, "", text) for text in (inside, before))
    inside = re.sub(_DAY_AND_MONTH, "", inside)
    if re.fullmatch(rf"{_LOCATOR}|(?i:ibid|op\. cit)\b.*", inside):
        return True
    if re.fullmatch(_YEAR + _AFTER_YEAR, inside):  # as in: Okafor (2019) argues
        last = re.search(r"([^\W\d_]+)(?:['’]s|\set\sal\.?(?:['’]s)?)?[*_]?\s?$", before)
        if last and _is_name(last[1]):
            return True
        surname = re.search(_SURNAME, before)
        if surname and not re.fullmatch(_BEFORE_A_DATE, surname[1] or ""):
            return True
    follows_quotation = not is_square and re.search(rf"\S[{CLOSING_MARKS}][.,]?\s*$", before)
    if follows_quotation and re.fullmatch(_AFTER_QUOTATION, inside):
        return True
    for part in re.split("[;；]", inside):
        found = re.fullmatch(_AUTHOR_YEAR, part.strip()) or re.fullmatch(_AUTHOR_PAGE, part.strip())
        if found and _names_an_author(found[1] + "," * found.string.startswith(",", found.end(1))):
            return True
    return False


def bare_names(text: str) -> Iterator[Span]:
    """Brackets after a quotation that hold only what may be a name, as in MLA style."""
    for found in re.finditer(rf"(?<=\S)[{CLOSING_MARKS}][.,]?\s*(\(([^()]{{1,100}})\))", text):
        if found[2][0].isupper() and _names_an_author(" ".join(found[2].split())):
            yield found.span(1)


def citations(text: str) -> Iterator[Span]:
    """The author-year, author-page, numbered and footnote citations in a text."""
    for found in re.finditer(_BRACKETED, text):
        before = text[max(0, found.start() - 40) : found.start()]
        if _is_citation(" ".join(found[1].split()), before, found[0][0] == "["):
            yield found.span()
    yield from (found.span() for mark in _NOTE_MARKS for found in re.finditer(mark, text))
