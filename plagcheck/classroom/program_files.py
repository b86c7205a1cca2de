"""Which of a class's documents are programs, in which language, and whose."""

from __future__ import annotations

from collections import Counter
from collections.abc import Callable, Collection, Iterable, Iterator, Mapping, Sequence
from dataclasses import replace
from operator import attrgetter

from plagcheck.classroom.roster import Roster
from plagcheck.code.preparing import SourceFile, Submission
from plagcheck.code.stored import usable_fingerprints
from plagcheck.detect.settings import Settings
from plagcheck.index.lookup import Shards
from plagcheck.readers.discovery import STDIN
from plagcheck.readers.document import Document, Failure
from plagcheck.readers.generated import assets_of_pages, generated_header
from plagcheck.readers.languages import language_of
from plagcheck.readers.listings import (
    guess_language,
    has_unknown_type,
    is_about_code,
    program_language,
)
from plagcheck.readers.reading import ReadLog

_COMPANIONS = ("html", "css", "sql")


def split_programs(
    documents: Iterable[Document],
    settings: Settings,
    others: Sequence[SourceFile] = (),
    key_of: Callable[[Document], str] = attrgetter("name"),
) -> tuple[list[SourceFile], list[Document]]:
    """The programs and the prose. `others` are programs that they will be compared with.

    With --language, the documents of an author who has no other program are programs too.
    """
    chosen, read = settings.language, []
    for each in documents:
        named = language_of(each.name, each.text, chosen)
        read.append((each, named, named or program_language(each.name, each.text)))
    known = [file.language for file in others] + [named for _, named, _ in read if named]
    usual = usual_language(known or [guess for _, _, guess in read if guess])
    programmers = {key_of(each) for each, _, guess in read if guess}
    files, prose = [], []
    for each, language, guess in read:
        is_all = key_of(each) not in programmers and not is_about_code(each.name)
        if not language and chosen and (guess or is_all):
            language = chosen
        elif not language and (guess or (each.name == STDIN and others)):
            language = _language_among(each, known, usual)
        if language:
            header = None if settings.reading.include else generated_header(each.text)
            files.append(SourceFile(each, language, header=header))
        else:
            prose.append(each)
    return files, prose


def _language_among(program: Document, known: Collection[str], usual: str) -> str:
    """For a program whose name shows none. A copy must be read in the language of its source.

    So a guess from the content holds only if it is a language of the class, or one that goes with
    any. Otherwise the class's usual one does.
    """
    guess = guess_language(program.text)
    if guess and guess in known:
        return guess
    if has_unknown_type(program.name):
        return "text"
    return guess if guess and guess in _COMPANIONS else usual


def usual_language(languages: Iterable[str]) -> str:
    counts = Counter(language for language in languages if language != "text")
    return max(counts, key=lambda name: (name not in _COMPANIONS, counts[name]), default="text")


def group_submissions(
    files: Iterable[SourceFile], authors: Mapping[str, str], rows: Mapping[str, str] = {}
) -> list[Submission]:
    """`rows` has the row of a form that an answer stands in, which may have no author."""
    grouped: dict[tuple[str | None, str | None], Submission] = {}
    for file in files:
        author = authors.get(name := file.document.name)
        key = author, None if author else rows.get(name, name)
        grouped.setdefault(key, Submission(author=author)).files.append(file)
    return list(grouped.values())


def stored_programs(
    index: Shards, settings: Settings, others: Sequence[SourceFile] = ()
) -> dict[int, SourceFile]:
    """The programs in an index, by their numbers."""
    index.require_built_for(code=True)
    held = [index.owner(number) for number in range(len(index))]
    documents = [
        Document(index.name(n), shard.texts.text(at)) for n, (shard, at) in enumerate(held)
    ]
    numbers, stored = {id(document): n for n, document in enumerate(documents)}, {}
    for file in split_programs(documents, settings, others)[0]:
        shard, at = held[number := numbers[id(file.document)]]
        hashes = usable_fingerprints(shard.fingerprints(at), file.language)
        stored[number] = replace(file, stored=hashes)
    return stored


def without_assets(documents: Sequence[Document], log: ReadLog) -> list[Document]:
    assets = assets_of_pages((each.name for each in documents), log.skipped)
    log.skipped += sorted(assets)
    return [each for each in documents if each.name not in assets]


def without_examples(
    files: Sequence[SourceFile], documents: Sequence[Document], roster: Roster
) -> list[SourceFile]:
    """Leave out the fenced code of a handout: a Markdown file that most have, word for word.

    A few who have another version of it would seem to share its examples. It still counts for an
    author who has no source file, as it may be a worksheet.
    """
    pages = (each for each in documents if each.name.lower().endswith(".md"))
    copies = Counter((each.name.rpartition("/")[2], each.text) for each in pages)
    holders = Counter(name for name, _ in copies.elements())
    handouts = {name for (name, _), n in copies.items() if n > max(2, holders[name] / 2)}
    programmers = {roster.key_of(file.document) for file in files if language_of(file.name)}
    return [
        f for f in files if f.name not in handouts or roster.key_of(f.document) not in programmers
    ]


def authors_without_program(
    files: Sequence[SourceFile], prose: Sequence[Document], roster: Roster
) -> Iterator[Failure]:
    """Among programmers, an author who has only prose must not pass as clean."""
    seen = {roster.authors.get(file.document.name) for file in files}
    for document in sorted(prose, key=lambda each: is_about_code(each.name)) if files else ():
        if (author := roster.authors.get(document.name)) and author not in seen:
            seen.add(author)
            message = (
                f"no program was found in it or in {author}'s other files. "
                "If it is one, add --language. If not, ask for the source files"
            )
            yield Failure(document.name, message, code="no-program")
