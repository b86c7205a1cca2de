"""An index's description and its list of documents."""

from __future__ import annotations

from collections.abc import Iterable, Mapping
from typing import Any, TextIO

from plagcheck.report.output import write_csv, write_json, write_rows
from plagcheck.report.style import byte_size, harmless
from plagcheck.text.ngrams import NgramSpec
from plagcheck.text.notes import counted
from plagcheck.text.respelling import HASHING

_LISTED = ("document", "words", "ngrams", "characters", "digest")


def _filter_line(facts: Mapping[str, Any]) -> str:
    unit = "counter" if facts["filter"] == "counting" else "bit"
    shape = [facts["filter"], byte_size(facts["filter_bytes"])]
    shape += [counted(facts["bits"], unit)] if facts["bits"] else []
    shape += [f"k = {facts['hashes']}"] if facts["hashes"] else []
    return ", ".join(shape)


def write_facts(out: TextIO, title: str, facts: Mapping[str, Any], format: str) -> None:
    if format != "text":
        return write_rows(out, format, [facts])
    shards = f" in {facts['shards']} files" if facts["shards"] > 1 else ""
    holds = "filter only, no text or sources" if facts["filter_only"] else "filter, postings, text"
    rounded = f" ({byte_size(facts['bytes'])})" if facts["bytes"] >= 10**6 else ""
    rows = {
        "documents": f"{facts['documents']:,} ({counted(facts['words'], 'word')})",
        "n-grams": f"{facts['ngrams']:,} {NgramSpec(facts['ngram'], facts['unit'])}, "
        f"about {facts['distinct_ngrams']:,} distinct",
        "size": f"{facts['bytes']:,} bytes{rounded}{shards}: {holds}",
        "filter": _filter_line(facts),
        "capacity": f"{facts['capacity']:,} distinct n-grams",
        "expected": f"false-positive rate {facts['expected_fpr']:.3g}",
    }
    if facts["filter"] == "exact":
        del rows["capacity"]
    if facts["hashing_version"] < HASHING:
        rows["hashing"] = "older rules, which keep spellings of one word apart. Build it again"
    if facts["code"]:
        rows["built for"] = "programs and the prose beside them, with --code"
    if facts["model"]:
        rows["deep"] = f"ready for --deep, with the model {facts['model']}"
    if facts.get("verified"):
        rows["verified"] = "every byte matches its checksum"
    out.write(harmless(title) + "\n")
    out.writelines(f"  {label:<10} {value}\n" for label, value in rows.items())


def write_listing(out: TextIO, documents: Iterable[Mapping[str, Any]], format: str) -> None:
    if format == "csv":
        return write_csv(out, _LISTED, ([each[key] for key in _LISTED] for each in documents))
    for each in documents:
        if format == "json":
            write_json(out, each)
        else:
            out.write(f"{each['words']:>10,} words  {harmless(each['document'])}\n")


def write_update(out: TextIO, index: str, counts: Mapping[str, int], format: str) -> None:
    if format != "text":
        return write_rows(out, format, [counts])
    done = ", ".join(f"{counted(n, 'document')} {what}" for what, n in counts.items() if n)
    out.write(f"{harmless(index)}: {done or 'no change'}\n")
