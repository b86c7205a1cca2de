"""One pass over a data set that cuts each paragraph whose n-grams were mostly seen before.

Workers hash the batches. This process alone asks and fills the filter, in the order of the input,
so the result is the same for any number of workers.
"""

from __future__ import annotations

from collections.abc import Iterable, Iterator, Sequence
from contextlib import ExitStack
from dataclasses import dataclass
from functools import partial
from itertools import chain, compress, groupby
from pathlib import Path

import numpy as np

from plagcheck.core.arrays import Ints, Mask, offsets_of
from plagcheck.core.filters import sizing
from plagcheck.core.storage.atomic import naming_write_errors, publish, workspace
from plagcheck.core.storage.container import require_replaceable
from plagcheck.datasets.outputs import Counts, Destinations, Outputs, writing
from plagcheck.datasets.paragraphs.code import are_code
from plagcheck.datasets.paragraphs.editing import Edit, edit_batch, make_edit, strings_in
from plagcheck.datasets.paragraphs.reading import (
    DIGEST_HASHES,
    CuttingTask,
    HashedBatch,
    TextFile,
    hash_batch,
    records_in,
    tasks_of,
    texts_of,
)
from plagcheck.datasets.paragraphs.seen import (
    NGRAMS_AT_ONCE,
    PARAGRAPHS,
    SeenNgrams,
    needed_ngrams,
    wrong_cut_chance,
)
from plagcheck.datasets.paragraphs.splitting import Paragraphs, without_paragraphs
from plagcheck.datasets.shards import DataShard
from plagcheck.datasets.streaming import ShardProblems, map_shards, require_records, require_shards
from plagcheck.errors import ReadError
from plagcheck.index.job import Job
from plagcheck.readers.compression import SUFFIXES
from plagcheck.readers.document import Failure
from plagcheck.readers.recognition import suffix_of
from plagcheck.readers.records.batches import Divisible, LineBatch, ParsedBatch
from plagcheck.readers.records.documents import label_of
from plagcheck.readers.records.fields import KeyPath, Record
from plagcheck.readers.records.parquet import ArrowBatch
from plagcheck.text.spans import Span

_ROUND_BATCHES = 16  # Small batches wait until they have NGRAMS_AT_ONCE, or until this many wait.
_BYTES_PER_NGRAM, _COMPRESSION_RATIO = 6, 3

Hashed = tuple[DataShard, CuttingTask, HashedBatch]
# A batch, the seen n-grams in each of its paragraphs, and which of its examples are repeats.
Judged = tuple[Hashed, Ints, Mask]


@dataclass(frozen=True)
class ParagraphSettings:
    threshold: float = 0.8
    """A paragraph goes if this share of its n-grams were seen. Lower also cuts looser copies."""

    capacity: int | None = None
    """The n-grams to make room for. By default it is estimated from the size of the input."""

    fpr: float = 0.0001
    """The full filter's false-positive rate. A tenth of it takes 1.6 times the memory."""

    def __post_init__(self) -> None:
        sizing.require_threshold(self.threshold)
        sizing.require_positive(capacity=self.capacity)


@dataclass(frozen=True)
class Cut:
    """A paragraph that was cut: `text`, from `start` to `end` of a record's `field`.

    `number` is the record's line, or its place among the rows. `seen` is the share of the
    paragraph's n-grams that came earlier, and `emptied` says that the record was removed.
    """

    document: str
    number: int | None
    field: str
    start: int
    end: int
    seen: float
    emptied: bool
    text: str


@dataclass
class CutCounts(Counts):
    """`paragraphs` counts those long enough to be cut, and `shortened` is part of `kept`.

    Some repeated paragraphs stay: those `in_code`, and `last_paragraphs` that are all of a field.
    `examples` are the records that are kept whole or removed whole.
    """

    paragraphs: int = 0
    cuts: int = 0
    shortened: int = 0
    in_code: int = 0
    last_paragraphs: int = 0
    examples: int = 0
    repeated_examples: int = 0
    is_saved: bool = False


def _estimate_ngrams(shards: Iterable[DataShard]) -> int:
    """Estimate from the files' sizes. A pipe counts as empty, and the filter grows to fit it."""
    size = 0
    for shard in shards:
        ratio = _COMPRESSION_RATIO if suffix_of(shard.name) in (*SUFFIXES, "parquet") else 1
        size += 0 if shard.entry.piped else shard.entry.size * ratio
    return int(size / _BYTES_PER_NGRAM) + 1


def _in_rounds(batches: Iterable[Hashed]) -> Iterator[list[Hashed]]:
    waiting: list[Hashed] = []
    ngrams = 0
    for each in batches:
        size = len(each[2].paragraphs.hashes) + len(each[2].digests)
        if waiting and ngrams + size > NGRAMS_AT_ONCE:  # Joining a large batch would copy it.
            yield waiting
            waiting, ngrams = [], 0
        waiting.append(each)
        if (ngrams := ngrams + size) >= NGRAMS_AT_ONCE or len(waiting) >= _ROUND_BATCHES:
            yield waiting
            waiting, ngrams = [], 0
    if waiting:
        yield waiting


def _field_name(path: KeyPath) -> str:
    return "".join(f"[{key}]" if isinstance(key, int) else f".{key}" for key in path)[1:]


class ParagraphCutting:
    """`counts` are final, and the output is in place, once all the cuts have been taken.

    `against` names the filter of an earlier run, and `save` the place for the filter of both.
    """

    def __init__(
        self,
        paths: Sequence[str],
        settings: ParagraphSettings,
        destinations: Destinations,
        job: Job,
        against: str | None = None,
        save: str | None = None,
    ):
        self.counts, self.settings = CutCounts(), settings
        self.fields: dict[str, None] = {}
        self._paths, self._destinations, self._job, self._save = paths, destinations, job, save
        self._shards = require_shards(paths, job)
        destinations.require_apart_from([save], "--save")
        destinations.require_no_input([against] if against else [])
        capacity = settings.capacity or _estimate_ngrams(self._shards)
        self.seen = SeenNgrams(capacity, settings.fpr, Path(against) if against else None)

    def wrong_cut_chance(self, ngrams: int) -> float:
        """The chance at the end of the run, when it is highest, for a paragraph of new n-grams."""
        return wrong_cut_chance(self.seen.fpr(), self.settings.threshold, ngrams)

    def cuts(self) -> Iterator[Cut]:
        job, save = self._job, self._save and Path(self._save)
        with ExitStack() as stack:
            if save:
                draft = stack.enter_context(workspace(save)) / "draft"
                require_replaceable(save, PARAGRAPHS)
            with writing(
                self._paths, self._shards, self._destinations, job, self.counts
            ) as outputs:
                for shard, batches in groupby(self._judged(outputs), key=lambda each: each[0][0]):
                    yield from self._write_shard(shard, batches, outputs)
                    outputs.unread_files()  # A strict job stops at the first failure.
                require_records(self._paths, self.counts, job)
                if save:  # If the filter does not fit on the disk, nothing is replaced.
                    with naming_write_errors(save):
                        self.seen.write(draft)
            if save and self.counts.is_written:
                publish(draft, save)
                self.counts.is_saved = True

    def _judged(self, outputs: Outputs) -> Iterator[Judged]:
        job = self._job
        shards = (shard for shard in self._shards if shard not in outputs.cards)
        tasks = partial(tasks_of, job.reading)
        hashed = map_shards(hash_batch, self.seen.hashing, shards, tasks, job)
        return chain.from_iterable(map(self._judge_round, _in_rounds(hashed)))

    def _judge_round(self, batches: list[Hashed]) -> Iterator[Judged]:
        hashed = [each for _, _, each in batches]
        found = Paragraphs.joined([each.paragraphs for each in hashed])
        seen = self.seen.count_and_add(found.hashes, found.sizes)
        digests = np.concatenate([each.digests for each in hashed])
        sizes = np.full(len(digests) // DIGEST_HASHES, DIGEST_HASHES)
        is_repeat = self.seen.count_and_add(digests, sizes) == DIGEST_HASHES
        paragraph_edges = offsets_of([len(each.paragraphs.sizes) for each in hashed])[1:-1]
        example_edges = offsets_of([len(each.examples) for each in hashed])[1:-1]
        return zip(batches, np.split(seen, paragraph_edges), np.split(is_repeat, example_edges))

    def _write_shard(
        self, shard: DataShard, batches: Iterable[Judged], outputs: Outputs
    ) -> Iterator[Cut]:
        """A malformed record has nothing cut from it, so it goes with the kept ones."""
        counts, problems = self.counts, ShardProblems(shard.name)
        for (_, task, hashed), seen, is_repeat in batches:
            if hashed.numbers and not isinstance(task.batch, TextFile):
                self.fields |= dict.fromkeys(task.choice.text)
            problems.add(task.batch.format, hashed.malformed, hashed.textless)
            cuts, edits = self._cut_batch(shard, task, hashed, seen)
            repeats = list(_repeats(shard, task, set(compress(hashed.examples, is_repeat))))
            removed = {cut.number or 0 for cut in cuts + repeats if cut.emptied}
            if self._destinations.paths:
                outputs.add(shard, _edited(shard, task, edits), removed)
            counts.kept += hashed.records - len(removed)
            counts.removed += len(removed)
            counts.malformed += len(hashed.malformed)
            counts.paragraphs += len(seen)
            counts.cuts += len(cuts)
            counts.shortened += len(edits)
            counts.examples += len(hashed.examples)
            counts.repeated_examples += len(repeats)
            yield from sorted(cuts + repeats, key=lambda cut: cut.number or 0)
            self._job.progress("Records", counts.kept + counts.removed, None)
        problems.report(self._job.log, "cut")

    def _cut_batch(
        self, shard: DataShard, task: CuttingTask, hashed: HashedBatch, seen: Ints
    ) -> tuple[list[Cut], dict[int, list[Edit]]]:
        """The cuts, and the edits of each record that stays."""
        found = hashed.paragraphs
        is_cut = seen >= needed_ngrams(found.sizes, self.settings.threshold)
        columns = found.texts, found.starts, found.ends, (seen / found.sizes).round(4)
        repeated: dict[int, dict[KeyPath, dict[Span, float]]] = {}
        for text, start, end, share in zip(*(column[is_cut].tolist() for column in columns)):
            own = repeated.setdefault(hashed.numbers[text], {})
            own.setdefault(hashed.paths[text], {})[start, end] = share
        cuts, edits = [], {}
        for number, record in records_in(task.batch, repeated.keys()):
            old, shares = dict(texts_of(record, task.choice)), repeated[number]
            spans = {path: self._prose(old[path], list(shares[path])) for path in shares}
            new = {path: without_paragraphs(old[path], own) for path, own in spans.items() if own}
            is_emptied = not any(text.strip() for text in (old | new).values())
            # No field of a record that stays may become empty.
            changed = [path for path in new if is_emptied or new[path].strip()]
            self.counts.last_paragraphs += sum(len(spans[path]) for path in new.keys() - changed)
            if changed and not is_emptied:
                edits[number] = [make_edit(record, path, old[path], new[path]) for path in changed]
            for path in changed:
                where = _name(shard, task, number, record), number or None, _field_name(path)
                for span in spans[path]:
                    text = old[path][slice(*span)]
                    cuts.append(Cut(*where, *span, shares[path][span], is_emptied, text))
        return cuts, edits

    def _prose(self, text: str, paragraphs: list[Span]) -> list[Span]:
        prose = [each for each, code in zip(paragraphs, are_code(text, paragraphs)) if not code]
        self.counts.in_code += len(paragraphs) - len(prose)
        return prose


def _name(shard: DataShard, task: CuttingTask, number: int, record: Record) -> str:
    return shard.name + (f"#{label_of(record, task.choice.id, number)}" if number else "")


def _repeats(shard: DataShard, task: CuttingTask, numbers: set[int]) -> Iterator[Cut]:
    """An example that is removed whole is reported by its longest text."""
    for number, record in records_in(task.batch, numbers):
        path, text = max(strings_in(record), key=lambda each: len(each[1]), default=((), ""))
        name = _name(shard, task, number, record)
        yield Cut(name, number, _field_name(path), 0, len(text), 1.0, True, text)


def _edited(shard: DataShard, task: CuttingTask, edits: dict[int, list[Edit]]) -> Divisible:
    batch = task.batch
    if not edits:
        return batch
    if isinstance(batch, TextFile):
        return batch.with_text(edits[0][0].new)
    if isinstance(batch, ArrowBatch):
        from plagcheck.datasets.paragraphs.arrow_editing import EditedArrowBatch

        return EditedArrowBatch(batch, edits)
    assert isinstance(batch, LineBatch | ParsedBatch)
    try:
        return edit_batch(batch, edits)
    except ReadError as error:
        raise Failure.of(shard.name, error).as_error() from error
