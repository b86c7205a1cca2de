"""Whether a word in a path stands for a person: a name, a mail address or an id."""

from __future__ import annotations

import re
from collections import Counter, defaultdict
from collections.abc import Iterable, Mapping
from typing import Generic, TypeVar

from plagcheck.classroom.versions import folder_name, stem_of, without_version, words_of

Author = TypeVar("Author")

_NAME = re.compile(r"[^\W\d_]+(?:[ .,'’\u3000-]+[^\W\d_]+){0,5}\.?(?: ?[(\[][^()\[\]]+[)\]])?")
_MAIL = re.compile(r"[^@\s/]+@[a-z\d-]+(?:\.[a-z\d-]+)*?\.[a-z]{2,}(?![.a-z\d])", re.IGNORECASE)
# Letters with three digits or more, or five digits alone. A year is no id.
_ID = re.compile(r"(?<![^\W_])(?:[^\W\d_]+(?!(?:19|20)\d\d(?!\d))\d{3,}|\d{5,})(?![^\W_])")
# With a number, one of these may be one student's, where a task or a section is everybody's.
_PIECE_WORDS = "answer doc document essay file paper project report response submission text work"
# Words that name the work, its parts or a class. A name made of these alone is nobody's.
_WORK_WORDS = frozenset(
    words_of(
        f"""{_PIECE_WORDS} a and my of the untitled assignment chapter exam exercise ex homework hw
        lab lesson module notes outline part problem ps pset q question quiz reflection task unit
        week writing aufgabe blatt übung tarea ejercicio ensayo devoir exercice opdracht
        class cohort course period section sec semester term year spring summer autumn fall winter
        app assets backend bin client css data docs frontend images img include js lib main public
        resources scripts server source src static test utils"""
    )
)
_TITLE_WORDS = frozenset(f"{_PIECE_WORDS} and assignment homework lab notes of the".split())
_NUMBERED_PIECE = re.compile(rf"(?:{_PIECE_WORDS.replace(' ', '|')})[\W_]*\d+\W*", re.IGNORECASE)
_HANDED_IN = frozenset(
    "essay assignment homework submission student coursework thesis handin cohort term semester "
    "year earlier previous last old hausarbeit abgabe aufsatz ensayo tarea devoir".split()
)
_MIN_IDS = 3


def most(votes: Iterable[object]) -> bool:
    """A guess goes by the majority, so that one odd name affects no other."""
    counts = Counter(map(bool, votes))
    return counts[True] > counts[False]


def names_work(name: str) -> bool:
    """Whether a name says only what the work is, as `hw2`, `Section B` or `final draft` do."""
    bare = without_version(name)
    if _ID.search(bare):
        return False
    words = [each for word in words_of(bare) for each in re.findall(r"\D+", word)]
    if not words:  # A bare number may be a student's, unless it is a year.
        return not re.search(r"\d", re.sub(r"(?<!\d)(?:19|20)\d\d(?:\D\d\d)?(?!\d)", "", bare))
    is_work = [word in _WORK_WORDS or word.removesuffix("s") in _WORK_WORDS for word in words]
    # In a folder for each student, `a`, `b` and `c` are students.
    return words != ["a"] and is_work[0] and all(w or len(x) == 1 for w, x in zip(is_work, words))


def numbers_work(name: str) -> bool:
    """Whether a name is like `essay 12`, which may be the twelfth student's or the twelfth task."""
    return bool(_NUMBERED_PIECE.fullmatch(without_version(name)))


def is_name(text: str) -> bool:
    """Whether a text has the shape of a name: a few words, and perhaps a remark in brackets."""
    return bool(_NAME.fullmatch(text))


def is_full_name(text: str) -> bool:
    """Whether it has a given name and a family name, as far as a shape can tell."""
    text = text.replace("_", " ")
    words = re.findall(r"[^\W\d_]+", re.split(r"[(\[]", text)[0])
    if not is_name(text) or names_work(text) or _TITLE_WORDS.intersection(words_of(text)):
        return False
    if all(word.lower() == word.upper() for word in words):  # a script without capitals
        return len(words) > 1 or 2 <= len(words[0]) <= 5
    return len(words) > 1 and words[0][0].isupper() and words[-1][0].isupper()


def has_id(name: str) -> bool:
    return bool(_MAIL.search(name) or _ID.search(without_version(name)))


def has_long_id(name: str) -> bool:
    """Whether it has a mail address, or an id that is too long for a course's, such as CS1010."""
    return bool(_MAIL.search(name) or re.search(r"\d{5}", without_version(name)))


def names_someone(name: str) -> bool:
    """Whether a folder's name has an id or a full name in it, as `hw2-AnnLee` does."""
    return has_id(name) or is_full_name(name) or bool(_full_names(name))


def _full_names(text: str) -> list[str]:
    spaced = re.sub(r"(?<=[a-z])(?=[A-Z])", " ", text)
    pieces = (piece.strip(" _-") for piece in re.split(r" [-–] |[()\d]", spaced))
    return [piece for piece in pieces if len(piece.split()) < 4 and is_full_name(piece)]


def _near_parts(path: str) -> list[str]:
    """The names of a file, of its folder, and of a record in it."""
    whole, *record = path.split("#")
    *folders, file = whole.split("/")
    return [stem_of(file), *map(folder_name, folders[-1:]), *record]


def names_in(path: str) -> list[str]:
    """What may be the full names of people, near the end of a path."""
    return [name for part in _near_parts(path) for name in _full_names(part)]


def looks_handed_in(path: str) -> bool:
    """Whether a source may be a student's work. This errs towards yes.

    Such a file bears a name or an id, is called an essay or a draft, or lies in a year's folder.
    """
    *folders, file = path.partition("#")[0].split("/")
    if names_in(path) or any(map(has_id, _near_parts(path))):
        return True
    near = (stem_of(file), *folders[-3:])
    words = {w for part in near for word in words_of(part) for w in (word, word.removesuffix("s"))}
    is_dated = any(re.search(r"(?<!\d)(?:19|20)\d\d(?!\d)", folder) for folder in folders[-3:])
    return is_dated or not _HANDED_IN.isdisjoint(words) or without_version(near[0]) != near[0]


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


class KnownNames(Generic[Author]):
    """Finds the one author whose name a file bears, in any order and with any separators."""

    def __init__(self, authors: Mapping[Author, str]):
        """`authors` gives the bare name of each author, which namesakes share."""
        self._bearers: dict[str, set[Author]] = defaultdict(set)
        for author, name in authors.items():
            words = words_of(name)
            if len("".join(words)) > 2 * name.isascii() and not names_work(name):
                for order in _rotations(words):
                    self._bearers[order].add(author)

    def bearer(self, file: str) -> Author | None:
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
