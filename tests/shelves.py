"""A benchmark, data sets in which its items are planted, and each way of storing records."""

import csv
import io
import json

import pytest
from corpora import prose
from running import write

QUESTION = (
    "A ferry carries 48 crates of apples to the island every morning. The baker takes 5 crates, "
    "the school takes twice as many, and the rest go to the market. How many are sold there?"
)
ANSWER = (
    "The school receives 2 * 5 = 10 crates, which together with the bakery makes 15. That leaves "
    "48 - 15 = 33 crates for the stalls in the market square."
)


def filler(seed, words=40):
    return " ".join(prose(seed, words).split())


def lines_of(records):
    return "".join(json.dumps(record, ensure_ascii=False) + "\n" for record in records)


def write_benchmark(name="test.jsonl"):
    """Five items, of which the first is QUESTION and ANSWER."""
    others = [{"question": filler(f"q{n}"), "answer": filler(f"a{n}")} for n in range(4)]
    return write(name, lines_of([{"question": QUESTION, "answer": ANSWER}, *others]))


def training(count=6, planted=(2,)):
    return [
        {"id": f"r{n}", "text": f"{filler(n)} {QUESTION}" if n in planted else filler(n)}
        for n in range(count)
    ]


def table_of(records, **dialect):
    out = io.StringIO()
    csv.writer(out, **dialect).writerows([["id", "text"], *(each.values() for each in records)])
    return out.getvalue()


# For each file name, the bytes that hold these records. Fewer records give the same, less those.
STORED = {
    "a.jsonl": lambda records: lines_of(records).encode(),
    "crlf.jsonl": lambda records: lines_of(records).replace("\n", "\r\n").encode("utf-8-sig"),
    "cr.jsonl": lambda records: lines_of(records).replace("\n", "\r").encode(),
    "wide.jsonl": lambda records: lines_of(records).encode("utf-16"),
    "lines.json": lambda records: lines_of(records).encode(),
    "a.json": lambda records: json.dumps(records, indent=2).encode(),
    "wrapped.json": lambda records: json.dumps({"v": 1.50, "rows": records, "z": []}).encode(),
    "a.csv": lambda records: table_of(records).encode("utf-8-sig"),
    "quoted.csv": lambda records: table_of(records, quoting=csv.QUOTE_ALL).encode("cp1252"),
    "titled.csv": lambda records: f"Spring\r\n\r\n{table_of(records, delimiter=';')}".encode(),
    "wide.tsv": lambda records: table_of(records, delimiter="\t").encode("utf-16"),
}


def write_parquet(name, columns, **options):
    pyarrow = pytest.importorskip("pyarrow", reason="the parquet extra is not installed")
    from pyarrow import parquet

    table = pyarrow.Table.from_pylist(columns) if isinstance(columns, list) else columns
    parquet.write_table(table, write(name, b""), **options)
    return table
