"""Piles of texts with near-duplicates in them, and the slow, obvious way to find those."""

import json
import random
from itertools import combinations
from pathlib import Path
from tempfile import mkdtemp

from running import write

from plagcheck.dupes.settings import DupeSettings
from plagcheck.dupes.signatures import SignatureSet, sign_inputs
from plagcheck.index.job import Job
from plagcheck.readers.document import Document
from plagcheck.text.shingles import clean_texts


def edited_texts(count, seed=0, words=30):
    """Texts of made-up words, about half of them an earlier one with up to three words changed."""
    draw = random.Random(seed)

    def word():
        return "".join(draw.choices("abcdefghijklmnop", k=draw.randint(3, 8)))

    texts = []
    for _ in range(count):
        if texts and draw.random() < 0.5:
            text = draw.choice(texts).split()
            for _ in range(draw.randrange(4)):
                text[draw.randrange(len(text))] = word()
        else:
            text = [word() for _ in range(words)]
        texts.append(" ".join(text))
    return texts


def write_records(name, texts):
    return write(
        name, "".join(json.dumps({"id": n, "text": t}) + "\n" for n, t in enumerate(texts))
    )


def pile_of(texts, **settings):
    documents = [Document(str(number), text) for number, text in enumerate(texts)]
    corpus = SignatureSet(DupeSettings(**settings), Path(mkdtemp(dir=".")))
    corpus.extend(sign_inputs(documents, corpus.settings, Job()))
    return corpus


def templated_texts(count, seed=0, tail=4):
    """One notice, then a few words from a small stock, which puts pairs near the threshold."""
    draw, notice = random.Random(seed), edited_texts(1, seed, words=28)[0]
    stock = edited_texts(1, seed + 1, words=max(300, count))[0].split()
    return [f"{notice} {' '.join(draw.choices(stock, k=tail))}" for _ in range(count)]


def slow_pairs(texts, threshold=0.8, size=5):
    padded = [text and text.ljust(size) for text in clean_texts(texts)]
    sets = [{text[at : at + size] for at in range(len(text) - size + 1)} for text in padded]
    return {
        (a, b): similarity
        for (a, one), (b, other) in combinations(enumerate(sets), 2)
        if one and other and (similarity := len(one & other) / len(one | other)) >= threshold
    }
