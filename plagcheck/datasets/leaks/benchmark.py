"""Reading benchmarks: their items, the fields that can leak, and the indexes of those."""

from __future__ import annotations

import math
import os
import re
from collections import Counter, defaultdict
from collections.abc import Iterable, Sequence
from dataclasses import dataclass, replace
from functools import cache
from itertools import compress, count, islice
from typing import NamedTuple

import numpy as np

from plagcheck.core.arrays import Bytes, Hashes, Ints, Mask, covered, firsts, members, offsets_of
from plagcheck.datasets.leaks.letters import DIGITS, NUMBER, letter_bytes
from plagcheck.datasets.leaks.lines import items_in
from plagcheck.datasets.leaks.ngram_index import FIELD_MASK, NgramIndex, all_ngrams, postings_of
from plagcheck.datasets.leaks.short_items import ItemPart, choose_short_items
from plagcheck.datasets.leaks.substrings import SubstringIndex
from plagcheck.datasets.leaks.tuning import NGRAM, STRIDE, TUNING
from plagcheck.datasets.leaks.whole_items import ItemText, WholeItem
from plagcheck.errors import SettingError
from plagcheck.readers.discovery import Input, name_of
from plagcheck.readers.document import Document, ReadOptions
from plagcheck.readers.reading import ReadLog, read_inputs
from plagcheck.readers.records.documents import RecordDocument, field_names, field_texts
from plagcheck.readers.records.fields import EVERY_FIELD
from plagcheck.readers.records.markup import blanked
from plagcheck.readers.records.roles import roles_of
from plagcheck.readers.records.values import can_stand_alone
from plagcheck.text.characters import encode
from plagcheck.text.stopwords import stop_words

_SAMPLE_FIELDS, _SAMPLE_CHARACTERS = 2000, 300
# The system prompt and the definitions of tools, which many honest chats have too.
_SETUP_FIELD = re.compile(r"(?i)(?:tools|system(?:_?prompt|_?message)?)\b|functions?(?:\[\d+\])?\.")
SHARED, BOILERPLATE = 1, 2  # Another item has this wording, or many have.


class ItemField(NamedTuple):
    """One text of one item, in benchmark number `source`."""

    source: int
    item: str
    name: str
    text: str


@dataclass(frozen=True)
class BenchmarkSummary:
    """One benchmark: the fields that were read, and how many items cannot be looked for."""

    name: str
    fields: tuple[str, ...]
    items: int
    too_short: int


@dataclass(frozen=True)
class Benchmark:
    """The items of all the benchmarks, ready to be looked for.

    `ngrams` proposes fields of prose, and `sharing` has a code for each of their letters: 0,
    SHARED or BOILERPLATE. `by_letters` and `by_characters` propose `whole_items`.
    """

    sources: list[BenchmarkSummary]
    fields: list[ItemField]
    ngrams: NgramIndex
    sharing: dict[int, Bytes]
    whole_items: list[WholeItem]
    by_letters: SubstringIndex
    by_characters: SubstringIndex
    coverage: float


def _read(inputs: Iterable[Input], options: ReadOptions, log: ReadLog) -> dict[str, list[Document]]:
    """The items of each file of records. Other documents go under the path that was given."""
    found: dict[str, dict[str, Document]] = {}
    for given in inputs:
        own = ReadLog()
        name = "documents" if isinstance(given, Document) else name_of(os.fspath(given))
        items = list(own.sift(read_inputs([given], replace(options, field_flag="--against-field"))))
        if own.failures:  # a leak of the unread part would pass as clean
            raise own.failures[0].as_error()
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


def min_boilerplate_items(items: int) -> int:
    """The number of items that must share some wording for it to be boilerplate."""
    share = max(math.ceil(items * TUNING.boilerplate_share), TUNING.min_boilerplate_items)
    return min(share, TUNING.max_boilerplate_items, max(items, 2))


def _find_stock_phrases(
    texts: Sequence[bytes], names: Sequence[str], item_ids: Sequence[int], min_items: int
) -> list[bool]:
    """Mark the texts that `min_items` have, and short ones that recur more than is usual.

    "Which of the following is true?" is a stock phrase. A question that is listed once for each of
    its answers is not, since the other questions recur too.
    """
    uses: dict[str, Counter[bytes]] = defaultdict(Counter)
    for name, text, _ in set(zip(names, texts, item_ids)):
        uses[name][text] += 1
    sharing = Counter(text for text, _ in set(zip(texts, item_ids)))
    phrases = {text for text, items in sharing.items() if items >= min_items}
    for counts in uses.values():
        unusual = TUNING.stock_phrase_ratio * sorted(counts.values())[(len(counts) - 1) // 2]
        short = (text for text in counts if len(text) <= TUNING.max_stock_phrase_letters)
        phrases.update(text for text in short if counts[text] >= unusual)
    return [text in phrases for text in texts]


def _are_distinctive(options: Sequence[str]) -> bool:
    """Whether options identify their item without its question: several sentences do."""
    return can_stand_alone(options) and max(map(len, options)) < 0.6 * sum(map(len, options))


def _needs_question(fields: Sequence[ItemField]) -> list[bool]:
    """Mark an item's options. Any text may list the days of the week, or state one fact."""
    is_option = [role in ("option", "label") for role in roles_of([each.name for each in fields])]
    if all(is_option):  # the options were asked for by name, or are all that the item has
        return [False] * len(fields)
    return [
        option and not _are_distinctive(field.text.split("\n"))
        for field, option in zip(fields, is_option)
    ]


def _are_answered_questions(fields: Sequence[ItemField]) -> list[bool]:
    """Mark an item's question, if the item also has options or an answer."""
    roles = roles_of([each.name for each in fields])
    replies = (each for each, role in zip(fields, roles) if role in ("option", "answer"))
    # An answer of one character may be an option's label, which a copy need not have.
    has_reply = any(len(each.text.strip()) > 1 for each in replies)
    asking = "question" if "question" in roles else "other"
    return [has_reply and role == asking and roles.count(role) == 1 for role in roles]


@cache
def _english_stop_words() -> frozenset[str]:
    return frozenset(stop_words("en"))


def is_everyday(question: str, letters: bytes) -> bool:
    """Whether anyone might ask this, without knowing the benchmark."""
    if len(letters) >= 2 * TUNING.min_question_letters:
        return False
    if len(letters) >= TUNING.min_question_letters:
        words = set(re.findall(r"\w+", question.lower())) - _english_stop_words()
        if len(words) > TUNING.max_everyday_words or not question.isascii():
            return False
    is_formula = ItemText(question, letters).symbols >= TUNING.min_symbols
    return not is_formula and len(NUMBER.findall(question)) < 2


class _Builder:
    """Gathers the fields of one benchmark after another, and what each is to be found by."""

    def __init__(self, coverage: float):
        self._coverage = coverage
        self._sources: list[BenchmarkSummary] = []
        self._fields: list[ItemField] = []
        self._sharing: dict[int, Bytes] = {}
        self._whole_items: list[WholeItem] = []
        # These are the arguments of NgramIndex, with an array for each benchmark.
        self._hashes: list[Hashes] = [np.empty(0, np.uint64)]
        self._owners: list[Ints] = [np.empty(0, np.int64)]
        self._lengths: list[Ints] = [np.empty(0, np.int64)]
        self._min_hits: list[Ints] = [np.empty(0, np.int64)]

    def add(self, name: str, items: list[Document], *, are_fields_named: bool) -> None:
        source, first = len(self._sources), len(self._fields)
        by_item = [[ItemField(source, i.name, *part) for part in field_texts(i)] for i in items]
        if not are_fields_named:
            by_item = [[f for f in own if not _SETUP_FIELD.match(f.name)] or own for own in by_item]
        fields = [field for own in by_item for field in own]
        if first + len(fields) > FIELD_MASK:
            raise SettingError(f"the benchmarks have over {FIELD_MASK:,} fields. Split the run")
        self._fields += fields
        # An item that a benchmark repeats counts once, or its wording would look like boilerplate.
        ids: dict[str, int] = {}
        item_ids = [
            ids.setdefault(item.text, len(ids)) for item, own in zip(items, by_item) for _ in own
        ]
        min_items = min_boilerplate_items(len(ids))
        names, texts = [field.name for field in fields], [field.text for field in fields]
        letters = letter_bytes([blanked(text) for text in texts])
        is_stock = _find_stock_phrases(letters, names, item_ids, min_items)
        is_option = [each for own in by_item for each in _needs_question(own)]
        is_answered = [each for own in by_item for each in _are_answered_questions(own)]
        usable = [
            b"" if option or (answered and is_everyday(text, own)) else own
            for text, own, option, answered in zip(texts, letters, is_option, is_answered)
        ]
        is_sought = self._add_prose(first, usable, is_stock, item_ids, min_items)
        for at, text in enumerate(usable):
            if not (is_sought[at] or is_stock[at]) and len(text) >= TUNING.min_field_letters:
                self._whole_items.append(WholeItem(first + at, ItemText(texts[at], text)))
                is_sought[at] = True
        # Formulas may differ only in their symbols, so from here on those must recur too.
        uses = Counter(text for text, _ in set(compress(zip(texts, item_ids), is_stock)))
        is_stock = [uses[text] > 1 for text in texts]
        parts = map(ItemPart, count(first), item_ids, names, texts, is_sought, is_stock)
        chosen = choose_short_items(
            (list(islice(parts, len(own))), isinstance(item, RecordDocument))
            for item, own in zip(items, by_item)
        )
        self._whole_items += chosen
        found = {self._fields[each.field].item for each in chosen}
        found.update(field.item for field, sought in zip(fields, is_sought) if sought)
        too_short = sum(item.name not in found for item in items)
        read = {field.name.partition("[")[0] for field in fields}
        listed = tuple(each for each in field_names(items) if each in read)
        self._sources.append(BenchmarkSummary(name, listed, len(items), too_short))

    def _add_prose(
        self,
        first: int,
        letters: list[bytes],
        is_stock: list[bool],
        item_ids: list[int],
        min_items: int,
    ) -> list[bool]:
        """Index the fields from number `first` that have enough wording of their own; mark them."""
        texts = [
            b"" if stock and len(text) <= TUNING.max_stock_phrase_letters else text
            for text, stock in zip(letters, is_stock)
        ]
        texts = [text.translate(None, DIGITS) for text in texts]
        hashes, owners, places = all_ngrams(texts)
        keys = postings_of(hashes, np.array(item_ids, np.int64)[owners]) & ~FIELD_MASK
        starts = np.flatnonzero(firsts(keys))
        holders, edges = np.diff(starts, append=len(keys)), offsets_of(list(map(len, texts)))

        def held_by(items: int) -> Mask:
            shared = places[members(hashes & ~FIELD_MASK, keys[starts[holders >= items]])]
            return covered(edges[-1], shared, shared + NGRAM)

        boilerplate = held_by(min_items)
        sharing = np.where(boilerplate, BOILERPLATE, held_by(2) * SHARED).astype(np.uint8)
        totals = offsets_of(boilerplate)
        is_own = totals[places + NGRAM] == totals[places]
        own = (postings_of(hashes[is_own], owners[is_own]) & FIELD_MASK).astype(np.int64)
        counts = np.bincount(own, minlength=len(texts))
        is_prose = counts >= TUNING.min_field_ngrams
        kept = is_prose[owners] & is_own
        self._hashes.append(hashes[kept])
        self._owners.append(first + owners[kept])
        self._lengths.append(np.diff(edges))
        share = self._coverage * TUNING.candidate_hit_share / STRIDE
        self._min_hits.append(np.maximum(counts * share, 1).astype(np.int64))
        for at in np.flatnonzero(is_prose).tolist():
            self._sharing[first + at] = sharing[edges[at] : edges[at + 1]]
        marks: list[bool] = is_prose.tolist()
        return marks

    def benchmark(self) -> Benchmark:
        columns = map(np.concatenate, (self._owners, self._lengths, self._min_hits))
        ngrams = NgramIndex(np.concatenate(self._hashes), *columns)
        patterns: dict[bool, list[tuple[bytes, int]]] = {False: [], True: []}
        for number, item in enumerate(self._whole_items):
            patterns[item.is_exact] += [(pattern, number) for pattern in item.patterns()]
        sampled = self._fields[:: len(self._fields) // _SAMPLE_FIELDS + 1]
        sample = [field.text[:_SAMPLE_CHARACTERS] for field in sampled]
        return Benchmark(
            self._sources,
            self._fields,
            ngrams,
            self._sharing,
            self._whole_items,
            SubstringIndex(patterns[False], b"".join(letter_bytes(sample))),
            SubstringIndex(patterns[True], encode("".join(sample))),
            self._coverage,
        )


def read_benchmarks(
    inputs: Iterable[Input],
    fields: Sequence[str],
    coverage: float,
    options: ReadOptions,
    log: ReadLog,
) -> Benchmark:
    """Read and index the benchmarks, which must be readable in full. No `fields` means all."""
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
        builder.add(name, items, are_fields_named=EVERY_FIELD not in chosen)
    benchmark = builder.benchmark()
    if all(source.too_short == source.items for source in benchmark.sources):
        names = ", ".join(source.name for source in benchmark.sources[:3]) or "the benchmark"
        raise SettingError(
            f"every field of {names} is too short or too common to tell a leak from chance. "
            "Check --against and --against-field"
        )
    return benchmark
