"""Documents as `ingest` prints them."""

from __future__ import annotations

from collections.abc import Iterable, Iterator
from typing import TextIO

from plagcheck.readers.document import Document
from plagcheck.readers.reading import ReadLog
from plagcheck.report.output import write_csv, write_json
from plagcheck.report.style import harmless
from plagcheck.text.ngrams import NgramSpec
from plagcheck.text.tokens import tokenize


def _ngrams(document: Document, spec: NgramSpec, log: ReadLog) -> Iterator[str]:
    ngrams = spec.of(tokenize(document.text), spelled=True)
    if not len(ngrams):
        log.warnings.append(f"{document.name}: too short for {spec}")
    return ngrams.strings()


def _text(document: Document, emit: str) -> str:
    if emit == "words":
        return tokenize(document.text).cleaned().data.decode().rstrip()
    return document.text


def write_ingested(
    out: TextIO,
    documents: Iterable[Document],
    emit: str,
    spec: NgramSpec,
    format: str,
    log: ReadLog,
) -> None:
    if format == "csv" and emit == "ngrams":
        rows = ((d.name, ngram) for d in documents for ngram in _ngrams(d, spec, log))
        write_csv(out, ("id", "ngram"), rows)
    elif format == "csv":
        write_csv(out, ("id", "text"), ((d.name, _text(d, emit)) for d in documents))
    elif format == "json":
        for document in documents:
            extra = {"ngrams": list(_ngrams(document, spec, log))} if emit == "ngrams" else {}
            write_json(out, {"id": document.name, "text": _text(document, emit), **extra})
    elif emit == "ngrams":
        for document in documents:
            out.writelines(f"{ngram}\n" for ngram in _ngrams(document, spec, log))
    elif emit == "words":
        out.writelines(f"{_text(document, emit)}\n" for document in documents)
    else:
        _write_texts(out, documents)


def _write_texts(out: TextIO, documents: Iterable[Document]) -> None:
    """A single text is written unchanged, so that offsets fit it; a terminal gets no controls."""
    open_line = False
    for document in documents:
        text = document.text
        if out.isatty():
            text = "".join(harmless(line.expandtabs()) + "\n" for line in text.splitlines())
        out.write("\n" * open_line + text)
        open_line = bool(text) and not text.endswith(("\n", "\r"))
