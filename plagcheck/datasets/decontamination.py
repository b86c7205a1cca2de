"""Decontamination: streaming a data set past the benchmarks, and writing what is clean."""

from __future__ import annotations

import os
from collections import defaultdict, deque
from collections.abc import Iterator, Sequence
from dataclasses import dataclass, field
from itertools import groupby

from plagcheck.datasets.files.batches import Batch, Parsed, WholeFile
from plagcheck.datasets.files.outputs import Destinations, Outputs
from plagcheck.datasets.files.shards import Shard, files_under, find_shards
from plagcheck.datasets.leaks.benchmark import read_benchmarks
from plagcheck.datasets.run import Counts, require_readable, writing_whole
from plagcheck.datasets.screening import Hit, Plan, Screened, screen
from plagcheck.errors import ReadError, SettingError
from plagcheck.index.job import Job
from plagcheck.readers.discovery import Input
from plagcheck.readers.document import Document, Failure, ReadOptions
from plagcheck.readers.records.json_objects import may_hold_records
from plagcheck.readers.records.problems import Problems
from plagcheck.text.notes import counted


@dataclass
class Contamination(Counts):
    """`leaked` has, for each benchmark and each of its fields, the items that some record holds."""

    leaked: dict[str, dict[str, set[str]]] = field(
        default_factory=lambda: defaultdict(lambda: defaultdict(set))
    )

    def items_of(self, benchmark: str) -> set[str]:
        return set().union(*self.leaked[benchmark].values())


class Decontamination:
    """One pass over a data set. `counts` are final once all the hits have been taken."""

    def __init__(
        self,
        paths: Sequence[str],
        against: Sequence[Input],
        against_fields: Sequence[str],
        coverage: float,
        destinations: Destinations,
        job: Job,
    ):
        benchmark_paths = [os.fspath(each) for each in against if not isinstance(each, Document)]
        destinations.require_no_input(files_under(benchmark_paths, ReadOptions()))
        self.benchmark = read_benchmarks(against, against_fields, coverage, job.reading, job.log)
        self.counts = Contamination()
        self._paths, self._destinations, self._job = paths, destinations, job
        self._shards = find_shards(paths, job.reading, job.log)
        if not (self._shards or job.log.failures):
            raise SettingError(
                f"no records in {', '.join(paths[:3])}. Check the path, --include and --ignore"
            )

    def hits(self) -> Iterator[Hit]:
        """In the order of the records. The output is in place once the last has been taken."""
        job, destinations = self._job, self._destinations
        with writing_whole(self._paths, self._shards, destinations, job, self.counts) as outputs:
            for shard, own in groupby(self._screened(), key=lambda each: each[0]):
                batches = ((batch, screened) for _, batch, screened in own)
                yield from self._sort(shard, batches, outputs, bool(destinations.paths))
                require_readable(job)

    def _screened(self) -> Iterator[tuple[Shard, Batch, Screened]]:
        """The workers get each batch's values, and this process keeps its bytes for writing."""
        waiting: deque[tuple[Shard, Batch]] = deque()

        def tasks() -> Iterator[tuple[Plan, Batch]]:
            for shard in self._shards:
                plan = None
                try:
                    for batch in shard.batches(self._job.reading):
                        plan = plan or Plan.of(shard.name, batch, self._job.reading)
                        waiting.append((shard, batch))
                        yield plan, batch
                except ReadError as error:
                    unread.append(Failure(shard.name, str(error)))

        unread: list[Failure] = []
        for screened in self._job.workers.map_sharing(screen, self.benchmark, tasks()):
            yield *waiting.popleft(), screened
        self._job.log.failures += unread  # last, so that their order owes nothing to the workers

    def _require_one_record(self, shard: Shard, batch: Batch, is_writing: bool) -> None:
        """A JSON object of no known shape may be a whole data set, which one hit would remove."""
        if not (isinstance(batch, Parsed) and batch.layout.kind == "document"):
            return
        if may_hold_records(batch.parsed[0][1]):
            message = (
                f"{shard.name} is one JSON object, so it counts as one record. "
                "To clean the records inside it, save them as JSON Lines or as an array"
            )
            if is_writing and not any(map(os.path.isdir, self._paths)) and len(self._shards) == 1:
                raise SettingError(message)
            self._job.log.warnings.append(message)

    def _sort(
        self,
        shard: Shard,
        batches: Iterator[tuple[Batch, Screened]],
        outputs: Outputs,
        is_writing: bool,
    ) -> Iterator[Hit]:
        """A malformed record was not checked, so it is not kept as clean."""
        counts, log, problems, textless = self.counts, self._job.log, None, 0
        for batch, screened in batches:
            if screened.is_collection and is_writing:
                raise shard.unsplittable()
            log.absorb(screened.log)
            problems = problems or Problems(shard.name, batch.layout.unit)
            for number, cause in screened.malformed:
                problems.add(number, cause)
            removed = {hit.number or 0 for hit in screened.hits}
            if removed:
                self._require_one_record(shard, batch, is_writing)
            found = len({(hit.document, hit.number) for hit in screened.hits})
            counts.kept += screened.records - found
            counts.removed += found
            counts.malformed += len(screened.malformed)
            textless += len(screened.textless)
            if screened.records or not isinstance(batch, WholeFile):
                outputs.add(shard, batch, removed | {number for number, _ in screened.malformed})
            for hit in screened.hits:
                counts.leaked[hit.benchmark][hit.item_field.partition("[")[0]].add(hit.item)
                yield hit
            self._job.progress("Records", counts.kept + counts.removed, None)
        log.failures += problems.failures() if problems else []
        if textless:
            log.warnings.append(f"{shard.name}: no text to check in {counted(textless, 'record')}")
