"""Gists: cheap vectors for windows of text, which find candidates for the transformer.

A gist is the sum of the model's input embeddings for a window's distinct tokens, with rare tokens
weighted up (smooth inverse frequency; Arora, Liang and Ma, 2017). No transformer runs, so a whole
corpus can have them. They depend on the text alone, and not on the rest of an index.
"""

from __future__ import annotations

import json
from collections.abc import Iterator, Sequence
from itertools import chain
from pathlib import Path
from typing import Any

import numpy as np

from plagcheck.core.arrays import Bytes, Floats, Hashes, Ints, unit

CELL = 342  # code points. A window is two neighbouring cells.
_SMOOTHING = 1e-5  # A token of this probability has half the weight of a rare one.
_LANGUAGE_DIRECTIONS = 40
_STEPS = 2.9  # of a 4-bit value, for one standard deviation of a gist's coordinates
_LEVELS = np.arange(16, dtype=np.float32) - 7.5
_BYTES = np.column_stack([np.repeat(_LEVELS, 16), np.tile(_LEVELS, 16)])


def read_tokenizer(path: Path) -> Any:
    from tokenizers import Tokenizer

    tokenizer = Tokenizer.from_file(str(path))
    tokenizer.padding = tokenizer.truncation = None
    return tokenizer.compile()


def _language_directions(vectors: Floats, tokenizer: Any) -> Floats:
    """The directions in which texts differ by their language, as its stop words show them."""
    import stopwordsiso

    means = []
    for language in sorted(stopwordsiso.langs()):
        words = sorted(stopwordsiso.stopwords(language))
        tokens = [token for each in tokenizer.encode_batch(words) for token in each.ids[1:-1]]
        means.append(vectors[tokens].mean(axis=0))
    directions: Floats = np.linalg.svd(unit(np.array(means)), full_matrices=False)[2]
    return directions[:_LANGUAGE_DIRECTIONS]


def token_vectors(embeddings: Floats, path: Path) -> tuple[Floats, Floats]:
    """What each token adds to a gist: an int8 row, and its scale. `path` is the tokenizer's."""
    stored, weights = json.loads(path.read_bytes())["model"], np.ones(len(embeddings), np.float32)
    if stored["type"] == "Unigram":  # Such a tokenizer stores each token's log probability.
        chances = np.exp([score for _, score in stored["vocab"]])
        weights[: len(chances)] = _SMOOTHING / (_SMOOTHING + chances)
    vectors = unit(embeddings - embeddings.mean(axis=0))
    vectors *= weights[:, None]
    directions = _language_directions(vectors, read_tokenizer(path))
    vectors -= vectors @ directions.T @ directions
    scales = np.maximum(vectors.max(axis=1), -vectors.min(axis=1)) / 127 + 1e-20
    vectors /= scales[:, None]
    return np.rint(vectors, out=vectors).astype(np.int8), scales


def window_counts(lengths: Ints) -> Ints:
    """How many windows texts of these lengths have. The last takes in what is left over."""
    counts: Ints = np.maximum(1, (lengths + CELL // 2) // CELL - 1)
    return counts


def _cells(text: str, windows: int) -> Iterator[list[str]]:
    for cell in range(windows):
        yield text[cell * CELL : (cell + 1) * CELL].split()
    yield text[windows * CELL :].split()


def gists(
    texts: Sequence[str], tokenizer: Any, vectors: Floats, scales: Floats
) -> Iterator[Floats]:
    """For each text, the unit vectors of its windows. Each distinct word is tokenized once."""
    counts = window_counts(np.array([len(text) for text in texts], np.int64)).tolist()
    words = list({word for each in zip(texts, counts) for cell in _cells(*each) for word in cell})
    encoded = tokenizer.encode_batch([word.encode("utf-8", "replace").decode() for word in words])
    tokens_of = dict(zip(words, (each.ids[1:-1] for each in encoded))).__getitem__
    del encoded
    for text, count in zip(texts, counts):
        sums = np.empty((count + 1, vectors.shape[1]), np.float32)
        for row, cell in zip(sums, _cells(text, count)):
            tokens = np.array(sorted(set(chain.from_iterable(map(tokens_of, cell)))), np.int64)
            np.matmul(scales.take(tokens), vectors.take(tokens, axis=0).astype(np.float32), out=row)
        yield unit(sums[:-1] + sums[1:])


def packed(vectors: Floats) -> Bytes:
    """Two coordinates to a byte."""
    steps = np.floor(vectors * np.sqrt(vectors.shape[1]) * _STEPS).clip(-8, 7) + 8
    rows: Bytes = (steps[:, 0::2] * 16 + steps[:, 1::2]).astype(np.uint8)
    return rows


def unpacked(rows: Bytes) -> Floats:
    """Vectors of about unit length."""
    size = 2 * rows.shape[1]
    values: Hashes = (
        (_BYTES / np.float32(np.sqrt(size) * _STEPS)).view(np.uint64).ravel().take(rows)
    )
    return values.view(np.float32)
