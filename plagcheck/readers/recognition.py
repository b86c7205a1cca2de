"""Which format a file is in, and the reader for it. Readers are imported on first use."""

from __future__ import annotations

import re
from collections.abc import Callable
from importlib import import_module
from typing import IO

from plagcheck.core.storage.container import MAGIC
from plagcheck.errors import ReadError
from plagcheck.readers import apple, compression, namesakes
from plagcheck.readers.document import Document, NoProseError, ReadOptions

Reader = Callable[[str, bytes, ReadOptions], Document]

_OTHER_ARCHIVES = "7z rar zipx sit sitx"
# These pack one file, so the rest of the name says whether it is a document.
OTHER_CODECS = ("lz4", "lzma", "lz", "lzo", "snappy", "sz", "br", "z")
_OTHER_DATA = (
    "arrow feather avro orc tfrecord tfrecords numbers fods gsheet sav zsav dta sas7bdat "
    "warc wet wacz"
)
_OTHER_DOCUMENTS = (
    "pages wpd wps wri sxw abw zabw hwp hwpx gdoc fodt ppt pps gslides fodp sxi xps oxps "
    "djvu djv mobi azw azw3 fb2 mht mhtml webarchive eml emlx mbox odm one "
    "lyx typ dita docbook dbk ttml dfxp"
)
# Office programs share these with keys, graphs and code, so the signature decides.
AMBIGUOUS_SUFFIXES = ("key", "pub", "msg", "dot", "pot")
_SUFFIXES = {
    "plain": "txt text textile mediawiki wiki creole",
    "markdown": "md markdown mdown mdwn mkd mkdn mdx qmd rmd myst",
    "rst": "rst rest",
    "asciidoc": "adoc asciidoc",
    "org": "org",
    "notebook": "ipynb",
    "subtitles": "srt vtt sbv ass ssa",
    "latex": "tex latex ltx rnw",
    "html": "html htm xhtml xht shtml",
    "docx": "docx docm dotx dotm",
    "odt": "odt ott",
    "doc": "doc",
    "pptx": "pptx pptm ppsx ppsm potx potm",
    "odp": "odp otp odg otg",
    "image": "png jpg jpeg jpe jfif tif tiff webp bmp gif heic heif",
    "epub": "epub",
    "pdf": "pdf",
    "rtf": "rtf",
    "jsonl": "jsonl ndjson jsonlines ldjson jl",
    "json": "json",
    "csv": "csv",
    "tsv": "tsv tab",
    "xlsx": "xlsx xlsm xlsb xltx xltm",
    "xls": "xls",
    "ods": "ods ots",
    "parquet": "parquet pq",
    "zip": "zip",
    "tar": "tar",
    # People write documents in these, so passing one over in silence would let it look clean.
    "unsupported": " ".join((_OTHER_DOCUMENTS, _OTHER_DATA, _OTHER_ARCHIVES, *OTHER_CODECS)),
}
_BY_SUFFIX = {suffix: name for name, suffixes in _SUFFIXES.items() for suffix in suffixes.split()}
_BY_SUFFIX |= compression.SUFFIXES | compression.TAR_SUFFIXES
RECORDS = ("jsonl", "json", "csv", "tsv", "xlsx", "xls", "ods", "parquet")
ARCHIVES = ("zip", "tar")
COLLECTIONS = (*RECORDS, *ARCHIVES, *compression.CODECS)
PACKAGES = ("docx", "odt", "epub", "pptx", "odp", "xlsx", "ods")
REFUSED = ("saved", "encoded", "unsupported", "pointer", "icloud", "iwork")
HEAD_BYTES = 1024
_MODULES = {kind: f"office.{kind}" for kind in ("docx", "odt", "rtf", "doc", "pptx", "odp")}
_MARKUP = ("markdown", "rst", "asciidoc", "org", "latex", "notebook", "subtitles")
_MODULES |= {kind: f"markup.{kind}" for kind in _MARKUP}
_MODULES |= {"html": "html.reader", "pdf": "pdf.reader", "image": "scans.image"}

_HTML = re.compile(rb"(\xef\xbb\xbf)?\s*(<\?xml[^>]*>\s*)?<(!doctype\s+html|html)[\s>]", re.I)
_JSON_RECORD = re.compile(rb'(\xef\xbb\xbf)?\s*(\[\s*)?\{\s*"[^"\n]+"\s*:')
# An indented object, or one line that nests. If more lines follow, they are still streamed.
_JSON_OBJECT = re.compile(rb'(\xef\xbb\xbf)?\{(\s*\n\s*"|[^\r\n]*?":\s?[\[{][^\r\n]*+\s*\Z)')
_NOTEBOOK = re.compile(rb'(\xef\xbb\xbf)?\s*\{\s*"cells"\s*:\s*\[.*"cell_type"\s*:', re.S)
_SUBTITLES = re.compile(rb"(\xef\xbb\xbf)?\s*(WEBVTT\s|\d+\s+\d+:\d\d:\d\d[,.]\d+ --> )")
_TABBED_HEADER = re.compile(rb"[^\x01-\x1f]+\t[^\x01-\x08\x0a-\x1f]*(?:[\r\n]|\Z)")
# The root of TEI, or of JATS. DocBook's root is <article> too, but has none of these beside it.
_ARTICLE = re.compile(
    rb"(\xef\xbb\xbf)?\s*(?:<\?.*?\?>\s*|<!--.*?-->\s*)*+"
    rb"(?:<!DOCTYPE\s+(?:TEI|pmc-articleset|article\s[^>]*(?:NLM|JATS))"
    rb"|(?:<!DOCTYPE[^>]*>\s*)?<(?:(?:tei:)?(?:TEI|TEI\.2|teiCorpus)[\s>]|pmc-articleset"
    rb"|article\b(?:[^>]*\s(?:article-type|dtd-version)=|[^>]*>\s*<(?:front|processing-meta)\b)))",
    re.S,
)
# Canvas, Moodle and Sakai give these names to what a student typed.
_TYPED_ANSWER = re.compile(
    r"(?:(?:_\d+|anon_\w{5})_text|(?:^|[/_])onlinetext|_submissionText)\.html$"
)
_PDF = re.compile(rb"%PDF-\d\.\d")
# Documents that are text in form, but whose words would be lost if read as text.
_ENCODED = re.compile(
    rb"%!PS-Adobe"
    rb"|(\xef\xbb\xbf)?<\?xml.*<(w:wordDocument|pkg:package|office:document)\s"
    rb"|(?:[\w-]+:[^\n]*\n(?:[ \t][^\n]*\n)*)*?"
    rb"(?i:content-type: *multipart/|content-transfer-encoding: *(?:base64|quoted-printable))",
    re.S,
)
_PICTURES = (b"\x89PNG", b"\xff\xd8\xff", b"II*\0", b"MM\0*", b"GIF87a", b"GIF89a")


def suffix_of(name: str) -> str:
    stem, _, suffix = name.rpartition("/")[2].rpartition(".")
    # In "notes v1.2" or "Dr. No" the dot starts no extension.
    is_suffix = stem and suffix.isascii() and suffix.isalnum() and not suffix.isdigit()
    return suffix.lower() if is_suffix else ""


def format_by_name(name: str) -> str | None:
    return _BY_SUFFIX.get(suffix_of(name))


def kind_by_name(name: str) -> str | None:
    """The format that a name shows once its compression is undone."""
    return format_by_name(compression.inner_name(name))


def is_archive_name(name: str) -> bool:
    return kind_by_name(name) in ARCHIVES


def is_disguised_document(name: str, head: bytes, whole: Callable[[], IO[bytes]]) -> bool:
    """Whether the content shows a document, though the extension is not one of a document."""
    kind, suffix = format_of(name, head), suffix_of(name)
    if suffix in AMBIGUOUS_SUFFIXES and kind in ("zip", "ole"):
        return True
    if kind != "zip":  # Illustrator's drawings, named .ai, are PDF too.
        return kind in ("pdf", "rtf", "article") and suffix != "ai"
    import zipfile

    try:
        with zipfile.ZipFile(whole()) as package:
            parts = package.namelist()
    except (zipfile.BadZipFile, ValueError, NotImplementedError, OSError):
        return False
    return "word/document.xml" in parts or b"opendocument.text" in head


def format_of(name: str, head: bytes) -> str:
    """A signature wins over the extension, since people rename files."""
    suffix = suffix_of(name)
    named = _BY_SUFFIX.get(suffix)
    if head.startswith(namesakes.POINTER):
        return "pointer"
    if head[257:263] in (b"ustar\0", b"ustar ") and b"\0" in head[:257]:
        return "tar"
    if head.startswith(MAGIC):
        return "saved"
    if head.startswith(_PICTURES):
        return "image"
    if head.startswith(b"PAR1\x15"):
        return "parquet"
    if head.startswith(b"\x7fELF"):
        return "binary"
    if _PDF.match(head.lstrip(b"\xef\xbb\xbf \t\r\n")):
        return "pdf"
    if head.lstrip(b"\xef\xbb\xbf \r\n").startswith(b"{\\rtf"):
        return "rtf"
    if codec := compression.codec_of(head):
        return "unsupported" if suffix == "lz4" else codec  # they share skippable frames
    if head.startswith((b"PK\x03\x04", b"PK\x05\x06")):
        return "zip"
    if head.startswith(b"\xd0\xcf\x11\xe0"):
        return "ole"
    if suffix in namesakes.SUFFIXES and namesakes.is_namesake(suffix, head):
        return "namesake"
    if suffix == "icloud" and head.startswith(b"bplist"):
        return "icloud"
    if named == "html" and _TYPED_ANSWER.search(name):
        return "typed_answer"
    if named is None and _ARTICLE.match(head):
        return "article"
    if named in (None, "plain", "doc", "unsupported") and _HTML.match(head):
        return "html"
    if named in (None, "plain") and _SUBTITLES.match(head):
        return "subtitles"
    if named in (None, "plain", "json") and _NOTEBOOK.match(head):
        return "notebook"
    if named in (None, "doc") and _ENCODED.match(head):
        return "encoded"
    if named == "doc" and head.strip() and b"\0" not in head:  # Word opens text under this name
        return "plain"
    # Web sites export markup and text under this name, so that Excel opens them.
    if named == "xls" and head.lstrip(b"\xef\xbb\xbf\xff\xfe\0 \t\r\n").startswith(b"<"):
        return "encoded"
    if named == "xls" and _TABBED_HEADER.match(head.replace(b"\0", b"")):
        return "tsv"
    if named in (None, "jsonl") and (record := _JSON_RECORD.match(head)):
        return "json" if record[2] else "jsonl"
    return named or "plain"


def format_of_pipe(start: bytes, options: ReadOptions) -> str:
    """Tell records from text by the first lines."""
    from plagcheck.readers.records.tables import looks_like_table

    start = start.replace(b"\0", b"").lstrip(b"\xff\xfe")  # This is enough to recognise UTF-16.
    if record := _JSON_RECORD.match(start):
        return "json" if record[2] or _JSON_OBJECT.match(start) else "jsonl"
    lines = [line for line in start.splitlines() if line.strip()]
    if lines and 2 * sum(bool(_JSON_RECORD.match(line)) for line in lines) >= len(lines):
        return "jsonl"
    return "csv" if looks_like_table(start.decode(errors="ignore"), options.text_field) else "plain"


def ole_kind(stream: IO[bytes]) -> str:
    """Old Office files share one container. The DOC reader refuses the rest, by what they are."""
    import olefile

    with olefile.OleFileIO(stream) as container:
        is_workbook = container.exists("Workbook") or container.exists("Book")
    stream.seek(0)
    return "xls" if is_workbook else "doc"


def refusal(kind: str, name: str) -> ReadError:
    suffix = suffix_of(name)
    if kind == "saved":
        return ReadError(
            "a file that plagcheck saved, not a document. Pass an index with --index",
            code="unsupported",
        )
    if kind == "pointer":
        suffixes = suffix, suffix_of(compression.inner_name(name))
        error = ReadError if any(map(namesakes.is_needed_from_lfs, suffixes)) else NoProseError
        return error(
            "a Git LFS pointer, not the file itself. Fetch it with: git lfs pull",
            code="not-downloaded",
        )
    if kind == "icloud":
        return ReadError(apple.NOT_DOWNLOADED, code="not-downloaded")
    if kind == "iwork":
        return ReadError(apple.IWORK, code="unsupported")
    if kind == "image":
        return ReadError("a picture. Pass --ocr to read the text in it", code="needs-ocr")
    if kind == "encoded" and suffix == "xls":
        return ReadError(
            "a web page or XML named as a workbook. Open it and save it as XLSX", code="unsupported"
        )
    if kind == "encoded":
        return ReadError(
            "PostScript, mail or Office XML is not supported. Save it as DOCX or PDF",
            code="unsupported",
        )
    if suffix in OTHER_CODECS:
        return ReadError(
            f".{suffix} is not supported. Unpack it, or pack it with gzip or zstd",
            code="unsupported",
        )
    if suffix in _OTHER_ARCHIVES.split():
        return ReadError(
            f".{suffix} archives are not supported. Unpack it, or make a ZIP", code="unsupported"
        )
    if suffix in _OTHER_DATA.split():
        return ReadError(
            f"the .{suffix} format is not supported. Save it as CSV or JSON Lines",
            code="unsupported",
        )
    return ReadError(
        f"the .{suffix} format is not supported. Save it as DOCX or PDF", code="unsupported"
    )


def reader_for(kind: str) -> Reader:
    reader: Reader = import_module(f"plagcheck.readers.formats.{_MODULES.get(kind, kind)}").read
    return reader
