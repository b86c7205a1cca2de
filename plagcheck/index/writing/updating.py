"""Adding and removing documents. Each file that changes is written anew, then swapped in."""

from __future__ import annotations

import gc
import sys
from collections.abc import Callable, Iterable, Sequence
from dataclasses import dataclass, field, replace
from itertools import groupby
from pathlib import Path

import numpy as np

from plagcheck.core.arrays import Mask
from plagcheck.core.storage.atomic import publish, workspace
from plagcheck.errors import MissingItemError, SavedFileError, SettingError
from plagcheck.index.catalog import LENGTH, identity_of
from plagcheck.index.file import IndexFilter, Shard
from plagcheck.index.folder import (
    Manifest,
    clear_stale,
    publish_folder,
    read_manifest,
    require_no_shard,
    unlisted_files,
)
from plagcheck.index.job import Job, no_progress
from plagcheck.index.lookup import Shards, open_shards
from plagcheck.index.origin import current_origin
from plagcheck.index.settings import IndexSettings
from plagcheck.index.writing import filling
from plagcheck.index.writing.assembling import ShardWriter
from plagcheck.index.writing.building import (
    BATCH_BYTES,
    Indexer,
    batch_bytes,
    index_batches,
    shard_numbers,
    without_target,
)
from plagcheck.index.writing.parts import IndexPart
from plagcheck.index.writing.withdrawing import Withdrawal, find_withdrawals
from plagcheck.meaning.model import Model, open_model
from plagcheck.readers.discovery import Input
from plagcheck.readers.document import Document
from plagcheck.readers.reading import ReadLog, batches

_REGROWN_HEADROOM = 1.5


@dataclass(frozen=True)
class Update:
    """How many documents a change touched."""

    added: int = 0
    changed: int = 0
    unchanged: int = 0
    removed: int = 0


@dataclass(frozen=True)
class _Plan:
    update: Update
    withdrawal: Withdrawal
    parts: list[IndexPart] = field(default_factory=list)
    adds_gists: bool = False


def add(
    inputs: Iterable[Input], target: Path, job: Job, get_model: Callable[[], Model] | None = None
) -> Update:
    """`get_model` is called only if the index has gists."""

    def plan(index: Shards, scratch: Path, shard_size: int | None) -> _Plan:
        origin = current_origin(target, target.is_dir())
        model = None
        if index.settings.model:
            index.require_model(model := (get_model or open_model)())
        reading = replace(job.reading, code=index.settings.code)
        indexer = Indexer(index.settings, reading, scratch, origin, known=index, model=model)
        indexer = replace(indexer, fingerprint=job.fingerprint)
        numbers = index.numbers(indexer.home)  # before the workers fork, so that they share it
        tasks = batches(inputs, without_target(reading, target), batch_bytes(shard_size))
        results = index_batches(indexer, tasks, job)
        parts = [part for part in results if len(part.catalog)]
        names = [name for part in parts for name in part.catalog.names]
        unchanged = {number for each in results for number in each.unchanged}
        known = [(name, numbers.get(identity_of(name, indexer.home), ())) for name in names]
        stale = {n: name for name, entries in known for n in entries if n not in unchanged}
        changed = sum(not unchanged.issuperset(entries) for _, entries in known)
        if stale and index.settings.filter_only:
            raise SettingError(
                f"{next(iter(stale.values()))} has changed, and the filter-only index {target} "
                "keeps no text to withdraw. Remove the old version first, or build it again"
            )
        update = Update(len(names) - changed, changed, len(unchanged))
        return _Plan(update, dict.fromkeys(stale), parts)

    return _update(target, job, plan)


def add_gists(target: Path, job: Job, get_model: Callable[[], Model]) -> int:
    """Prepare an index for --deep from its own texts. Returns how many documents lacked gists."""
    if open_shards([target]).settings.filter_only:
        raise SettingError(
            f"{target} is filter-only, and --deep needs the text. "
            f"Build it again with: plagcheck build CORPUS --deep --index {target}"
        )
    model = get_model()

    def plan(index: Shards, scratch: Path, shard_size: int | None) -> _Plan:
        lacking = sum(len(shard.catalog) for shard in index.shards if not shard.settings.model)
        if index.settings.model:
            index.require_model(model)
        return _Plan(Update(changed=lacking), {}, adds_gists=not index.settings.model)

    return _update(target, replace(job, model=model), plan).changed


def remove(names: Sequence[str | Document], target: Path, job: Job) -> Update:
    def plan(index: Shards, scratch: Path, shard_size: int | None) -> _Plan:
        withdrawal = find_withdrawals(index, names, target, without_target(job.reading, target))
        return _Plan(Update(removed=len(withdrawal)), withdrawal)

    return _update(target, job, plan)


def _update(
    target: Path, job: Job, make_plan: Callable[[Shards, Path, int | None], _Plan]
) -> Update:
    if not target.exists():
        open_shards([target])  # raises the error that names the way out
    require_no_shard(target)
    with workspace(target) as scratch:
        index = open_shards([target])
        manifest = read_manifest(target) if target.is_dir() else None
        if target.is_dir() and (manifest is None or unlisted_files(target)):
            raise SavedFileError(
                f"{target} holds index files put there by hand. Name one of them with --index"
            )
        plan = make_plan(index, scratch, manifest.shard_size if manifest else None)
        files = _rewrite_all(index, plan, manifest, scratch, job)
        del index
        if sys.platform == "win32":  # Windows cannot replace a file that is still mapped.
            gc.collect()
        if manifest and (plan.parts or plan.withdrawal or plan.adds_gists):
            publish_folder(files, manifest.shard_size, manifest.fpr, target, scratch)
        elif manifest:
            clear_stale(target)
        elif files[0].parent == scratch:
            publish(files[0], target)
        return plan.update


def _assign_shards(
    parts: list[IndexPart], last: Shard, manifest: Manifest | None
) -> dict[int, list[IndexPart]]:
    """The parts by where they go: 0 is the last shard, and those after it are new."""
    if manifest is None:
        return {0: parts}
    # A filter-only shard cannot regrow, so additions get shards of their own.
    used = manifest.shard_size if last.settings.filter_only else last.totals["characters"]
    place = shard_numbers(manifest.shard_size, used)
    placed = groupby(parts, lambda part: place(max(1, int(part.catalog.table[:, LENGTH].sum()))))
    return {number: list(group) for number, group in placed}


def _rewrite_all(
    index: Shards, plan: _Plan, manifest: Manifest | None, scratch: Path, job: Job
) -> list[Path]:
    """The files of the new index. A shard that loses all its documents goes, unless it is last."""
    if plan.adds_gists:
        return [_Rewrite(shard, scratch, job).with_gists() for shard in index.shards]
    last = index.shards[-1]
    groups = _assign_shards(plan.parts, last, manifest)
    withdrawals: dict[Shard, Withdrawal] = {}
    for number, original in plan.withdrawal.items():
        shard, place = index.owner(number)
        withdrawals.setdefault(shard, {})[place] = original
    files = []
    for shard in index.shards:
        gone, parts = withdrawals.get(shard, {}), groups.pop(0, []) if shard is last else []
        if len(gone) < len(shard.catalog) or shard is last:
            rewrite = _Rewrite(shard, scratch, job)
            files.append(rewrite.run(gone, parts) if gone or parts else shard.path)
    if manifest:
        settings = replace(last.settings, fpr=manifest.fpr)
        for parts in groups.values():
            files.append(ShardWriter(settings.for_shard(len(files)), parts, job).write(scratch))
    return files


@dataclass(frozen=True)
class _Rewrite:
    """Writes a draft of one shard with some documents removed and some added."""

    shard: Shard
    scratch: Path
    job: Job

    def run(self, gone: Withdrawal, parts: list[IndexPart]) -> Path:
        kept = np.ones(len(self.shard.catalog), bool)
        kept[list(gone)] = False
        settings, screen = self._adjust_filter(gone, parts) or self._refill_filter(kept, parts)
        return ShardWriter(settings, parts, self.job, self.shard, kept).write(self.scratch, screen)

    def with_gists(self) -> Path:
        """The same shard, with the gists that the job's model makes of its texts."""
        assert self.job.model
        shard, kept = self.shard, np.ones(len(self.shard.catalog), bool)
        settings = replace(shard.settings, model=self.job.model.identity)
        return ShardWriter(settings, [], self.job, shard, kept).write(self.scratch, shard.screen)

    def _ngrams_of(self, documents: Iterable[Document]) -> list[IndexPart]:
        job = replace(self.job, log=ReadLog(), progress=no_progress)
        indexer = Indexer(replace(self.shard.settings, filter_only=True), job.reading, self.scratch)
        tasks = batches(documents, job.reading, BATCH_BYTES)
        return index_batches(indexer, tasks, job)

    def _adjust_filter(
        self, gone: Withdrawal, parts: list[IndexPart]
    ) -> tuple[IndexSettings, IndexFilter] | None:
        """The old filter with the change made in it, or None if it must be filled anew."""
        shard, settings = self.shard, self.shard.settings
        if gone and settings.filter != "counting":
            return None
        screen = shard.read_filter(writable=True)
        try:
            if gone:
                originals = (original or shard.document(n) for n, original in gone.items())
                screen = filling.with_removed(screen, self._ngrams_of(originals))
        except MissingItemError as error:
            if settings.filter_only:
                raise SavedFileError(
                    f"{shard.path} does not hold that text's n-grams. Build it again"
                ) from error
            return None
        load = filling.load_after_adding(screen, parts)
        if load <= screen.capacity or not parts:
            return settings, filling.with_added(screen, parts, load, self.job)
        if settings.filter_only:
            raise SettingError(
                f"{shard.path} has room for {screen.capacity:,} n-grams and would hold {load:,}, "
                f"and a filter-only index cannot grow. Build it again with --capacity {2 * load}"
            )
        return None

    def _refill_filter(
        self, kept: Mask, parts: list[IndexPart]
    ) -> tuple[IndexSettings, IndexFilter]:
        """A new filter from the stored text: the same size if that is enough, else larger."""
        shard, job = self.shard, self.job
        everything = self._ngrams_of(map(shard.document, np.flatnonzero(kept).tolist())) + parts
        settings, capacity = shard.settings, shard.screen.capacity
        if filling.count_load(everything) <= capacity or not parts:
            hashes = getattr(shard.screen.filter, "hashes", None) if settings.bits else None
            same = replace(settings, capacity=capacity, hashes=settings.hashes or hashes)
            return settings, filling.new_filter(same, everything, job)
        if settings.bits:  # keep the rate that the size chosen by hand gave
            rate = min(0.5, max(1e-30, shard.screen.filter.expected_fpr(capacity)))
            settings = replace(settings, bits=None, fpr=rate)
        settings = replace(settings, capacity=None)
        return settings, filling.new_filter(settings, everything, job, _REGROWN_HEADROOM)
