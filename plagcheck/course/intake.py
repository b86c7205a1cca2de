"""Taking a download apart into submissions, and copying their files to a scratch folder.

Archives are unpacked and tables split by author, so that one student can be erased later.
"""

from __future__ import annotations

import hashlib
import json
import os
import re
import shutil
import unicodedata
from collections import Counter, defaultdict
from collections.abc import Iterable, Iterator, Mapping, Sequence
from dataclasses import dataclass, field, replace
from io import BytesIO
from pathlib import Path
from typing import IO, Any

from plagcheck.api.options import load_settings
from plagcheck.classroom.layouts import MOODLE
from plagcheck.classroom.names import short_names, without_shared_folders
from plagcheck.classroom.people import is_full_name, names_work
from plagcheck.classroom.platforms import file_of
from plagcheck.classroom.roster import Roster, read_class
from plagcheck.classroom.versions import stem_of
from plagcheck.course.store import READING, TEMPLATE
from plagcheck.errors import ReadError, cause_of
from plagcheck.index.job import Job
from plagcheck.readers.discovery import Entry, Found, discover
from plagcheck.readers.document import Document, Failure, ReadOptions
from plagcheck.readers.languages import PROSE_PART, language_of
from plagcheck.readers.reading import ReadLog, open_entry, read_in_parallel
from plagcheck.readers.recognition import ARCHIVES, COLLECTIONS, format_by_name
from plagcheck.readers.records.response import Response

_UNSAFE = re.compile(r'[\x00-\x1f\x7f<>:"\\|?*]|^\.|[. ]$')
_RESERVED = re.compile(r"(con|prn|aux|nul|com\d|lpt\d)(\.|$)", re.IGNORECASE)
_MAX_NAME_BYTES, _MAX_DEPTH = 120, 20


@dataclass
class NewFile:
    """A file on its way into a course. `StoredFile` explains the fields."""

    name: str
    path: str | None = None
    digest: str = ""
    error: str | None = None
    question: str | None = None
    quotes: str | None = None


@dataclass
class NewSubmission:
    """One author's files. Without `is_named`, nothing but a file's name tells who that is.

    `account` is a platform's id for the author. It starts with `~` if it holds for one assignment.
    """

    author: str
    is_named: bool
    account: str = ""
    files: list[NewFile] = field(default_factory=list)


def safe_path(name: str) -> str:
    """A relative path that any system can store, and that cannot leave its folder."""

    def safe(part: str) -> str:
        part = _UNSAFE.sub("_", part.encode(errors="replace").decode())
        stem, extension = os.path.splitext(part)
        extension = extension if len(extension) < 12 else ""
        stem = stem.encode()[:_MAX_NAME_BYTES].decode(errors="ignore")
        return "_" * bool(_RESERVED.match(part)) + stem + extension

    parts = [part for part in unicodedata.normalize("NFC", name).split("/") if part.strip(". ")]
    return "/".join(map(safe, parts[-_MAX_DEPTH:])) or "file"


def _files_in(found: Iterable[Found], options: ReadOptions) -> Iterator[Entry]:
    """Every file, and in place of an archive its members."""
    from plagcheck.readers.archives import tars, zips

    for entry in (each for each in found if isinstance(each, Entry)):
        kind = None
        try:
            with open_entry(entry, options) as (inner, kind, stream):
                if kind in ARCHIVES:
                    members = (zips if kind == "zip" else tars).members(inner, stream, options)
                    yield from _files_in(members, options)
        except ReadError:  # Reading the download has reported it.
            pass
        if kind not in ARCHIVES:
            yield entry


class Intake:
    """Copies go to numbered folders in `scratch`. `log` gets what cannot be taken."""

    def __init__(self, scratch: Path, job: Job):
        self._scratch, self._job, self.log = scratch, job, job.log
        self._folders = 0
        self._taken: set[str] = set()
        self.material: list[tuple[str, NewFile]] = []
        """The readings and templates, each with its role."""

    def new_folder(self) -> int:
        self._folders += 1
        return self._folders

    def copy(self, stream: IO[bytes], file: NewFile, folder: int) -> NewFile:
        """Names that would be one file on some system get a folder each."""
        path = f"{folder}/{safe_path(file.name)}"
        ways = [path.casefold(), *map(str, Path(path.casefold()).parents)]
        if any(way in self._taken for way in ways) or (self._scratch / path).exists():
            path = f"{self.new_folder()}/{safe_path(file.name)}"
        self._taken.add(path.casefold())
        target = self._scratch / path
        target.parent.mkdir(parents=True, exist_ok=True)
        with open(target, "w+b") as copy:
            shutil.copyfileobj(stream, copy)
            copy.seek(0)
            file.path, file.digest = path, hashlib.file_digest(copy, "sha256").hexdigest()
            os.fsync(copy.fileno())
        return file

    def _copy_all(self, paths: Sequence[str], wanted: Mapping[str, tuple[NewFile, int]]) -> None:
        """Copy the wanted files out of the inputs. One that has a copy needs no stored error."""
        options = replace(self._job.reading, include=("*",))
        for done, entry in enumerate(
            _files_in(discover(paths, options), options) if wanted else ()
        ):
            if entry.name in wanted:
                file, folder = wanted[entry.name]
                try:
                    stream = entry.open()
                except OSError as error:
                    file.error = cause_of(error)
                    continue
                with stream:
                    self.copy(stream, file, folder).error = None
            self._job.progress("Copying", done, None)

    def take_material(self, paths: Sequence[str], role: str, avoid: Sequence[str]) -> None:
        """Take readings or templates. Code is kept too, in case the assignment is of programs."""
        log, reading = ReadLog(), self._job.reading
        reading = replace(reading, code=True, avoid=(*reading.avoid, *map(os.path.abspath, avoid)))
        documents = list(log.sift(read_in_parallel(paths, reading, self._job.workers)))
        self.log.failures += log.failures
        if paths and not documents and not log.failures:
            kind = "reading" if role == READING else "template"
            self.log.failures.append(
                Failure(", ".join(paths), f"holds no document to use as a {kind}")
            )
        self._take_material(paths, [n for each in documents for n in _files_of(each)], role)

    def _take_material(self, paths: Sequence[str], names: Sequence[str], role: str) -> None:
        folder = self.new_folder()
        files = {path: NewFile(name) for path, name in without_shared_folders(names).items()}
        self._copy_all(paths, {path: (file, folder) for path, file in files.items()})
        self.material += [(role, file) for file in files.values() if file.path]

    def _read(self, paths: Sequence[str], **options: Any) -> tuple[Roster, list[Document], ReadLog]:
        settings, log = load_settings(True, **options), ReadLog()
        reading = replace(settings.reading, responses=True)
        roster, essays, _ = read_class(
            paths, settings, replace(self._job, reading=reading, log=log)
        )
        return roster, essays, log

    def take_class(self, paths: Sequence[str], code: bool, **options: Any) -> list[NewSubmission]:
        """`options` are the keywords of `pairs` that say who wrote what."""
        roster, essays, log = self._read(paths, code=code, **options)
        unread = [*log.skipped, *(each.document for each in log.failures)]
        if not code and are_programs([*unread, *(each.name for each in essays)]):
            # Read as programs, the authors are right if the teacher says --code later.
            roster, essays, log = self._read(paths, code=True, **options)
        self.log.warnings += log.warnings
        files = self._choose(roster, essays, log)
        texts = {each.name: each for each in essays if _is_extract(each, roster)}
        owned: dict[tuple[str, bool], list[str]] = defaultdict(list)
        for path, owner in files.items():
            owned[roster.submission_name(owner), owner in roster.authors].append(path)
        stems = _stems([name for name, is_named in owned if not is_named])
        errors = {each.document: each.error for each in log.failures}
        submissions, wanted = [], dict[str, tuple[NewFile, int]]()
        for (name, is_named), own in owned.items():
            account = _account(own[0], roster, texts.get(own[0]))
            submission = NewSubmission(name if is_named else stems[name], is_named, account)
            folder, names = self.new_folder(), _own_names(own, roster)
            for number, path in enumerate(own, 1):
                if path in texts:
                    file = self._extract(texts[path], number, folder)
                else:
                    file = NewFile(names[path], error=errors.get(path))
                    wanted |= {} if _is_platform_page(path, roster) else {path: (file, folder)}
                submission.files.append(file)
            submissions.append(submission)
        self._copy_all(paths, wanted)
        read = {file for each in essays for file in _files_of(each)}
        for path, (file, _) in wanted.items():
            if path in read and not file.path:  # It must not pass as checked.
                file.error = file.error or "changed while it was being copied. Add it again"
        self._take_material(
            paths, [n for d in roster.course_documents for n in _files_of(d)], TEMPLATE
        )
        for submission in submissions:
            submission.files = [file for file in submission.files if file.path or file.error]
        return [each for each in submissions if each.files]

    def _choose(self, roster: Roster, essays: Sequence[Document], log: ReadLog) -> dict[str, str]:
        """The files and extracts to keep, each with the name under which the roster knows it."""
        files: dict[str, str] = {}
        for essay in essays:
            own = [essay.name] if _is_extract(essay, roster) else _files_of(essay)
            files |= dict.fromkeys(own, essay.name)
        for failure in log.failures:
            path = failure.document
            is_whole_class = format_by_name(file_of(path)) in COLLECTIONS or os.path.isdir(path)
            if path not in roster.authors and (is_whole_class or failure.code == "missing"):
                self.log.failures.append(failure)
            else:
                files.setdefault(path, path)
        for path in log.skipped:
            if path not in roster.authors:
                self.log.skipped.append(path)
            elif not _is_platform_page(path, roster) and not path.endswith("/"):
                files.setdefault(path, path)
        return files

    def _extract(self, document: Document, number: int, folder: int) -> NewFile:
        question = document.question if isinstance(document, Response) else None
        file = NewFile(
            f"answer {number}.txt", question=question, quotes=json.dumps(document.quotes)
        )
        return self.copy(BytesIO(document.text.encode(errors="replace")), file, folder)


def are_programs(names: Iterable[str]) -> bool:
    """Whether files are a class's programs, going by their names. An essay may be a web page."""
    kinds = Counter(
        "code" if language_of(name) and format_by_name(name) != "html" else format_by_name(name)
        for name in names
    )
    prose = kinds.total() - sum(kinds[kind] for kind in ("code", "image", "json", None))
    return 2 * kinds["code"] >= max(prose, 1)


def _files_of(document: Document) -> list[str]:
    """The files that a document was read from."""
    file = file_of(document.name).removesuffix(PROSE_PART)
    return [file, *(name for _, name in document.files)]


def _is_extract(document: Document, roster: Roster) -> bool:
    """Whether the text lies in a file that is not all its author's, and so is kept on its own."""
    submitted = roster.submissions.get(document.name)
    is_record = isinstance(document, Response) or file_of(document.name) != document.name
    return submitted.is_receipt if submitted else is_record


def _is_platform_page(path: str, roster: Roster) -> bool:
    each = roster.submissions.get(path)
    return each is not None and (each.is_receipt or each.is_platform_file or each.is_link_page)


def _account(path: str, roster: Roster, extract: Document | None) -> str:
    if (submitted := roster.submissions.get(path)) and submitted.account.id:
        layout = submitted.layout
        return f"{'~' * (layout is MOODLE)}{layout.platform}:{submitted.account.id}"
    if isinstance(extract, Response) and extract.author_id:
        return f"~form:{extract.author_id.casefold()}"
    return ""


def _own_names(paths: Sequence[str], roster: Roster) -> dict[str, str]:
    """Each file's path within its submission, without what a platform put before it."""
    given = {
        p: each.file if (each := roster.submissions.get(p)) and each.file else p for p in paths
    }
    if len(set(given.values())) < len(paths):
        return without_shared_folders(paths)
    short = without_shared_folders(given.values())
    return {path: short[name] for path, name in given.items()}


def _name_in(stem: str) -> str:
    """`Ann Lee - essay` is by Ann Lee."""
    parts = [part for part in stem.split(" - ") if not names_work(part)]
    return parts[0] if len(parts) == 1 and is_full_name(parts[0]) else stem


def _stems(paths: Sequence[str]) -> dict[str, str]:
    """What to call the writers of files without an author."""
    short = short_names(paths)
    stems = {path: name if "#" in name else _name_in(stem_of(name)) for path, name in short.items()}
    uses = Counter(stems.values())
    return {path: stem if uses[stem] == 1 else short[path] for path, stem in stems.items()}
