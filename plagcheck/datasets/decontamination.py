"""Decontamination: streaming a data set past the benchmarks, and writing what is clean."""

from __future__ import annotations

import os
from collections import defaultdict
from collections.abc import Iterator, Sequence
from dataclasses import dataclass, field
from itertools import groupby

from plagcheck.datasets.leaks.benchmark import read_benchmarks
from plagcheck.datasets.outputs import Counts, Destinations, Outputs, writing
from plagcheck.datasets.screening import BatchResult, FieldSelection, Hit, Screen, screen_batch
from plagcheck.datasets.shards import Batch, DataShard, WholeFile, find_shards
from plagcheck.datasets.streaming import ShardProblems, map_shards, require_records, require_shards
from plagcheck.errors import SettingError
from plagcheck.index.job import Job
from plagcheck.readers.discovery import Input
from plagcheck.readers.document import Document, ReadOptions
from plagcheck.readers.reading import ReadLog
from plagcheck.readers.records.batches import ParsedBatch
from plagcheck.readers.records.json_records import may_hold_records


@dataclass
class Contamination(Counts):
    """`leaked` has, for each benchmark and each of its fields, the items that some record holds.

    `reworded` counts the removed records that hold only a rewording or a translation.
    """

    reworded: int = 0
    leaked: dict[str, dict[str, set[str]]] = field(
        default_factory=lambda: defaultdict(lambda: defaultdict(set))
    )

    def items_of(self, benchmark: str) -> set[str]:
        return set().union(*self.leaked[benchmark].values())


class Decontamination:
    """One pass over a data set. `counts` are final once all the hits have been taken.

    With `reworded`, rewordings are found too, and if the job has a model, translations.
    """

    def __init__(
        self,
        paths: Sequence[str],
        against: Sequence[Input],
        against_fields: Sequence[str],
        coverage: float,
        destinations: Destinations,
        job: Job,
        reworded: bool = False,
    ):
        benchmark_paths = [os.fspath(each) for each in against if not isinstance(each, Document)]
        benchmark_files = find_shards(benchmark_paths, ReadOptions(), ReadLog())
        destinations.require_no_input([shard.path for shard in benchmark_files])
        self.benchmark = read_benchmarks(against, against_fields, coverage, job.reading, job.log)
        self.counts, self.rewordings = Contamination(), None
        if reworded:
            from plagcheck.datasets.reworded.finding import Rewordings

            self.rewordings = Rewordings.of(self.benchmark, job.model)
        self._paths, self._destinations, self._job = paths, destinations, job
        self._shards = require_shards(paths, job)

    def hits(self) -> Iterator[Hit]:
        """In the order of the records. The output is in place once the last has been taken."""
        job, destinations = self._job, self._destinations
        with writing(self._paths, self._shards, destinations, job, self.counts) as outputs:
            shards = (shard for shard in self._shards if shard not in outputs.cards)
            screen = Screen(self.benchmark, self.rewordings)
            results = map_shards(screen_batch, screen, shards, self._tasks, job)
            for shard, own in groupby(results, key=lambda each: each[0]):
                batches = ((batch, result) for _, (_, batch), result in own)
                yield from self._write_shard(shard, batches, outputs, bool(destinations.paths))
                outputs.unread_files()  # A strict job stops at the first failure.
            require_records(self._paths, self.counts, job)

    def _tasks(self, shard: DataShard) -> Iterator[tuple[FieldSelection, Batch]]:
        selection = None
        for batch in shard.batches(self._job.reading):
            selection = selection or FieldSelection.of(shard.name, batch, self._job.reading)
            yield selection, batch

    def _require_one_record(self, shard: DataShard, batch: Batch, is_writing: bool) -> None:
        """A JSON object of no known shape may be a whole data set, which one hit would remove."""
        if not (isinstance(batch, ParsedBatch) and batch.format.kind == "document"):
            return
        if may_hold_records(batch.parsed[0][1]):
            message = (
                f"{shard.name} is one JSON object, so it counts as one record. "
                "To clean the records inside it, save them as JSON Lines or as an array"
            )
            if is_writing and not any(map(os.path.isdir, self._paths)) and len(self._shards) == 1:
                raise SettingError(message)
            self._job.log.warnings.append(message)

    def _write_shard(
        self,
        shard: DataShard,
        batches: Iterator[tuple[Batch, BatchResult]],
        outputs: Outputs,
        is_writing: bool,
    ) -> Iterator[Hit]:
        """A malformed record was not checked, so it is not kept as clean."""
        counts, log, problems = self.counts, self._job.log, ShardProblems(shard.name)
        for batch, result in batches:
            if result.is_collection and is_writing:
                raise shard.unsplittable()
            log.absorb(result.log)
            problems.add(batch.format, result.malformed, result.textless)
            removed = {hit.number or 0 for hit in result.hits}
            if removed:
                self._require_one_record(shard, batch, is_writing)
            found = len({(hit.document, hit.number) for hit in result.hits})
            counts.kept += result.records - found
            counts.removed += found
            copied = {(hit.document, hit.number) for hit in result.hits if hit.kind == "verbatim"}
            counts.reworded += found - len(copied)
            counts.malformed += len(result.malformed)
            if result.records or not isinstance(batch, WholeFile):
                outputs.add(shard, batch, removed | {number for number, _ in result.malformed})
            for hit in result.hits:
                counts.leaked[hit.benchmark][hit.item_field.partition("[")[0]].add(hit.item)
                yield hit
            self._job.progress("Records", counts.kept + counts.removed, None)
        problems.report(log, "check")
