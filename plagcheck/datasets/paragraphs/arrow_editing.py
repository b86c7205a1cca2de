"""Replacing strings within the rows of an Arrow batch, at any depth and in any type of column."""

from __future__ import annotations

import json
from collections.abc import Mapping, Sequence, Set
from dataclasses import dataclass
from typing import Any

import pyarrow
from pyarrow import types

from plagcheck.datasets.paragraphs.editing import Edit, edit_json, make_edit
from plagcheck.readers.records.arrow_values import as_list, is_json
from plagcheck.readers.records.batches import FileFormat, Split
from plagcheck.readers.records.fields import KeyPath
from plagcheck.readers.records.parquet import ArrowBatch


def _edit_cell(cell: Any, path: KeyPath, edit: Edit) -> Any:
    """An array of one value, with the string at `path` within that value replaced."""
    kind = cell.type
    if is_json(kind):
        stored = cell.storage[0].as_py()
        try:
            inner = make_edit(json.loads(stored, strict=False), path, edit.old, edit.new)
            texts = edit_json([stored], [inner], "utf-8")
        except ValueError:  # The cell is not valid JSON, and was read as plain text.
            texts = [edit.new]
        return kind.wrap_array(pyarrow.array(texts, kind.storage_type))
    if hasattr(kind, "storage_type"):
        return kind.wrap_array(_edit_cell(cell.storage, path, edit))
    if not path:
        return pyarrow.array([edit.new]).cast(getattr(kind, "value_type", kind)).cast(kind)
    if types.is_struct(kind):
        children = cell.flatten()
        # A map's entries are read as pairs, so their fields go by position.
        at = path[0] if isinstance(path[0], int) else kind.get_field_index(path[0])
        children[at] = _edit_cell(children[at], path[1:], edit)
        return pyarrow.StructArray.from_arrays(children, fields=list(kind))
    items, at = as_list(cell).flatten(), int(path[0])
    pieces = [items[:at], _edit_cell(items[at : at + 1], path[1:], edit), items[at + 1 :]]
    items = pyarrow.concat_arrays(pieces)
    if types.is_map(kind):
        return pyarrow.MapArray.from_arrays([0, len(items)], *items.flatten(), type=kind)
    if types.is_fixed_size_list(kind):
        return type(cell).from_arrays(items, type=kind)
    is_view = types.is_list_view(kind) or types.is_large_list_view(kind)
    bounds = ([0], [len(items)]) if is_view else ([0, len(items)],)
    return type(cell).from_arrays(*bounds, items, type=kind)


def _edit_row(row: Any, edits: Sequence[Edit]) -> Any:
    columns = row.columns
    for edit in edits:
        at = row.schema.get_all_field_indices(edit.path[0])[-1]
        columns[at] = _edit_cell(columns[at], edit.path[1:], edit)
    return pyarrow.RecordBatch.from_arrays(columns, schema=row.schema)


@dataclass(frozen=True)
class EditedArrowBatch:
    """Rows of Parquet with the edits for each row's number."""

    original: ArrowBatch
    edits: Mapping[int, Sequence[Edit]]

    @property
    def format(self) -> FileFormat:
        return self.original.format

    def split(self, removed: Set[int]) -> Split:
        batch, first = self.original.batch, self.original.first
        kept, gone, at = [], [], 0
        for number in sorted({*removed, *self.edits}):
            row = batch.slice(number - first, 1)
            kept.append(batch.slice(at, number - first - at))
            if number in removed:
                gone.append(row)
            else:
                kept.append(_edit_row(row, self.edits[number]))
            at = number - first + 1
        kept.append(batch.slice(at))
        return [each for each in kept if len(each)], gone
