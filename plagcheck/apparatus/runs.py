"""Finding runs of tokens that are no words: web and mail addresses, and regular numbers."""

from __future__ import annotations

import math
import re
from collections.abc import Callable, Iterator

from plagcheck.text.spans import Span

_MAX_URL_WORDS = 40  # A longer address could be prose with hyphens for spaces.
_MIN_TICKS = 4
_MIN_TICKS_IN_TABLE = 8  # Among other numbers, a shorter regular run may be chance.

# An address ends at a letter of a script that has no spaces, as the text goes straight on there.
_PATH = r"(?:[!#-'*-;=?-Z_a-z~À-ӿ]++|\(\w*\))++"
# A PDF breaks a long address after a slash or a hyphen.
_WRAPPED = rf"(?:(?<=[-/_.=])\r?\n\f?(?=[\w.%-]*+[/=]|[a-z\d]+[-_.][a-z\d]){_PATH}){{0,3}}"
_URL = rf"\b(?:(?:https?|ftp)://|www\.|(?:doi|DOI): ?10\.){_PATH}{_WRAPPED}"
_MAIL = r"(?<![\w.+-])[\w.+-]{1,64}+@[A-Za-z\d-]{1,63}+(?:\.[A-Za-z\d-]{2,63}+)+"

_NUMBER = r"\d++(?:[.,]\d++)*+[%kKM]?"
_NUMBERS = re.compile(rf"\d(?<![\w.,]\d)[\d.,]*+[%kKM]?(?:[,;]?\s++[-−]?{_NUMBER}){{3,}}+")


def find_addresses(text: str) -> Iterator[Span]:
    for pattern, signs in (_URL, ("://", "www.", "doi:", "DOI:")), (_MAIL, ("@",)):
        for sign in signs:
            at = text.find(sign)
            while at >= 0:
                found = re.compile(pattern).search(text, max(0, at - 64), at + 1000)
                while found and found.end() <= at:
                    found = found.re.search(text, found.end(), at + 1000)
                if found and len(re.findall(r"[^\W\d_]+", found[0])) <= _MAX_URL_WORDS:
                    yield found.start(), found.start() + len(found[0].rstrip(".,;:!?'"))
                at = text.find(sign, max(at + 1, found.end()) if found else at + 900)


def _value(number: str) -> float:
    digits = number.rstrip("%kKM").replace("−", "-")
    if re.fullmatch(r"-?[1-9]\d{0,2}(?:,\d{3})+|-?\d+(?:\.\d{3}){2,}", digits):
        digits = digits.replace(",", "").replace(".", "")
    try:
        return float(digits.replace(",", ".")) * {"k": 1e3, "K": 1e3, "M": 1e6}.get(number[-1], 1)
    except ValueError:
        return math.nan


def _is_linear(a: float, b: float, c: float) -> bool:
    return a != b and math.isclose(b - a, c - b)


def _is_logarithmic(a: float, b: float, c: float) -> bool:
    """Whether each is the same multiple of the one before, or they go as 1, 2, 5, 10 do."""
    if not (a > 0 and b > 0 and a != b):
        return False
    return math.isclose(b / a, c / b) or {round(b / a, 6), round(c / b, 6)} == {2, 2.5}


def _progressions(
    values: list[float], is_regular: Callable[[float, float, float], bool]
) -> Iterator[Span]:
    first = 0
    for at in range(2, len(values) + 1):
        if at == len(values) or not is_regular(*values[at - 2 : at + 1]):
            if at - first >= _MIN_TICKS:
                yield first, at
            first = at - 1


def find_regular_numbers(text: str) -> Iterator[Span]:
    """Numbers that rise or fall in equal steps, as the ticks of an axis do."""
    for run in _NUMBERS.finditer(text):
        start = run.start() - (text[run.start() - 1 : run.start()] in ("-", "−"))
        numbers = list(re.compile(rf"[-−]?{_NUMBER}").finditer(text, start, run.end()))
        values = [_value(number[0]) for number in numbers]
        regular = [*_progressions(values, _is_linear), *_progressions(values, _is_logarithmic)]
        is_table = 2 * sum(end - first for first, end in regular) < len(values)
        for first, end in regular:
            if not is_table or end - first >= _MIN_TICKS_IN_TABLE:
                yield numbers[first].start(), numbers[end - 1].end()
