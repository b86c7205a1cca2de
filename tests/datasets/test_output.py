"""What both ways of cleaning write: the same bytes in the same order, whole or not at all."""

import bz2
import gzip
import json
import lzma
import os
from pathlib import Path

import pytest
import zstandard
from corpora import contents, leftovers
from making import archive
from running import plagcheck, write
from shelves import QUESTION, STORED, filler, lines_of, training, write_benchmark, write_parquet

from plagcheck import PlagcheckError, ReadError
from plagcheck.datasets import writers
from plagcheck.datasets.api import decontaminate, deduplicate
from plagcheck.readers.records import reader

CODECS = {
    "gz": gzip,
    "bz2": bz2,
    "xz": lzma,
    "zst": zstandard,
}


def unpacked(path):
    with CODECS[Path(path).suffix[1:]].open(path, "rb") as stream:
        return stream.read()


class Decontaminating:
    """`records` gives a data set from which exactly those at `gone` are to be removed."""

    @staticmethod
    def clean(data, keep, **options):
        return decontaminate(data, write_benchmark("bench/test.jsonl"), keep, **options)

    @staticmethod
    def records(count=6, gone=(2,)):
        return training(count, gone)


class Deduplicating:
    clean = staticmethod(deduplicate)

    @staticmethod
    def records(count=6, gone=(2,)):
        return [{"id": f"r{n}", "text": filler(0 if n in gone else n)} for n in range(count)]


@pytest.fixture(params=[Decontaminating, Deduplicating])
def way(request):
    return request.param


def without(records, gone=(2,)):
    return [record for at, record in enumerate(records) if at not in gone]


@pytest.mark.parametrize("gone", [(), (2,), (1, 2, 8), (7, 8)], ids=str)
@pytest.mark.parametrize("name", STORED)
def test_records_keep_their_order_and_their_bytes(way, name, gone, monkeypatch):
    monkeypatch.setattr(reader, "BATCH_BYTES", 301)
    monkeypatch.setattr(reader, "SAMPLE_BYTES", 1500)
    records, stored = way.records(9, gone), STORED[name]
    records[3]["text"] += ' café, "quoted"\non two lines'
    cleaned = way.clean(write(name, stored(records)), f"kept/{name}", removed=f"gone/{name}")
    assert contents(f"kept/{name}") == stored(without(records, gone))
    assert cleaned.names == tuple(f"{name}#r{at}" for at in gone)
    assert (cleaned.kept, cleaned.removed) == (9 - len(gone), len(gone))
    if gone:
        assert contents(f"gone/{name}") == stored([records[at] for at in gone])


def test_json_is_not_written_anew(way):
    lines = lines_of(way.records()).replace('{"id"', '{ "n":1.50e0, "n":"\\u00e9" ,"id"')
    lines = f"\n{lines.strip()}".splitlines(keepends=True)
    way.clean(write("a.jsonl", "".join(lines)), "kept.jsonl")
    assert Path("kept.jsonl").read_text() == "".join(without(lines, [3]))


@pytest.mark.parametrize("suffix", CODECS)
def test_compression_follows_the_extension_of_the_output(way, suffix):
    records = way.records()
    write(f"a.jsonl.{suffix}", CODECS[suffix].compress(lines_of(records).encode()))
    way.clean(f"a.jsonl.{suffix}", "plain.jsonl", removed=f"gone.jsonl.{suffix}")
    assert contents("plain.jsonl") == lines_of(without(records)).encode()
    assert unpacked(f"gone.jsonl.{suffix}") == lines_of([records[2]]).encode()


def test_a_folder_of_shards_gives_a_folder_of_shards(way):
    records = way.records(gone=(2, 3, 5))
    write("in/0.jsonl", lines_of(records[:2]))
    write("in/1.jsonl", lines_of(records[2:4]))
    write("in/2.jsonl", "")
    write("in/sub/3.jsonl.gz", gzip.compress(lines_of(records[4:]).encode()))
    for _ in range(2):  # an earlier run's output is replaced
        way.clean("in", "out")
    made = contents("out")
    assert gzip.decompress(made.pop("sub")["3.jsonl.gz"]).decode() == lines_of(records[4:5])
    assert made == {"0.jsonl": contents("in/0.jsonl"), "1.jsonl": b"", "2.jsonl": b""}
    assert leftovers() == []


@pytest.mark.parametrize("name", ["a.jsonl", "a.csv", "a.json"])
def test_shards_can_be_joined_in_one_file(way, name):
    records, stored = way.records(), STORED[name]
    write(f"in/0{name}", stored(records[:3]))
    write(f"in/1{name}", stored(records[3:]))
    way.clean("in", name)
    assert contents(name) == stored(without(records))


def test_a_shard_without_a_last_line_end_does_not_run_into_the_next(way):
    records = way.records()
    shards = [write("0.jsonl", lines_of(records[:2])[:-1]), write("1.jsonl", lines_of(records[2:]))]
    way.clean(shards, "all.jsonl")
    assert contents("all.jsonl") == lines_of(without(records)).encode()


def test_a_folder_of_texts_gives_the_files_that_stay(way):
    for record in way.records():
        write(f"in/{record['id']}.txt", record["text"])
    way.clean("in", "out", removed="gone")
    assert list(contents("gone")) == ["r2.txt"]
    assert contents("out") | contents("gone") == contents("in") != contents("out")


def test_parquet_keeps_its_schema_and_every_column(way):
    pyarrow = pytest.importorskip("pyarrow", reason="the parquet extra is not installed")
    from pyarrow import parquet

    table = pyarrow.Table.from_pylist(way.records())
    for name, column in {
        "vector": pyarrow.array([[0.5, n] for n in range(6)], pyarrow.list_(pyarrow.float32())),
        "when": pyarrow.array(range(6), pyarrow.timestamp("ns", "UTC")),
        "shelf": pyarrow.array(["a", "b", None] * 2).dictionary_encode(),
        "picture": pyarrow.array([{"bytes": b"\xff\0", "path": None}] * 6),
    }.items():
        table = table.append_column(name, column)
    table = table.replace_schema_metadata({"made": "here"})
    write_parquet("a.parquet", table, row_group_size=2, compression="zstd")
    way.clean("a.parquet", "kept.parquet", removed="gone.parquet")
    before, kept = parquet.read_table("a.parquet"), parquet.read_table("kept.parquet")
    assert kept.schema.equals(before.schema, check_metadata=True)
    assert kept.drop_columns("when").to_pylist() == without(before.drop_columns("when").to_pylist())
    assert kept["when"].cast("int64").to_pylist() == [0, 1, 3, 4, 5]
    assert parquet.read_table("gone.parquet")["id"].to_pylist() == ["r2"]
    assert parquet.read_metadata("kept.parquet").row_group(0).column(0).compression == "ZSTD"


@pytest.mark.parametrize(
    ("data", "places", "cause"),
    [
        ("in/a.jsonl", ["in/a.jsonl"], "is also an input"),
        ("in/a.jsonl", ["k.jsonl", "in/../in/a.jsonl"], "is also an input"),
        ("in", ["in"], "holds an input"),
        ("in", ["."], "holds an input"),
        ("in", ["mine"], "holds other files"),
        ("in", ["k.jsonl", "k.jsonl"], "Give each its own"),
        ("in", ["out", "out/gone.jsonl"], "Give each its own"),
        ("in/a.jsonl", ["k.csv"], "not converted"),
        ("in/a.jsonl", ["k.parquet"], "not converted"),
        ("a.zip", ["k.jsonl"], "unpack it"),
        (["in/a.jsonl", "mine/b.csv"], ["k.jsonl"], "not converted"),
        (["in/a.jsonl", "mine/a.jsonl"], ["out"], "would be one file"),
    ],
)
def test_a_place_that_would_lose_something_is_refused(way, data, places, cause):
    write_benchmark("bench/test.jsonl")
    for name in ("in/a.jsonl", "mine/a.jsonl"):
        write(name, lines_of(way.records()))
    write("mine/b.csv", STORED["a.csv"](way.records()))
    write("a.zip", archive({"a.jsonl": lines_of(way.records())}))
    before = contents(".")
    with pytest.raises(PlagcheckError, match=cause):
        way.clean(data, places[0], removed=[*places, None][1])
    assert contents(".") == before


def test_neither_a_link_to_an_input_nor_the_benchmark_is_replaced():
    os.link(write("a.jsonl", lines_of(training())), "link.jsonl")
    for place in ("link.jsonl", write_benchmark()):
        with pytest.raises(PlagcheckError, match="is also an input"):
            decontaminate("a.jsonl", "test.jsonl", place)


def test_a_full_disk_leaves_the_old_output_and_nothing_else(way, monkeypatch):
    def fill_the_disk(*_):
        raise OSError(28, "No space left on device")

    monkeypatch.setattr(writers.TextWriter, "finish", fill_the_disk)
    write("kept.jsonl", "old")
    with pytest.raises(PlagcheckError, match=r"cannot write .*: no space"):
        way.clean(write("a.jsonl", lines_of(way.records())), "kept.jsonl", removed="gone.jsonl")
    assert (contents("kept.jsonl"), Path("gone.jsonl").exists(), leftovers()) == (b"old", False, [])


@pytest.mark.parametrize("fault", ["cut.jsonl.gz", "bad.jsonl", "missing.jsonl"])
def test_from_python_any_unreadable_input_raises_and_writes_nothing(way, fault):
    lines = lines_of(way.records())
    write("cut.jsonl.gz", gzip.compress(lines.encode())[:-30])
    write("bad.jsonl", f'{lines}{{"text": "{QUESTION}\n')
    with pytest.raises(ReadError, match=fault):
        way.clean([write("a.jsonl", lines), fault], "kept.jsonl")
    assert not Path("kept.jsonl").exists()


def test_the_output_does_not_depend_on_jobs(way, monkeypatch):
    monkeypatch.setattr(reader, "BATCH_BYTES", 2000)
    monkeypatch.setattr(reader, "SAMPLE_BYTES", 2000)
    write("a.jsonl", lines_of(way.records(900, range(3, 900, 70))))
    one, three = (way.clean("a.jsonl", f"{jobs}.jsonl.gz", jobs=jobs) for jobs in (1, 3))
    assert (one, one.removed) == (three, 13)
    assert contents("1.jsonl.gz") == contents("3.jsonl.gz")


def in_columns(records):
    return {key: [record[key] for record in records] for key in ("id", "text")}


def in_splits(records, names=("train", "validation")):
    first = [record for record in records if record["id"] in ("r0", "r1")]
    return {"v": 1, names[0]: first, "tags": ["a"], names[1]: records[len(first) :]}


OBJECTS = {
    "splits": in_splits,
    "groups": lambda records: in_splits(records, ("north", "south")),
    "keyed": lambda records: {record["id"]: {"text": record["text"]} for record in records},
    "keyed texts": lambda records: {record["id"]: record["text"] for record in records},
    "columns": in_columns,
    "a column of objects": lambda records: in_columns(records) | {"m": [{"a": 1}] * len(records)},
    "pandas": lambda records: {k: {r["id"][1:]: r[k] for r in records} for k in ("id", "text")},
}


@pytest.mark.parametrize("shape", OBJECTS.values(), ids=OBJECTS)
@pytest.mark.parametrize(("indent", "encoding"), [(None, "utf-8"), (1, "utf-16")])
def test_records_are_taken_out_of_a_json_object(way, shape, indent, encoding):
    def stored(records):
        return json.dumps(shape(records), indent=indent).encode(encoding)

    records = way.records(12)
    cleaned = way.clean(write("a.json", stored(records)), "kept.json", removed="gone.json")
    assert (cleaned.names, contents("kept.json")) == (("a.json#r2",), stored(without(records)))
    assert json.loads(contents("gone.json")) == shape([records[2]])


def test_a_repeated_key_of_records_is_an_error(way):
    content = json.dumps(OBJECTS["keyed"](way.records())).replace('"r3"', '"r2"')
    with pytest.raises(ReadError, match="json: has the key 'r2' twice"):
        way.clean(write("a.json", content), "kept.json")


def test_a_json_object_of_no_known_shape_is_not_removed_whole():
    write("a.json", json.dumps({"data": in_splits(training())}))
    with pytest.raises(PlagcheckError, match=r"a\.json is one JSON object.*JSON Lines"):
        Decontaminating.clean("a.json", "kept.json")
    assert not Path("kept.json").exists()


FAR = [253370768461000005, -62135586000000000, 0, None, -304800894999993, 7]  # 9999 and 1 AD


@pytest.mark.parametrize(("unit", "ticks"), [("us", FAR), ("ns", [10**18 + 1, 1, 2, None, 4, 5])])
@pytest.mark.parametrize("is_nested", [False, True])
def test_int96_timestamps_keep_their_values_and_type(way, unit, ticks, is_nested):
    pyarrow = pytest.importorskip("pyarrow", reason="the parquet extra is not installed")
    from pyarrow import parquet

    kind = pyarrow.timestamp(unit)
    if is_nested:
        kind = pyarrow.map_(pyarrow.string(), pyarrow.list_(kind))
        ticks = [[("at", [tick])] for tick in ticks]
    table = pyarrow.Table.from_pylist(way.records()).append_column("at", pyarrow.array(ticks, kind))
    write_parquet("a.parquet", table, use_deprecated_int96_timestamps=True, store_schema=False)
    way.clean("a.parquet", "kept.parquet")
    with parquet.ParquetFile("kept.parquet", coerce_int96_timestamp_unit=unit) as kept:
        assert list(kept.schema)[-1].physical_type == "INT96"
        assert kept.read()["at"].chunk(0).equals(pyarrow.array(without(ticks), kind))


def test_int96_timestamps_that_no_unit_holds_are_refused(way):
    pyarrow = pytest.importorskip("pyarrow", reason="the parquet extra is not installed")
    table = pyarrow.Table.from_pylist(way.records())
    for unit, ticks in ("us", FAR), ("ns", range(6)):
        table = table.append_column(unit, pyarrow.array(ticks, pyarrow.timestamp(unit)))
    write_parquet("a.parquet", table, use_deprecated_int96_timestamps=True)
    assert way.clean("a.parquet", None).removed == 1
    with pytest.raises(PlagcheckError, match="parquet has INT96 timestamps"):
        way.clean("a.parquet", "kept.parquet")


@pytest.mark.parametrize("name, content", [("in.jsonl", ""), ("in.json", "[]"), ("in.txt", " \n")])
def test_from_python_an_input_with_no_record_raises(name, content):
    data = write(name, content)
    with pytest.raises(PlagcheckError, match="no records in"):
        decontaminate(data, write_benchmark())
    for paragraphs in (False, True):
        with pytest.raises(PlagcheckError, match=r"no \w+ in"):
            deduplicate(data, paragraphs=paragraphs)


@pytest.mark.parametrize("name", ["in.csv", "-"])
@pytest.mark.parametrize(
    "command",
    [["decontaminate", "--against", "test.txt"], ["dupes", "--paragraphs"], ["dupes"]],
    ids=" ".join,
)
def test_an_input_with_no_record_is_an_error_and_replaces_nothing(command, name):
    write("test.txt", filler("item"))
    old = write("out" + Path(name).suffix, "an earlier output")
    write("in.csv", "id,text\n")
    result = plagcheck(command[0], name, *command[1:], "--keep", old)
    assert result.code == 2 and f" in {name}. Check the path" in result.err
    assert Path(old).read_text() == "an earlier output"


@pytest.mark.parametrize(
    "options, cause",
    [
        ({"prefer": "nonsense"}, "prefer is first or longest"),
        ({"prefer": "nonsense", "paragraphs": True}, "prefer is first or longest"),
        ({"ignore_common": "on", "paragraphs": True}, "ignore_common is auto or off"),
    ],
)
def test_python_refuses_a_nonsensical_value(options, cause):
    with pytest.raises(ValueError, match=cause):
        deduplicate(write("in.jsonl", lines_of(training())), **options)


@pytest.mark.parametrize(
    "unused", [{"keep_symbols": True}, {"keep_stopwords": True}, {"language": "de"}], ids=str
)
def test_python_ignores_an_option_that_does_not_apply_as_the_first_releases_did(unused):
    data = write("in.jsonl", lines_of([{"text": filler("page")}] * 2))
    plagcheck("dupes", data, "--save", "in.dupes")
    assert deduplicate(data, against="in.dupes", **unused).removed == 2
    unused = {"prefer": "longest", "ignore_common": "auto", **unused}
    assert deduplicate(data, paragraphs=True, **unused).removed == 1
