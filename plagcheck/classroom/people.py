"""Whether a word in a path stands for a person: a name, a mail address or an id."""

from __future__ import annotations

import re
from collections import Counter, defaultdict
from collections.abc import Iterable, Mapping

from plagcheck.classroom.versions import without_version, words_of

_NAME = re.compile(r"[^\W\d_]+(?:[ .,'’\u3000-]+[^\W\d_]+){0,5}\.?(?: ?[(\[][^()\[\]]+[)\]])?")
_MAIL = re.compile(r"[^@\s/]+@[a-z\d-]+(?:\.[a-z\d-]+)*?\.[a-z]{2,}(?![.a-z\d])", re.IGNORECASE)
# Letters with three digits or more, or five digits alone. A year is no id.
_ID = re.compile(r"(?<![^\W_])(?:[^\W\d_]+(?!(?:19|20)\d\d(?!\d))\d{3,}|\d{5,})(?![^\W_])")
# Words that name the work, its parts or a class. A name made of these alone is nobody's.
_WORK_WORDS = frozenset(
    """a and my of the untitled answer assignment chapter doc document essay exam exercise ex file
    homework hw lab lesson module notes outline paper part problem project ps pset q question quiz
    reflection report response submission task text unit week work writing
    class cohort course period section sec semester term year spring summer autumn fall winter
    app assets backend bin client css data docs frontend images img include js lib main public
    resources scripts server source src static test utils
    aufgabe blatt übung tarea ejercicio ensayo devoir exercice opdracht""".split()
)
_WORK_STEMS = frozenset(word for each in _WORK_WORDS for word in words_of(each))
_MIN_IDS = 3


def names_work(name: str) -> bool:
    """Whether a name says only what the work is, as `hw2`, `Section B` or `final draft` do."""
    bare = without_version(name)
    if _ID.search(bare):
        return False
    words = [each for word in words_of(bare) for each in re.findall(r"\D+", word)]
    if not words:  # A bare number may be a student's, unless it is a year.
        return not re.search(r"\d", re.sub(r"(?<!\d)(?:19|20)\d\d(?:\D\d\d)?(?!\d)", "", bare))
    is_work = [word in _WORK_STEMS or word.removesuffix("s") in _WORK_STEMS for word in words]
    # In a folder for each student, `a`, `b` and `c` are students.
    return words != ["a"] and is_work[0] and all(w or len(x) == 1 for w, x in zip(is_work, words))


def is_name(text: str) -> bool:
    """Whether a text has the shape of a name: a few words, and perhaps a remark in brackets."""
    return bool(_NAME.fullmatch(text))


def is_full_name(text: str) -> bool:
    """Whether it has a given name and a family name, as far as a shape can tell."""
    text = text.replace("_", " ")
    words = re.findall(r"[^\W\d_]+", re.split(r"[(\[]", text)[0])
    if not is_name(text) or _WORK_STEMS.intersection(words_of(text)) - {"a"}:
        return False
    if all(word.lower() == word.upper() for word in words):  # a script without capitals
        return len(words) > 1 or 2 <= len(words[0]) <= 5
    return len(words) > 1 and words[0][0].isupper() and words[-1][0].isupper()


def has_id(name: str) -> bool:
    return bool(_MAIL.search(name) or _ID.search(without_version(name)))


def is_mail(name: str) -> bool:
    return bool(_MAIL.fullmatch(name))


def names_by_id(names: Iterable[str]) -> dict[str, str]:
    """For names that a program made, each one's start up to a mail address or an id.

    An id that most names have is the course's. Nothing is found unless most names have another.
    """
    bare = {name: without_version(name) for name in names}
    ids = {name: list(_ID.finditer(text)) for name, text in bare.items()}
    uses = Counter(each for found in ids.values() for each in {match[0] for match in found})
    starts = {}
    for name, text in bare.items():
        own = (match for match in ids[name] if 2 * uses[match[0]] <= len(bare))
        if match := _MAIL.search(name) or next(own, None):
            starts[name] = (name if match.re is _MAIL else text)[: match.end()]
    files = Counter(starts.values())
    is_class = 2 * len(starts) > len(bare) and len(files) >= _MIN_IDS
    # A few ids with many files each more likely number the tasks.
    is_class = is_class and sorted(files.values())[len(files) // 2] <= len(files)
    return starts if is_class else {name: at for name, at in starts.items() if is_mail(at)}


class KnownNames:
    """Finds the one author whose name a file bears, in any order and with any separators."""

    def __init__(self, authors: Mapping[str, str]):
        """`authors` gives the bare name of each author, which namesakes share."""
        self._bearers: dict[str, set[str]] = defaultdict(set)
        for author, name in authors.items():
            words = words_of(name)
            if len("".join(words)) > 2 * name.isascii() and not names_work(name):
                for order in _rotations(words):
                    self._bearers[order].add(author)

    def bearer(self, file: str) -> str | None:
        """None if the file names no author, or several."""
        words = words_of(file)
        found = {
            (start, end): authors
            for start in range(len(words))
            for end in range(start + 1, min(start + 6, len(words)) + 1)
            for order in _rotations(words[start:end])
            if (authors := self._bearers.get(order)) and not (order.isdecimal() and len(order) < 5)
        }
        # "Ann Lee Ray" names her, and not also Ann Lee.
        longest = {
            author
            for (start, end), authors in found.items()
            if not any(a <= start and end <= b and b - a > end - start for a, b in found)
            for author in authors
        }
        return longest.pop() if len(longest) == 1 else None


def _rotations(words: list[str]) -> set[str]:
    """A name run together, with the given name first or last."""
    if any(word.isdecimal() for word in words):
        return {"".join(words)}
    return {"".join(words[at:] + words[:at]) for at in range(len(words))}
