"""Parquet as other programs write it, and folders of Hugging Face data sets."""

import gzip
import json
import os
import subprocess
from pathlib import Path

import pytest
from running import COMMAND, plagcheck, write
from shelves import QUESTION, filler, lines_of, training, write_benchmark

from plagcheck import decontaminate, deduplicate

pa = pytest.importorskip("pyarrow")
pq = pytest.importorskip("pyarrow.parquet")

TEXTS = [filler(0), None, QUESTION, filler(1)]


def write_table(name, columns, **options):
    write(name, b"")
    pq.write_table(pa.table(columns), name, **options)
    return name


def as_json(values):
    texts = pa.array([None if value is None else json.dumps(value) for value in values])
    return pa.ExtensionArray.from_storage(pa.json_(), texts)


def chats():
    turns = as_json([{"role": "user", "content": text or "Hello"} for text in TEXTS])
    return pa.ListArray.from_arrays(range(5), turns)


def nested(kind, wrap):
    return lambda: pa.array([text and wrap(text) for text in TEXTS], kind)


COLUMNS = {
    "JSON": lambda: as_json([text and {"a": [{"b": text}]} for text in TEXTS]),
    "a list of JSON": chats,
    "a view of bytes": nested(pa.binary_view(), str.encode),
    "a view of strings": nested(pa.string_view(), str),
    "a dictionary of bytes": lambda: nested(pa.binary(), str.encode)().dictionary_encode(),
    "a list of bytes": nested(pa.list_(pa.binary()), lambda text: [b"Hi", text.encode()]),
    "a list of one size": nested(pa.list_(pa.string(), 2), lambda text: [text, "Bye"]),
    "bytes with a stray one": nested(pa.binary(), lambda text: text.encode() + b"\xff"),
    "a map": nested(pa.map_(pa.string(), pa.binary()), lambda text: [("k", text.encode())]),
    "beside odd times": nested(
        pa.struct({"took": pa.duration("s"), "on": pa.date32(), "note": pa.string()}),
        lambda text: {"took": 2**62, "on": 2**31 - 1, "note": text},
    ),
}


@pytest.mark.parametrize("column", COLUMNS.values(), ids=COLUMNS)
def test_text_is_read_in_a_column_of_any_type_and_the_column_is_copied(column):
    data = write_table("a.parquet", {"id": range(1, 5), "body": column()})
    assert decontaminate(data, write_benchmark(), "b.parquet").names == ("a.parquet#3",)
    before, after = pq.read_table(data), pq.read_table("b.parquet")
    assert after.equals(pa.concat_tables([before[:2], before[3:]]))


def test_chats_in_json_columns_are_no_duplicates_for_their_system_prompt():
    data = write_table("a.parquet", {"system": [filler("system")] * 4, "messages": chats()})
    assert deduplicate(data).removed == 0


def test_a_column_of_other_bytes_is_named_but_pictures_and_hashes_are_not():
    packed = gzip.compress(QUESTION.encode())
    columns = {"packed": [packed], "image": [b"\x89PNG\0" + packed], "sha": [packed[:32]]}
    write_table("a.parquet", {"text": [filler(0)], **columns})
    for run in (
        plagcheck("decontaminate", "a.parquet", "--against", write_benchmark()),
        plagcheck("dupes", "a.parquet"),
    ):
        assert [name for name in columns if f"column {name!r}" in run.err] == ["packed"]


def test_a_string_that_is_not_utf8_makes_only_its_row_malformed():
    cells = [filler(0).encode(), b"caf\xe9", QUESTION.encode(), filler(1).encode(), b"fine"]
    write_table("a.parquet", {"text": pa.array(cells).view(pa.string())})
    flags = ["--against", write_benchmark(), "--keep", "b.parquet", "--removed", "c.parquet"]
    run = plagcheck("decontaminate", "a.parquet", *flags)
    assert run.code == 2
    assert "row 2" in run.err and "not valid UTF-8" in run.err
    assert pq.read_table("b.parquet")["text"].to_pylist() == [filler(0), filler(1), "fine"]


def test_each_column_keeps_its_codec_and_the_footer_its_keys():
    table = pa.table({"id": range(4), "text": TEXTS, "tags": [["a"]] * 4})
    codecs = {"id": "none", "text": "zstd", "tags.list.element": "gzip"}
    with pq.ParquetWriter("a.parquet", table.schema, compression=codecs) as writer:
        writer.write_table(table)
        writer.add_key_value_metadata({"license": "CC0"})
    decontaminate("a.parquet", write_benchmark(), "b.parquet")
    footer = pq.read_metadata("b.parquet")
    found = [footer.row_group(0).column(at).compression for at in range(3)]
    assert (found, footer.metadata[b"license"]) == (["UNCOMPRESSED", "ZSTD", "GZIP"], b"CC0")


CARD = f"""---
dataset_info:
- config_name: default
  features:
  - name: splits
    dtype: string
  splits: STALE
  - name: train STALE
    num_examples: 6 STALE
  download_size: 2500 STALE
- config_name: other
  dataset_size: 1027 STALE
configs:
- config_name: default
  data_files: data/*
---
An example: {QUESTION}
  splits: prose
"""


@pytest.mark.parametrize("clean", ["decontaminate", "deduplicate"])
def test_a_cleaned_folder_has_its_card_without_the_counts(clean):
    write("set/README.md", CARD.replace(" STALE", ""))
    write("set/data/train.jsonl", lines_of(training()))
    if clean == "decontaminate":
        write("set/dataset_infos.json", '{"default": {"license": "CC0", "splits": {"train": 6}}}')
        assert decontaminate("set", write_benchmark(), "out").removed == 1
        assert Path("out/dataset_infos.json").read_text() == '{"default": {"license": "CC0"}}'
    else:
        deduplicate("set", "out")
    fresh = [line for line in CARD.splitlines() if not line.endswith("STALE")]
    assert Path("out/README.md").read_text().splitlines() == fresh


@pytest.mark.skipif(os.name != "posix", reason="needs a limit on the size of files")
@pytest.mark.parametrize("name", ["big.jsonl", "big.parquet"])
def test_a_full_disk_names_the_file_that_did_not_fit(name):
    import resource

    records = training(200)
    write("set/a.jsonl", lines_of(records[:3]))
    write("set/big.jsonl", lines_of(records))
    write_table("set/big.parquet", {"text": [record["text"] for record in records]})
    flags = ["--against", write_benchmark(), "--keep", "out", "--removed", "gone", "-j", "1"]
    done = subprocess.run(
        [*COMMAND, "decontaminate", "set/a.jsonl", f"set/{name}", *flags],
        preexec_fn=lambda: resource.setrlimit(resource.RLIMIT_FSIZE, (8000, 8000)),
        env={**os.environ, "PYTHONDONTWRITEBYTECODE": "1"},
        capture_output=True,
        text=True,
    )
    assert done.returncode == 2
    assert done.stderr.startswith(f"Error: cannot write out/{name}: ")
    assert not os.path.exists("out")
