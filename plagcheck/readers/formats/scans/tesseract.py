"""Optical character recognition (OCR), by running the Tesseract program once for each page."""

from __future__ import annotations

import io
import multiprocessing
import os
import shutil
import subprocess
from collections.abc import Iterable, Iterator
from functools import cache, partial
from typing import NamedTuple

from PIL import Image

from plagcheck.errors import ReadError, cause_of
from plagcheck.parallel.workers import available_cores, map_threads
from plagcheck.readers.formats.pdf.layout import PageLine, Word
from plagcheck.readers.formats.prose import page_list
from plagcheck.readers.formats.scans.cleaning import cleaned, is_blank
from plagcheck.text.notes import Note, counted

PAGE_SECONDS = 120
LONGEST_SIDE = 4200  # pixels; a larger picture is scaled down, to about 350 dpi on A4
_PAGE_HEIGHT = 842  # points
_SURE = 70  # of 100; below this mean confidence a page is tried in other orientations
_LEGIBLE = 45  # below this, what was found is noise or handwriting
_THREADS_IN_A_WORKER = 4  # the other workers have files of their own
_AUTOMATIC, _WITH_ORIENTATION = "3", "1"  # Tesseract's page segmentation modes
_WINDOWS_FOLDER = r"C:\Program Files\Tesseract-OCR"  # its installer leaves PATH alone
_MISSING = (
    "--ocr needs Tesseract. Install it with: sudo apt install tesseract-ocr (Debian, Ubuntu), "
    "brew install tesseract (macOS) or winget install UB-Mannheim.TesseractOCR (Windows)"
)


class Reading(NamedTuple):
    """What OCR made of one picture. Places are in points, as if it were a page of A4."""

    lines: list[PageLine]
    confidence: float = 0.0
    is_late: bool = False  # it ran past the time limit

    @property
    def is_doubtful(self) -> bool:
        return 0 < self.confidence < _SURE


def _run(arguments: list[str], picture: bytes = b"") -> str:
    # Pages run side by side, and Tesseract's own threads would only fight over the cores.
    environment = os.environ | {"OMP_THREAD_LIMIT": "1"}
    try:
        done = subprocess.run(
            arguments, input=picture, capture_output=True, timeout=PAGE_SECONDS, env=environment
        )
    except OSError as error:
        raise ReadError(
            f"Tesseract does not start ({cause_of(error)}). Install it anew", code="ocr-failed"
        ) from None
    if done.returncode:
        cause = " ".join(done.stderr.decode(errors="replace").split())[-200:] or "no reason given"
        raise ReadError(
            f"Tesseract failed ({cause}). Check it with: tesseract --version", code="ocr-failed"
        )
    return done.stdout.decode(errors="replace")


@cache
def _languages(program: str) -> list[str]:
    try:
        return [line.strip() for line in _run([program, "--list-langs"]).splitlines()[1:]]
    except subprocess.TimeoutExpired:
        raise ReadError(
            "Tesseract does not answer. Check it with: tesseract --version", code="ocr-failed"
        ) from None


def _program_for(language: str) -> str:
    program = shutil.which("tesseract") or shutil.which("tesseract", path=_WINDOWS_FOLDER)
    if program is None:
        raise ReadError(_MISSING, code="missing-dependency")
    installed = _languages(program)
    for code in language.split("+"):
        if code not in installed:
            listed = ", ".join(each for each in installed if each != "osd") or "none"
            package = code.lower().replace("_", "-") if len(code) > 2 else "CODE"
            raise ReadError(
                f"Tesseract has no language {code!r}, only: {listed}. Name one with "
                f"--ocr-language, or add it as with: sudo apt install tesseract-ocr-{package}",
                code="ocr-failed",
            )
    return program


def _parse(table: str, height: int) -> Reading:
    """Tesseract's TSV has a row for each line, followed by a row for each of its words."""
    lines: list[list[Word]] = []
    bottom = top = 0.0
    letters, confidence = 0, 0.0
    for row in (line.rstrip("\r").split("\t", 11) for line in table.split("\n")):
        if len(row) < 11 or row[0] not in ("4", "5"):
            continue
        left, down, across, tall = (int(value) * _PAGE_HEIGHT / height for value in row[6:10])
        if row[0] == "4":
            lines.append([])
            bottom, top = _PAGE_HEIGHT - down - tall, _PAGE_HEIGHT - down
        elif lines and (text := "".join(row[11:]).strip()):
            lines[-1].append(Word(text, left, left + across, bottom, top))
            letters += len(text)
            confidence += len(text) * float(row[10])
    return Reading([PageLine(words) for words in lines if words], confidence / max(letters, 1))


def _read(program: str, language: str, picture: Image.Image) -> Reading:
    def attempt(page: Image.Image, mode: str) -> Reading:
        page.save(stored := io.BytesIO(), "PPM")
        command = [program, "stdin", "stdout", "-l", language, "--psm", mode]
        table = _run([*command, "-c", "tessedit_create_tsv=1"], stored.getvalue())
        return _parse(table, page.height)

    if is_blank(page := cleaned(picture)):
        return Reading([])
    try:
        best = attempt(page, _AUTOMATIC)
        if best.is_doubtful and "osd" in _languages(program):
            best = max(best, attempt(page, _WITH_ORIENTATION), key=lambda each: each.confidence)
    except subprocess.TimeoutExpired:
        return Reading([], is_late=True)
    return best if best.confidence >= _LEGIBLE else Reading([], best.confidence)


def recognise(pictures: Iterable[Image.Image], language: str) -> Iterator[Reading]:
    """Grey pictures are taken from `pictures` in this thread, and read on all cores."""
    threads = available_cores()
    if multiprocessing.parent_process() is not None:
        threads = min(threads, _THREADS_IN_A_WORKER)
    return map_threads(partial(_read, _program_for(language), language), pictures, threads)


def nothing_read_error(readings: Iterable[Reading]) -> ReadError:
    if any(reading.is_late for reading in readings):
        return ReadError(
            f"OCR ran past the limit of {PAGE_SECONDS} seconds for a page. Scan it again, in grey",
            code="ocr-failed",
        )
    return ReadError(
        "OCR found no legible print. Check --ocr-language, or scan it again at 300 dpi",
        code="ocr-failed",
    )


def ocr_notes(readings: dict[int, Reading], language: str) -> list[Note]:
    """Notes on the pages that OCR read, doubted or gave up on. `readings` are by page number."""
    notes = []
    if read := [page for page, reading in readings.items() if reading.lines]:
        message = (
            f"{counted(len(read), 'page')} read by OCR in {language} ({page_list(read)}), "
            "so some words may be wrong"
        )
        notes.append(Note("ocr", message))
    if doubtful := [page for page, reading in readings.items() if reading.is_doubtful]:
        message = (
            f"OCR could not read all of {page_list(doubtful)}. "
            "Check --ocr-language; handwriting cannot be read"
        )
        notes.append(Note("partly-read", message))
    if late := [page for page, reading in readings.items() if reading.is_late]:
        message = f"OCR gave up on {page_list(late)} at the limit of {PAGE_SECONDS} seconds"
        notes.append(Note("partly-read", message))
    return notes
