"""Candidates by meaning, for --deep.

The transformer is slow, so cheap vectors of fixed windows (gists) choose a few regions of the
sources, and only their sentences are embedded. A region that is not the suspect's source still
serves: it shows how alike a text on the same topic is.
"""

from __future__ import annotations

from collections.abc import Callable, Iterator, Sequence
from functools import cache
from itertools import pairwise
from typing import NamedTuple

import numpy as np

from plagcheck.core.arrays import Floats, Ints, firsts, offsets_of
from plagcheck.detect.corpus import Corpus, IndexCorpus, PairedSources, Window
from plagcheck.detect.prepare.suspect import Suspect
from plagcheck.detect.retrieve.lexical import is_self
from plagcheck.detect.retrieve.rare_ngrams import find_rare_hits
from plagcheck.detect.retrieve.sources import SourceText, read_sources, without_twins
from plagcheck.detect.settings import Settings
from plagcheck.detect.texts.analysis import AnalysedText
from plagcheck.detect.tuning import RETRIEVAL, SEMANTIC, interpolate
from plagcheck.index.catalog import BLOCK
from plagcheck.index.gists import Nearest, top
from plagcheck.index.search import BatchLookup
from plagcheck.meaning.gist import CELL
from plagcheck.meaning.model import Model
from plagcheck.text.disguises import without_invisibles, without_lookalikes


class Region(NamedTuple):
    """A span of a document's characters."""

    document: int
    start: int
    end: int


class Sentences(NamedTuple):
    """Neighbouring sentences of a text. Sentence i has the tokens from edges[i] on."""

    edges: Ints
    vectors: Floats


class Section(NamedTuple):
    """A part of a suspect, and the sentences of the sources that it is compared with.

    `writers` numbers the author of each source, and is None if they are too few for a background.
    """

    sentences: Sentences
    sources: list[tuple[SourceText, Sentences]]
    writers: list[int] | None
    templates: list[tuple[SourceText, Sentences]]


Spans = list[tuple[SourceText, Ints]]  # sources, each with the edges of some of its sentences


def retrieve_by_meaning(
    suspects: Sequence[Suspect], corpus: Corpus, settings: Settings
) -> Iterator[tuple[Suspect, list[Section]]]:
    model = settings.model
    assert model is not None
    templates = [SourceText.of(each, None, settings) for each in settings.templates]
    known = {} if isinstance(corpus, PairedSources) else corpus.vectors or {}

    def embedded(spans: Spans) -> list[tuple[SourceText, Sentences]]:
        spans = [(source, edges) for source, edges in spans if len(edges) > 1]
        texts = [each for source, edges in spans for each in sentence_texts(source.text, edges)]
        cuts = offsets_of([len(edges) - 1 for _, edges in spans])
        vectors = np.split(model.embed(texts, known), cuts[1:-1])
        return [(source, Sentences(edges, part)) for (source, edges), part in zip(spans, vectors)]

    parts = [(at, edges) for at, each in enumerate(suspects) for edges in _sections(each.text)]
    texts = [sentence_texts(suspects[at].text, edges) for at, edges in parts]
    queries = [(at, " ".join(sentences)) for (at, _), sentences in zip(parts, texts)]
    if isinstance(corpus, PairedSources):
        found = _in_given_sources(suspects, queries, corpus, settings, model)
    else:
        found = _in_index(suspects, queries, corpus, settings, model)
    sections: list[list[Section]] = [[] for _ in suspects]
    for (at, edges), sentences, (spans, writers) in zip(parts, texts, found):
        if spans:
            ours = Sentences(edges, model.embed(sentences, known))
            wording = embedded([(each, each.text.sentences) for each in templates])
            sections[at].append(Section(ours, embedded(spans), writers, wording))
    return zip(suspects, sections)


def sentence_texts(text: AnalysedText, edges: Ints) -> list[str]:
    """Each sentence with its closing marks, with single spaces, and with any disguise undone."""
    starts = np.append(text.tokens.starts, len(text.excerpt.text))[edges]
    plain = without_lookalikes(text.excerpt.text[starts[0] : starts[-1]])
    spans = pairwise((starts - starts[0]).tolist())
    return [" ".join(without_invisibles(plain[start:end]).split()) for start, end in spans]


def _sections(text: AnalysedText) -> list[Ints]:
    """The edges of a suspect's sentences, in parts. One sentence alone can make no chain."""
    count = len(text.sentences) - 1
    cuts = np.linspace(0, count, -(-count // SEMANTIC.section_sentences) + 1).astype(int).tolist()
    return [text.sentences[first : last + 1] for first, last in pairwise(cuts) if last > first + 1]


def _sentences_in(source: SourceText, region: Region) -> Ints:
    span, text = np.array([region.start, region.end]) - source.text.excerpt.offset, source.text
    first, last = text.sentences.searchsorted(text.tokens.starts.searchsorted(span))
    return text.sentences[max(0, first - 1) : last + 1]


def _in_given_sources(
    suspects: Sequence[Suspect],
    queries: Sequence[tuple[int, str]],
    corpus: PairedSources,
    settings: Settings,
    model: Model,
) -> Iterator[tuple[Spans, list[int] | None]]:
    sources = [
        SourceText.of(d, s.text.language, settings) for d, s in zip(corpus.documents, suspects)
    ]
    gists = cache(lambda at: next(model.gists([corpus.documents[at].text])))
    for at, query in queries:
        source, length = sources[at], len(corpus.documents[at].text)
        regions = [] if is_self(suspects[at], source.name, settings) else [Region(0, 0, length)]
        if regions and length > _budget(query):
            values, windows = top(
                next(model.gists([query])) @ gists(at).T, SEMANTIC.nearest_windows
            )
            near = Nearest.best([Nearest(values, np.zeros_like(windows), windows)], len(gists(at)))
            regions = _regions(near, {0: length}.__getitem__, _budget(query))
        yield [(source, _sentences_in(source, region)) for region in regions], None


def _in_index(
    suspects: Sequence[Suspect],
    queries: Sequence[tuple[int, str]],
    corpus: IndexCorpus,
    settings: Settings,
    model: Model,
) -> Iterator[tuple[Spans, list[int] | None]]:
    own = [corpus.own_documents(suspects[at].document) for at, _ in queries]
    found = _search([query for _, query in queries], own, corpus, model)
    for (at, _), regions, its_own in zip(queries, found, own):
        windows = {each: _window(each, corpus, suspects[at].text.language) for each in regions}
        kept = set(without_twins(list(windows.values()), corpus.index))
        regions = [each for each in regions if windows[each] in kept]
        sources = read_sources([windows[each] for each in regions], corpus, settings)
        spans = [(source, _sentences_in(source, each)) for source, each in zip(sources, regions)]
        spans = [(source, edges) for source, edges in spans if len(edges) > 1]
        writers = [corpus.by_same_writer(source.document)[0] for source, _ in spans]
        yield spans, writers if corpus.has_background(its_own) else None


def _window(region: Region, corpus: IndexCorpus, language: str | None) -> Window:
    """The blocks of a region, with enough text around it that its sentences are whole."""
    blocks, margin = corpus.blocks(region.document), BLOCK // 8
    if len(blocks) > RETRIEVAL.short_source_blocks:
        blocks = blocks[max(0, region.start - margin) // BLOCK : (region.end + margin) // BLOCK + 1]
    return Window(region.document, blocks, language)


def _search(
    texts: Sequence[str], own: Sequence[Sequence[int]], corpus: IndexCorpus, model: Model
) -> Iterator[list[Region]]:
    index = corpus.index
    if not index.settings.model or not texts:  # A small set has no gists, and is compared whole.
        whole = [Region(n, 0, corpus.length(n)) for n in range(len(index) * bool(texts))]
        yield from ([each for each in whole if each.document not in some] for some in own)
        return
    # Where every sentence is embedded already, candidates cost little, so there are more of them.
    more = SEMANTIC.embedded_set_factor if corpus.vectors else 1
    gists, count = list(model.gists(texts)), SEMANTIC.nearest_windows * more
    rows = offsets_of([len(each) for each in gists]).tolist()
    barred = [(slice(*rows[at : at + 2]), n) for at, some in enumerate(own) for n in some]
    near = Nearest(*(np.zeros((rows[-1], 0), kind) for kind in (np.float32, int, int)))
    for shard, first in zip(index.shards, index.first_documents.tolist()):
        for some in shard.gists.scan(np.concatenate(gists), count, first, barred):
            near = Nearest.best([near, some], count)
    lookup = BatchLookup(index, texts, own)
    hits, bounds = find_rare_hits(lookup), lookup.tokens.bounds.tolist()
    for at, text in enumerate(texts):
        budget = 2 * more * SEMANTIC.budget_factor * len(text) if corpus.vectors else _budget(text)
        regions = set(_regions(near.rows(*rows[at : at + 2]), corpus.length, budget))
        # Gists hardly tell essays on one topic apart, but a rewrite often keeps a few phrases.
        documents, weights = hits.between(*bounds[at : at + 2]).by_document()
        best = documents[np.argsort(-weights.round(6), kind="stable")]
        for document in best[: SEMANTIC.sources_by_wording * (more + (more > 1))].tolist():
            if (length := corpus.length(document)) <= SEMANTIC.short_source_characters:
                regions.add(Region(document, 0, length))
        yield sorted(regions)


def _budget(section: str) -> int:
    """How many characters of the sources to embed for a section."""
    least = interpolate(SEMANTIC.min_budget_by_characters, len(section))
    return max(int(least), SEMANTIC.budget_factor * len(section))


def _regions(near: Nearest, length_of: Callable[[int], int], budget: int) -> list[Region]:
    """The best runs of windows at most three apart, up to about `budget` characters in all.

    `near` has a row for each of the suspect's windows.
    """
    rows, ranks = np.nonzero(np.isfinite(near.similarities))
    if not len(rows):
        return []
    values = near.similarities[rows, ranks]
    # A window counts by how far it is ahead of the last in its row.
    margins = values - values[rows.searchsorted(rows, "right") - 1]
    order = np.lexsort((near.windows[rows, ranks], near.documents[rows, ranks]))
    documents, windows = near.documents[rows, ranks][order], near.windows[rows, ranks][order]
    opens = firsts(documents) | (np.diff(windows, prepend=0) > 3)
    best = np.zeros((np.count_nonzero(opens), len(near.similarities)))
    np.maximum.at(best, (np.cumsum(opens) - 1, rows[order]), margins[order])
    starts = np.flatnonzero(opens)
    lasts = np.maximum.reduceat(windows, starts)
    chosen: list[Region] = []
    for at in np.argsort(-(best**2).sum(axis=1).round(8), kind="stable").tolist():
        document = int(documents[starts[at]])
        start, end = max(0, int(windows[starts[at]]) - 1) * CELL, (int(lasts[at]) + 3) * CELL
        if (length := length_of(document)) <= SEMANTIC.short_source_characters:
            start, end = 0, length
        if (region := Region(document, start, min(end, length))) not in chosen:
            chosen.append(region)
            budget -= region.end - region.start
        if budget <= 0 and len(chosen) >= RETRIEVAL.min_background_writers:
            break
    return sorted(chosen)
