"""Reading benchmarks: their items, the fields that can leak, and the screens for those."""

from __future__ import annotations

import math
import os
from collections import Counter, defaultdict
from collections.abc import Iterable, Iterator, Sequence
from dataclasses import dataclass, replace

import numpy as np

from plagcheck.core.arrays import Array, covered, firsts, members, offsets_of, tally
from plagcheck.datasets.against import naming_the_flag
from plagcheck.datasets.leaks import tuning
from plagcheck.datasets.leaks.letters import DIGITS, letter_bytes
from plagcheck.datasets.leaks.lines import items_in
from plagcheck.datasets.leaks.screen import FIELD_MASK, Screen, all_ngrams, postings_of
from plagcheck.datasets.leaks.tuning import NGRAM, STRIDE
from plagcheck.errors import SettingError
from plagcheck.readers.discovery import Input, name_of
from plagcheck.readers.document import Document, ReadOptions
from plagcheck.readers.reading import ReadLog, read_inputs
from plagcheck.readers.records.documents import RecordDocument, field_names
from plagcheck.readers.records.fields import EVERY_FIELD
from plagcheck.readers.records.markup import blanked


@dataclass(frozen=True, eq=False)
class Field:
    """One text of one item, in benchmark number `source`.

    `stock` marks its letters that are stock wording. It is None for a field that must be found
    whole, and `with_digits` if it has any.
    """

    source: int
    item: str
    name: str
    text: str
    stock: Array | None = None
    with_digits: bool = False


@dataclass(frozen=True)
class Source:
    """One benchmark: the fields that were read, and how many items have none that can flag."""

    name: str
    fields: tuple[str, ...]
    items: int
    too_short: int


@dataclass(frozen=True)
class Benchmark:
    """`letters` screens texts without their digits, and `digits` screens them with.

    Each field in the second screen has at least `fewest_digits`.
    """

    sources: list[Source]
    fields: list[Field]
    letters: Screen
    digits: Screen
    fewest_digits: float
    coverage: float


def _read(inputs: Iterable[Input], options: ReadOptions, log: ReadLog) -> dict[str, list[Document]]:
    """The items of each file of records. Other documents go under the path that was given."""
    found: dict[str, dict[str, Document]] = {}
    for given in inputs:
        own = ReadLog()
        name = "documents" if isinstance(given, Document) else name_of(os.fspath(given))
        items = list(own.sift(read_inputs([given], options)))
        if own.failures:  # a leak of the unread part would pass as clean
            raise naming_the_flag(own.failures[0])
        if not items:
            raise SettingError(f"no benchmark items in {name}. Check --against")
        log.skipped += own.skipped
        if not isinstance(given, Document):
            items = [
                i for d in items for i in ([d] if isinstance(d, RecordDocument) else items_in(d))
            ]
        for item in items:
            source = found.setdefault(item.file if isinstance(item, RecordDocument) else name, {})
            if source.setdefault(item.name, item).text != item.text:
                source[f"{item.name}~{len(source)}"] = item
    return {name: list(items.values()) for name, items in found.items()}


def _parts(item: Document) -> Iterator[tuple[str, str]]:
    return item.parts() if isinstance(item, RecordDocument) else iter([("text", item.text)])


def _stock_count(items: int) -> int:
    fewest, most = tuning.STOCK_ITEMS
    return min(max(math.ceil(items * tuning.STOCK_SHARE), fewest), most, max(items, 2))


def _without_set_phrases(texts: list[bytes], names: list[str], items: Array) -> list[bytes]:
    """Empty the short texts that recur far more than others of their field do.

    "Which of the following is true?" is one. A question that is listed once for each of its
    answers is not, since the other questions recur too.
    """
    uses: dict[str, Counter[bytes]] = defaultdict(Counter)
    for name, text, _ in set(zip(names, texts, items.tolist())):
        uses[name][text] += 1
    phrases = set()
    for counts in uses.values():
        least = tuning.SET_PHRASE_TIMES * sorted(counts.values())[(len(counts) - 1) // 2]
        phrases |= {text for text, count in counts.items() if count >= least}
    return [b"" if len(t) <= tuning.LONGEST_SET_PHRASE and t in phrases else t for t in texts]


def _rarest_ngrams(texts: Sequence[bytes]) -> list[Array]:
    """For each text, the STRIDE neighbouring n-grams that the other texts share least.

    The screen meets one of them in any whole copy.
    """
    hashes, owners, _ = all_ngrams(texts)
    kinds, counts = tally(hashes)
    totals = offsets_of(counts[kinds.searchsorted(hashes)])
    sharing = totals[STRIDE:] - totals[:-STRIDE]
    edges = owners.searchsorted(np.arange(len(texts) + 1)).tolist()
    best = [a + int(sharing[a : b - STRIDE + 1].argmin()) for a, b in zip(edges, edges[1:])]
    return [hashes[start : start + STRIDE] for start in best]


class _Builder:
    """Gathers the fields of one benchmark after another, and their n-grams for the two screens."""

    def __init__(self, coverage: float):
        self._coverage = coverage
        self._sources: list[Source] = []
        self._fields: list[Field] = []
        self._lengths: list[int] = []
        self._least_hits: list[int] = []
        self._fewest_digits = math.inf
        nothing = np.empty(0, np.uint64), np.empty(0, np.int64)
        self._ngrams = {with_digits: [nothing] for with_digits in (False, True)}

    def add(self, name: str, items: list[Document]) -> None:
        parts = [(at, *part) for at, item in enumerate(items) for part in _parts(item)]
        if len(self._fields) + len(parts) > FIELD_MASK:
            raise SettingError(f"the benchmarks have over {FIELD_MASK:,} fields. Split the run")
        source, known = len(self._sources), len(self._fields)
        fields = [Field(source, items[at].name, path, blanked(text)) for at, path, text in parts]
        # An item that a benchmark repeats counts once, or its wording would look like stock.
        kinds: dict[str, int] = {}
        kind_of = [kinds.setdefault(item.text, len(kinds)) for item in items]
        owners = np.array([kind_of[at] for at, _, _ in parts], np.int64)
        texts = letter_bytes([field.text for field in fields])
        texts = _without_set_phrases(texts, [field.name for field in fields], owners)
        stock_count = _stock_count(len(kinds))
        rest = self._add_prose(fields, texts, owners, stock_count)
        sharing = Counter(text for text, _ in {(texts[at], owners[at]) for at in rest})
        rest = [at for at in rest if len(texts[at]) >= tuning.SHORTEST_FIELD]
        rest = [at for at in rest if sharing[texts[at]] < stock_count]
        self._add_whole([fields[at] for at in rest], [texts[at] for at in rest])
        usable = {field.item for field in self._fields[known:]}
        too_short = sum(item.name not in usable for item in items)
        self._sources.append(Source(name, field_names(items), len(items), too_short))

    def _add_prose(
        self, fields: list[Field], texts: list[bytes], items: Array, stock_count: int
    ) -> list[int]:
        """Add the fields with enough wording of their own, and return the places of the others."""
        texts = [text.translate(None, DIGITS) for text in texts]
        hashes, owners, places = all_ngrams(texts)
        keys = postings_of(hashes, items[owners]) & ~FIELD_MASK
        starts = np.flatnonzero(firsts(keys))
        stock_keys = keys[starts[np.diff(starts, append=len(keys)) >= stock_count]]
        is_stock = members(hashes & ~FIELD_MASK, stock_keys)
        edges = offsets_of([len(text) for text in texts])
        stock = covered(edges[-1], places[is_stock], places[is_stock] + NGRAM)
        totals = offsets_of(stock)
        is_own = totals[places + NGRAM] == totals[places]
        own = (postings_of(hashes[is_own], owners[is_own]) & FIELD_MASK).astype(np.int64)
        counts = np.bincount(own, minlength=len(texts))
        is_prose = counts >= tuning.FEWEST_NGRAMS
        numbers = len(self._fields) + np.cumsum(is_prose) - 1
        kept = is_prose[owners] & is_own
        self._ngrams[False].append((hashes[kept], numbers[owners[kept]]))
        share = self._coverage * tuning.SCREEN_SHARE / STRIDE
        least_hits = np.maximum(counts * share, 1).astype(np.int64)
        for at in np.flatnonzero(is_prose).tolist():
            self._fields.append(replace(fields[at], stock=stock[edges[at] : edges[at + 1]]))
            self._lengths.append(len(texts[at]))
        self._least_hits += least_hits[is_prose].tolist()
        others: list[int] = np.flatnonzero(~is_prose).tolist()
        return others

    def _add_whole(self, fields: list[Field], texts: list[bytes]) -> None:
        for field, text, hashes in zip(fields, texts, _rarest_ngrams(texts)):
            digits = len(text) - len(text.translate(None, DIGITS))
            if with_digits := digits > 0:
                self._fewest_digits = min(self._fewest_digits, digits)
            self._ngrams[with_digits].append((hashes, np.full(len(hashes), len(self._fields))))
            self._fields.append(replace(field, with_digits=with_digits))
            self._lengths.append(len(text))
            self._least_hits.append(1)

    def benchmark(self) -> Benchmark:
        def screen(ngrams: list[tuple[Array, Array]]) -> Screen:
            hashes, fields = map(np.concatenate, zip(*ngrams))
            lengths, least_hits = (np.array(a, np.int64) for a in (self._lengths, self._least_hits))
            return Screen(hashes, fields, lengths, least_hits)

        letters, digits = screen(self._ngrams[False]), screen(self._ngrams[True])
        return Benchmark(
            self._sources, self._fields, letters, digits, self._fewest_digits, self._coverage
        )


def read_benchmarks(
    inputs: Iterable[Input],
    fields: Sequence[str],
    coverage: float,
    options: ReadOptions,
    log: ReadLog,
) -> Benchmark:
    """Without `fields`, every field of prose is read. A benchmark must be readable in full."""
    if not 0 < coverage <= 1:
        raise SettingError(f"the coverage is above 0 and at most 1, not {coverage:g}")
    # The other options describe the data, and must not thin out the benchmark.
    chosen = tuple(fields) or (EVERY_FIELD,)
    options = replace(
        options,
        text_fields=chosen,
        id_field=None,
        include=(),
        ignore=(),
        keeps_markup=True,
        purpose="benchmark",
    )
    builder = _Builder(coverage)
    for name, items in _read(inputs, options, log).items():
        builder.add(name, items)
    benchmark = builder.benchmark()
    if not benchmark.fields:
        names = ", ".join(source.name for source in benchmark.sources[:3]) or "the benchmark"
        raise SettingError(
            f"every field of {names} is too short or too common to tell a leak from chance. "
            "Check --against and --against-field"
        )
    return benchmark
