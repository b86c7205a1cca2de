"""Where a wrong guess about the authors would hide a copy, or accuse someone of their own work."""

from __future__ import annotations

import re
from collections import Counter, defaultdict
from collections.abc import Iterable, Iterator, Mapping, Sequence
from itertools import combinations

from plagcheck.classroom.guessing import BY_FOLDER, Attributions
from plagcheck.classroom.names import without_shared_folders
from plagcheck.classroom.people import names_work
from plagcheck.classroom.summary import column_rule
from plagcheck.classroom.versions import stem_of, version_key, words_of
from plagcheck.readers.document import Document
from plagcheck.readers.recognition import suffix_of
from plagcheck.text.notes import Note

MAY_BE_ONE = "may-be-one-author"
_MIN_OVERLAP = 0.4  # of the shorter text's word trigrams, which leaves room for light edits
_MIN_TRIGRAMS = 15
_MAX_COMPARED = 200  # files of one author
_MAX_VERSIONS = 4
_MIN_CLASS = 4  # In a smaller class, a word that only two names share shows nothing.
ROSTER_REMEDY = "Say who wrote what with --roster, starting from --write-roster FILE"


def _trigrams(text: str) -> set[int]:
    words = re.findall(r"[\u0e00-\u0eff\u3040-\u9fff]|\w+", text.lower())
    return set(map(hash, zip(words, words[1:], words[2:])))


def _near_identical(texts: Mapping[str, str]) -> Iterator[tuple[str, str]]:
    trigrams = {name: _trigrams(text) for name, text in list(texts.items())[:_MAX_COMPARED]}
    for (a, ours), (b, theirs) in combinations(trigrams.items(), 2):
        if len(ours & theirs) >= max(_MIN_TRIGRAMS, _MIN_OVERLAP * min(len(ours), len(theirs))):
            yield a, b


def hidden_copies(
    documents: Iterable[Document],
    authors: Mapping[str, str],
    attributions: Attributions,
    rows: Mapping[str, str],
) -> Iterator[Note]:
    """Warnings that name the near-identical work of authors who are known only by weak evidence.

    `rows` has the row of a form that each answer stands in.
    """
    doubtful = {authors[path] for path, each in attributions.items() if not each.is_sure}
    works: dict[str, dict[str, str]] = defaultdict(lambda: defaultdict(str))
    known, classes = {}, defaultdict[str, set[str]](set)
    for path, attribution in attributions.items():
        classes[attribution.home].add(authors[path])
    for each in documents:
        if authors.get(each.name) in doubtful:
            work = rows.get(each.name, each.name)
            works[authors[each.name]][work] += f"{each.text}\n"
            known[work] = attributions[each.name]

    def is_explained(a: str, b: str) -> bool:
        """Two signs agree if an author's folder holds two versions, or most authors have two."""
        ours, theirs = known[a], known[b]
        if ours.is_sure and theirs.is_sure:
            return True
        in_both = len(classes[ours.home] & classes[theirs.home])
        is_one_class = ours.home == theirs.home or 2 * in_both > len(classes[ours.home]) > 1
        in_folder = ours.rule == theirs.rule == BY_FOLDER and is_one_class
        # Students move a notebook's functions into a module beside it.
        is_export = {suffix_of(a), suffix_of(b)} == {"ipynb", "py"}
        return in_folder and (is_export or version_key(a) == version_key(b))

    listed: dict[str, list[str]] = defaultdict(list)
    for author, own in works.items():
        pairs = _near_identical(own) if len(own) > 1 else ()
        if names := list(dict.fromkeys(n for two in pairs if not is_explained(*two) for n in two)):
            rule = next(known[name].rule for name in names if not known[name].is_sure)
            listed[rule].append(f"{author} ({', '.join(names)})")
    for rule, found in listed.items():
        yield Note(
            "may-hide-copy",
            f"going by {rule}, near-identical work is by one author, and so was not compared: "
            f"{'; '.join(found)}. If two people wrote it, it is a copy. {ROSTER_REMEDY}",
        )


def patchy_guess(work: Sequence[str], attributions: Attributions) -> Iterator[Note]:
    """A warning if folders were taken for authors, but many files in other folders got none."""
    homes = {each.home for each in attributions.values() if each.rule == BY_FOLDER}
    paths = without_shared_folders(work) if homes else {}
    left = [path for path, rest in paths.items() if path not in attributions and "/" in rest]
    # A file above the authors' folders is more likely the course's.
    above = {home[:end] for home in homes for end in range(len(home) + 1)}
    left = [path for path in left if path[: path.rfind("/") + 1] not in above]
    if 3 * len(left) > len(work) or (len(homes) > 1 and len(left) > 2):
        yield Note(
            "patchy-authors",
            f"some folders were taken for authors, but {len(left):,} files in others have none, "
            f"such as {left[0]}. So a student may be flagged against their own work. If each "
            f"top folder is one student's, add --group-by folder. {ROSTER_REMEDY}",
        )


class LookAlikes:
    """Tells whether two submissions may well be one person's, going by their names."""

    def __init__(self, submissions: Mapping[str, Sequence[str]], attributions: Attributions):
        """`submissions` has the files of each."""
        self._files = submissions
        self._known = {name: attributions.get(files[0]) for name, files in submissions.items()}
        paths = without_shared_folders(name for name, known in self._known.items() if not known)
        self._words = {
            name: set(words_of(known.account.name if known else stem_of(paths[name])))
            for name, known in self._known.items()
        }
        self._versions = Counter(version_key(files[0]) for files in submissions.values())
        self._spread = Counter(word for words in self._words.values() for word in words)

    def notes(self, a: str, b: str) -> tuple[Note, ...]:
        why = self._why(a, b)
        message = f"{a} and {b} may be one person: {why}. {ROSTER_REMEDY}"
        return (Note(MAY_BE_ONE, message),) if why else ()

    def _why(self, a: str, b: str) -> str | None:
        ours, theirs = self._known[a], self._known[b]
        if any(each and each.is_given for each in (ours, theirs)) and ours and theirs:
            return None
        if ours and theirs:
            if ours.rule == theirs.rule == column_rule(()):
                return "no column says who answered"
            if self._words[a] == self._words[b]:
                return "they have the same name"
            if ours.is_sure and theirs.is_sure and ours.home == theirs.home:
                return None
        bare = version_key(self._files[a][0])
        # Where many files are called `essay (2)`, that counts the students.
        if bare == version_key(self._files[b][0]) and self._versions[bare] <= _MAX_VERSIONS:
            return "their paths differ only by a version, a time or a counter"
        shared = self._words[a] & self._words[b]
        if ours and theirs and shared not in (self._words[a], self._words[b]):
            return None  # Two people may share a given name.
        rare = [w for w in shared if self._spread[w] == 2 and len(w) > 2 and not names_work(w)]
        if rare and len(self._files) >= _MIN_CLASS:
            return f'only their names have "{max(rare, key=lambda word: (len(word), word))}"'
        return None
