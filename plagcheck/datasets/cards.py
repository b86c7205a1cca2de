"""The files that describe a Hugging Face data set, which go along with a cleaned copy of it.

`load_dataset` refuses a folder whose card counts other records than it has. Without the counts it
takes what it finds, so they are left out, and the rest of the card stays as it is.
"""

from __future__ import annotations

import json
import os
import re

from plagcheck.datasets.shards import DataShard

_STALE_KEYS = ("splits", "download_size", "dataset_size", "size_in_bytes", "download_checksums")
_STALE_LINE = re.compile(rf"( +|(?: *- +))(?:{'|'.join(_STALE_KEYS)}):")
_FRONT_MATTER = re.compile(r"\ufeff?\s*---[ \t]*\r?\n.*?^---", re.DOTALL | re.MULTILINE)
_CARD_KEY = re.compile(r"^(?:dataset_info|configs):", re.MULTILINE)
_MAX_CARD_BYTES = 20_000_000


def _yaml_without_counts(yaml: str) -> str:
    """Drop each stale key of `dataset_info`, with the lines of its value."""
    kept, in_info, dropped_at = [], False, None
    for line in yaml.splitlines(keepends=True):
        indent = len(line) - len(line.lstrip(" "))
        # The entries of a list may be indented no further than its key.
        depth = indent + line.startswith("- ", indent)
        if dropped_at is not None and (depth > dropped_at or not line.strip()):
            continue
        dropped_at = None
        if not depth and line.strip() and not line.startswith("#"):
            in_info = line.startswith("dataset_info:")
        if in_info and (stale := _STALE_LINE.match(line)):
            dropped_at = len(stale[1])
            line = stale[1].rstrip() + "\n" if "-" in stale[1] else ""
        kept.append(line)
    return "".join(kept)


def _json_without_counts(text: str) -> str | None:
    """`dataset_infos.json`, which older data sets have, holds an object for each configuration."""
    try:
        infos = json.loads(text)
        fresh = {
            name: {key: value for key, value in info.items() if key not in _STALE_KEYS}
            for name, info in infos.items()
        }
    except (ValueError, AttributeError, RecursionError):
        return None
    return json.dumps(fresh)


def cleaned_card(shard: DataShard) -> bytes | None:
    """The file without its counts if it describes a data set, and None for any other file."""
    name = os.path.basename(shard.relative)
    if name not in ("README.md", "dataset_infos.json") or shard.entry.size > _MAX_CARD_BYTES:
        return None
    try:
        with shard.entry.open() as stream:
            text = stream.read().decode(errors="surrogateescape")
    except OSError:  # It is then reported like any other file that cannot be read.
        return None
    if name != "README.md":
        cleaned = _json_without_counts(text)
    elif (front := _FRONT_MATTER.match(text)) and _CARD_KEY.search(front[0]):
        cleaned = _yaml_without_counts(front[0]) + text[front.end() :]
    else:
        cleaned = None
    return None if cleaned is None else cleaned.encode(errors="surrogateescape")
