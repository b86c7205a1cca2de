"""Made-up corpora whose shared text is known, and what an index says about them."""

import random
from pathlib import Path

from running import write

from plagcheck import Document, open_index

FILTERS = ("counting", "bloom", "bitstring", "fingerprint", "exact")


def prose(seed, words=60):
    """Lines of made-up words. Texts of different seeds share no phrase."""
    draw = random.Random(f"prose {seed}")
    made = ["".join(draw.choices("bcdfghklmnprvaeiou", k=draw.randint(3, 9))) for _ in range(words)]
    return "".join(" ".join(made[at : at + 10]) + ".\n" for at in range(0, words, 10))


def documents(count, words=60, prefix="doc"):
    return [Document(f"{prefix}{n}.txt", prose(f"{prefix}{n}", words)) for n in range(count)]


def write_corpus(folder, count, words=60):
    made = documents(count, words, f"{folder}/")
    for document in made:
        write(document.name, document.text)
    return made


def patchwork(sources, lines=2):
    """A suspect with some lines from the middle of each source, and new text between them."""
    parts = []
    for number, source in enumerate(sources):
        own = source.text.splitlines(keepends=True)
        parts += [*own[len(own) // 2 :][:lines], prose(f"between {number}", 40)]
    return "".join(parts)


def verdict(index, text, **options):
    """A result without its containment, which counts one filter's own false positives."""
    record = index.check_text(text, **options).to_dict()
    del record["containment"]
    return record


def names_in(path):
    """The documents of an index that is whole in every byte."""
    index = open_index(path)
    index._open().verify()
    return sorted(index.documents())


def contents(path):
    """Every byte of a file or a folder."""
    path = Path(path)
    if path.is_file():
        return path.read_bytes()
    return {each.name: contents(each) for each in path.iterdir()}


def leftovers():
    return sorted(path.name for path in Path().glob(".*") if path.suffix in (".tmp", ".lock"))
