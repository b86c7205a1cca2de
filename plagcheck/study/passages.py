"""The material as a collection of short texts, cleaned as `dupes` cleans them."""

from __future__ import annotations

from itertools import pairwise

from plagcheck.study.material import Material
from plagcheck.text.shingles import clean_texts, dropped_words

SHINGLE = 5
# The fewest texts that make 10,000 different pairs.
FEWEST_TEXTS = 142
_PASSAGE_WORDS = 100


def short_texts(material: Material) -> tuple[list[str], str]:
    """The cleaned texts and what they are: the documents, or if those are few, their passages."""
    dropped = dropped_words("en")
    if len(material.texts) >= FEWEST_TEXTS:
        texts = [text for text in clean_texts(material.texts, dropped) if text]
        material.require(FEWEST_TEXTS, len(texts), "documents with more than stop words in them")
        return texts, "documents"
    passages = [
        material.passage(at, at + _PASSAGE_WORDS)
        for first, end in pairwise(material.tokens.bounds.tolist())
        for at in range(first, end - _PASSAGE_WORDS + 1, _PASSAGE_WORDS)
    ]
    texts = [text for text in clean_texts(passages, dropped) if text]
    material.require(FEWEST_TEXTS, len(texts), f"documents, or passages of {_PASSAGE_WORDS} words")
    return texts, f"passages ({_PASSAGE_WORDS} words each)"
